// rainbow verify: checks the JSON of solve or kappa against the instance.
#include "rainbow/verify.hpp"

#include <fmt/format.h>

#include "cli/job.hpp"
#include "cli/problem_options.hpp"
#include "cli/result_reader.hpp"
#include "cli/text.hpp"

namespace rainbow::cli {
namespace {

std::optional<std::string> fault_in_decision(const KappaClaim& claim) {
  if (!claim.at_most || (claim.status != Status::yes && claim.status != Status::no)) return std::nullopt;
  const std::size_t size = claim.deletion.deleted.size();
  if ((claim.status == Status::yes) == (size <= *claim.at_most)) return std::nullopt;
  return fmt::format("the status is {} for at most {}, but the deleted colors number {}", name(claim.status),
                     *claim.at_most, size);
}

class VerifyCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.positional("RESULT", "What solve or kappa printed with --json; - is standard input", result_path_);
    problem_.declare(options);
    options.choice("--class", "The class of a deletion set that names none (default: chordal)", graph_classes(),
                   graph_class_);
  }

  ExitCode run() override {
    if (job_.path() == "-" && result_path_ == "-") throw Error("FILE and RESULT cannot both be standard input");
    const std::optional<Instance> instance = job_.read(problem_.before_reading(job_.path()));
    if (!instance) return ExitCode::stopped;

    std::optional<std::string> fault;
    std::string checked;
    const char* unchecked = "optimality";
    {
      const ProgressLine line = job_.progress("verifying");
      Claim claim = read_claim(result_path_, *instance, graph_class_, job_.limits());
      if (const auto* nothing = std::get_if<NoMatchingClaim>(&claim)) {
        if (!problem_.for_instance(*instance).fixes_size())
          fault = "it has no matching, but without --size or --perfect even the empty one will do";
        checked = nothing->status == Status::infeasible ? "it claims no matching" : "it has no matching yet";
        unchecked = "infeasibility";
      } else if (auto* matching = std::get_if<MatchingClaim>(&claim)) {
        matching->problem = problem_.for_instance(*instance);
        fault = verify_matching(*instance, *matching, job_.limits());
        checked = fmt::format("a {}matching of {} with value {}", problem_.given() ? "" : "rainbow ",
                              counted(matching->edges.size(), "edge"), matching->value);
      } else {
        if (problem_.given())
          throw Error(*problem_.given() + " belongs to a result of solve, and this is one of kappa");
        const auto& answer = std::get<KappaClaim>(claim);
        const DeletionClaim& deletion = answer.deletion;
        fault = fault_in_decision(answer);
        if (!fault) fault = verify_deletion(*instance, deletion, job_.limits());
        checked = fmt::format("deleting {} leaves the conflict graph {}", counted(deletion.deleted.size(), "color"),
                              deletion.forbidden.empty()
                                  ? name(deletion.graph_class)
                                  : "free of " + counted(deletion.forbidden.size(), "forbidden graph"));
      }
    }

    Output out;
    if (job_.json()) {
      JsonWriter json(out);
      json.begin_object().key("valid").boolean(!fault);
      if (fault) json.key("reason").string(*fault);
      json.end();
    } else {
      out.write(fault ? "Wrong: " + printable(*fault) + "\n"
                      : fmt::format("Valid: {} ({} is not checked)\n", checked, unchecked));
      out.flush();
    }
    return fault ? ExitCode::check_failed : ExitCode::finished;
  }

 private:
  Job job_;
  ProblemOptions problem_;
  std::string result_path_;
  std::optional<GraphClass> graph_class_;
};

const Registration<VerifyCommand> verify_registration({
    .position = 60,
    .name = "verify",
    .summary = "Check a matching or a deletion set with code independent of the solvers",
    .examples = "  rainbow solve graph.csv --json > result.json\n"
                "  rainbow verify graph.csv result.json\n"
                "  rainbow solve graph.csv --color-budget 2 --json | rainbow verify graph.csv - --color-budget 2\n"
                "  rainbow kappa graph.csv --json | rainbow verify graph.csv -",
});

}  // namespace
}  // namespace rainbow::cli
