// rainbow verify: checks the JSON of solve or kappa against the instance.
#include "rainbow/verify.hpp"

#include <fmt/format.h>

#include "cli/conflicts_only.hpp"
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

std::string proved_text(const SolveClaim& claim) {
  const ProofClaim& figures = claim.figures;
  if (figures.infeasible) return "shows that there is none";
  std::string text = "shows that it is optimal";
  if (!claim.matching || !claim.matching->optimal) {
    text = figures.bound ? fmt::format("shows that the optimum is at {} {}",
                                       figures.problem.minimize ? "least" : "most", *figures.bound)
                         : "holds, though the result claims no bound";
  }
  if (!figures.problem.max_size || figures.problem.perfect) return text;
  return text + "; no matching has more than " + counted(figures.size_bound.value_or(figures.size), "edge");
}

class VerifyCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.positional("RESULT", "What solve or kappa printed with --json; - is standard input", result_path_);
    problem_.declare(options);
    options.choice("--class", "The class of a deletion set that names none (default: chordal)", graph_classes(),
                   graph_class_);
    options.value("--proof", "PROOF.vipr", "Also check that this certificate proves the result's status and bound",
                  [this](const std::string& text) { proof_ = text; });
  }

  ExitCode run() override {
    if (job_.path() == "-" && result_path_ == "-") throw Error("FILE and RESULT cannot both be standard input");
    if (proof_ == "-" && (job_.path() == "-" || result_path_ == "-"))
      throw Error("only one of FILE, RESULT and --proof can be standard input");
    const std::optional<Instance> instance = job_.read(problem_.before_reading(job_.path()));
    if (!instance) return ExitCode::stopped;
    const Verdict verdict = check(*instance);

    Output out;
    if (job_.json()) {
      JsonWriter json(out);
      json.begin_object().key("valid").boolean(!verdict.fault);
      if (verdict.fault) json.key("reason").string(*verdict.fault);
      json.end();
    } else {
      out.write(verdict.fault ? "Wrong: " + printable(*verdict.fault) + "\n" : "Valid: " + verdict.checked + "\n");
      out.flush();
    }
    return verdict.fault ? ExitCode::check_failed : ExitCode::finished;
  }

 private:
  struct Verdict {
    std::optional<std::string> fault;
    std::string checked;
  };

  [[nodiscard]] Verdict check(const Instance& instance) const {
    const ProgressLine line = job_.progress("verifying");
    Claim claim = read_claim(result_path_, instance, graph_class_, job_.limits());
    auto* const solved = std::get_if<SolveClaim>(&claim);
    return solved != nullptr ? check_solve(instance, *solved) : check_kappa(instance, std::get<KappaClaim>(claim));
  }

  [[nodiscard]] Verdict check_solve(const Instance& instance, SolveClaim& claim) const {
    const Problem& problem = claim.figures.problem = problem_.for_instance(instance, job_);
    Verdict verdict;
    if (claim.matching) {
      claim.matching->problem = problem;
      const std::string what = instance.is_table()
                                   ? "a choice of " + counted(claim.matching->chosen.size(), "row")
                                   : fmt::format("a {}matching of {}", problem_.given() ? "" : "rainbow ",
                                                 counted(claim.matching->edges.size(), "edge"));
      verdict = {verify_matching(instance, *claim.matching, job_.limits()),
                 what + " with value " + claim.matching->value};
    } else {
      if (!problem.fixes_size() && !problem.has_lower_limits(instance))
        verdict.fault = "it has no matching, but without --size or --perfect even the empty one will do";
      verdict.checked = claim.figures.infeasible ? "it claims no matching" : "it has no matching yet";
    }
    if (!proof_) {
      const char* unchecked = claim.matching ? "optimality" : claim.figures.infeasible ? "infeasibility" : "its bound";
      verdict.checked += fmt::format(" ({} is not checked)", unchecked);
    } else if (!verdict.fault) {
      verdict.fault = verify_proof(instance, claim.figures, *proof_, job_.limits());
      verdict.checked += ", and the proof " + proved_text(claim);
    }
    return verdict;
  }

  [[nodiscard]] Verdict check_kappa(const Instance& instance, const KappaClaim& claim) const {
    if (const std::optional<std::string> option = proof_ ? "--proof" : problem_.given())
      throw Error(*option + " belongs to a result of solve, and this is one of kappa");
    refuse_fixed_rows(job_, "a deletion set");
    const DeletionClaim& deletion = claim.deletion;
    const std::optional<std::string> fault = fault_in_decision(claim);
    return {
        fault ? fault : verify_deletion(instance, deletion, job_.limits()),
        fmt::format("deleting {} leaves the conflict graph {} (optimality is not checked)",
                    counted(deletion.deleted.size(), "color"),
                    deletion.forbidden.empty() ? name(deletion.graph_class)
                                               : "free of " + counted(deletion.forbidden.size(), "forbidden graph"))};
  }

  Job job_;
  ProblemOptions problem_;
  std::string result_path_;
  std::optional<std::string> proof_;
  std::optional<GraphClass> graph_class_;
};

const Registration<VerifyCommand> verify_registration({
    .position = 60,
    .name = "verify",
    .summary = "Check a matching or a deletion set with code independent of the solvers",
    .examples = "  rainbow solve graph.csv --json > result.json\n"
                "  rainbow verify graph.csv result.json\n"
                "  rainbow solve graph.csv --proof graph.vipr --json | rainbow verify graph.csv - --proof graph.vipr\n"
                "  rainbow solve graph.csv --color-budget 2 --json | rainbow verify graph.csv - --color-budget 2\n"
                "  rainbow kappa graph.csv --json | rainbow verify graph.csv -",
});

}  // namespace
}  // namespace rainbow::cli
