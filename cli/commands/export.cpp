// rainbow export: the instance in another program's format.
#include "rainbow/export.hpp"

#include <fmt/format.h>

#include "cli/conflicts_only.hpp"
#include "cli/job.hpp"
#include "cli/problem_options.hpp"
#include "cli/relaxation_options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/solve.hpp"

namespace rainbow::cli {
namespace {

// KaMIS and METIS add the weights up in 32 bits, METIS with a sign.
void warn_of_wide_weights(const Instance& instance) {
  const auto total_in_units_of = [&](Weight unit) {
    Weight total = 0;
    for (const Weight weight : instance.weights()) total += weight > 0 ? (weight + unit / 2) / unit : 0;
    return total;
  };
  int decimals = instance.decimals();
  for (Weight unit = 1; total_in_units_of(unit) > INT32_MAX; unit *= 10) --decimals;
  if (decimals == instance.decimals()) return;
  note(
      fmt::format("warning: the weights add up to {}, which is past the 32 bits that KaMIS and METIS take; --round {} "
                  "makes them fit",
                  total_in_units_of(1), decimals));
}

class ExportCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.word("--to", "The format (required)", {"lp", "metis", "dimacs", "dot", "sdpa"},
                 [this](std::size_t chosen) { format_ = static_cast<Format>(chosen); });
    problem_.declare(options);
    relaxation_.declare(options, "lasserre");
    options.choice("--class", "For dot, the class whose deleted colors are shown (default: chordal)", graph_classes(),
                   class_);
    options.value("--deleted", "C1,C2", "For dot, the colors to show as deleted (default: find the fewest)",
                  [this](const std::string& text) { deleted_ = parse_list(text); });
    options.value("-o,--output", "OUT", "The file to write (default: standard output)",
                  [this](const std::string& text) { output_ = text; });
  }

  ExitCode run() override {
    if (!format_) throw Error("--to is required: lp, metis, dimacs, dot or sdpa");
    if (job_.json()) throw Error("export writes the format of --to, so --json does not apply");
    if (relaxation_.given() && format_ != Format::sdpa)
      throw Error("--relaxation, --level and --literal belong to --to sdpa");
    if ((class_ || deleted_) && format_ != Format::dot) throw Error("--class and --deleted belong to --to dot");
    if (problem_.given() && format_ != Format::lp && format_ != Format::dot)
      throw Error(*problem_.given() + " belongs to --to lp or --to dot; the other formats know only conflicts");
    problem_.check_output(output_, job_.path());
    std::optional<Instance> instance = job_.read(problem_.before_reading(job_.path()));
    if (!instance) return ExitCode::stopped;
    if (format_ != Format::lp && format_ != Format::dot) {
      refuse_fixed_rows_and_costs(job_, "this format, unlike --to lp,");
      instance = scaled_for_gains(*instance);
    }
    if (format_ == Format::metis) warn_of_wide_weights(*instance);
    write_file(
        output_, [&](Output& out) { write(*instance, [&](std::string_view text) { out.write(text); }); },
        job_.limits());
    return exit_code(status_);
  }

 private:
  enum class Format { lp, metis, dimacs, dot, sdpa };

  void write(const Instance& instance, const TextSink& sink) {
    if (format_ == Format::lp)
      return write_problem_lp(instance, problem_.for_instance(instance, job_), sink, job_.limits());
    if (format_ == Format::metis) return write_metis(instance, sink, job_.limits());
    if (format_ == Format::dimacs) return write_dimacs(instance, sink, job_.limits());
    if (format_ == Format::dot) return draw(instance, sink);
    BoundOptions options = relaxation_.chosen(RelaxationKind::lasserre);
    options.limits = job_.limits();
    write_sdpa(instance, options, sink);
  }

  // A picture is not worth a long search, so each of the two gets half the time limit, or ten seconds without one.
  void draw(const Instance& instance, const TextSink& sink) {
    Limits limits = job_.limits();
    const bool limited = limits.seconds.has_value();
    limits.seconds = limits.seconds.value_or(20) / 2;
    KappaResult deletion;
    if (deleted_) {
      deletion.deleted = find_colors(instance, *deleted_);
    } else if (class_ || (!problem_.given() && job_.file_problem().fixed.empty() && has_conflict_graph(instance))) {
      refuse_fixed_rows(job_, "--class");
      deletion = kappa(instance, {.graph_class = class_.value_or(GraphClass::chordal), .limits = limits});
    }
    SolveOptions options;
    options.limits = limits;
    options.problem = problem_.for_instance(instance, job_);
    const SolveResult matching = solve(instance, options);
    if (matching.status == Status::infeasible) note("no matching is shown, since " + printable(matching.reason));
    if (matching.status == Status::limit)
      note(matching.found ? "the matching shown is the best found, and not proved to be the heaviest"
                          : "no matching is shown, since none was found in time");
    if (deletion.status == Status::limit) note("the deleted colors shown are enough, and not proved to be the fewest");
    const bool cut_short = matching.status == Status::limit || deletion.status == Status::limit;
    if (cut_short && (limited || limits.cancel->load())) status_ = Status::limit;
    write_dot(matching.rescaled ? matching.rescaled->instance : instance, matching.matching, deletion.deleted, sink);
  }

  Job job_;
  ProblemOptions problem_;
  RelaxationOptions relaxation_;
  std::optional<Format> format_;
  std::optional<GraphClass> class_;
  std::optional<std::vector<std::string>> deleted_;
  std::string output_ = "-";
  Status status_ = Status::optimal;
};

const Registration<ExportCommand> export_registration({
    .position = 55,
    .name = "export",
    .summary = "Write the instance for another solver, or as a picture",
    .examples = "  rainbow export graph.csv --to lp -o graph.lp\n"
                "  rainbow export examples/meetings.csv --to dot | dot -Tsvg -o meetings.svg\n"
                "  rainbow export graph.csv --to sdpa --level 2 -o graph.dat-s",
});

}  // namespace
}  // namespace rainbow::cli
