// rainbow solve: a maximum weight rainbow matching.
#include "rainbow/solve.hpp"

#include <fmt/format.h>

#include <array>
#include <exception>

#include "cli/job.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"

namespace rainbow::cli {
namespace {

class SolveCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.choice("--method", "How to solve (default: auto)",
                   std::array{SolveMethod::automatic, SolveMethod::branch, SolveMethod::blocks, SolveMethod::search},
                   options_.method);
    options.choice("--class", "For branch, the class that the deleted colors leave", graph_classes(),
                   options_.graph_class);
    options.value("--deleted", "C1,C2", "For branch, the colors to branch over (default: find some)",
                  [this](const std::string& text) { deleted_ = parse_list(text); });
    options.flag("--no-prune", "For branch, the paper's plain enumeration", [this] { options_.prune = false; });
    options.value("--gap", "G", "Stop once the value is proved within the fraction G of the optimum, such as 0.01",
                  [this](const std::string& text) { options_.gap = parse_fraction(text); });
    job_.declare_critical_path(options);
    declare_without(options, solve_techniques(), options_.without);
    options.value("-o,--output", "OUT.csv", "Write the matching as CSV; - prints it in place of the summary",
                  [this](const std::string& text) { output_ = text; });
  }

  ExitCode run() override {
    if (output_) check_output_path(*output_, job_.path());
    if (output_ == "-" && job_.json()) throw Error("-o - and --json would both write to standard output");
    const std::optional<Instance> instance = job_.read();
    if (!instance) return report_unread();
    const SolveResult result = compute(*instance);

    // The file comes first, in case standard output is closed early; if it fails, the result is still printed.
    std::exception_ptr failure;
    try {
      if (output_) write_file(*output_, [&](Output& out) { write_edges_csv(out, *instance, result.matching); });
    } catch (const Error&) {
      failure = std::current_exception();
    }
    if (job_.json()) {
      print_json(*instance, result);
    } else if (output_ != "-") {
      print_summary(*instance, result);
    }
    if (failure) std::rethrow_exception(failure);
    return exit_code(result.status);
  }

 private:
  [[nodiscard]] SolveResult compute(const Instance& instance) const {
    SolveOptions options = options_;
    if (deleted_) options.deleted = find_colors(instance, *deleted_);
    ProgressLine line = job_.progress("solving");
    options.limits = job_.limits();
    options.limits.on_progress = line.listener(instance.decimals());
    return solve(instance, options);
  }

  // With the input unread, the one proved bound is the largest total that any instance may have.
  [[nodiscard]] ExitCode report_unread() const {
    SolveResult result;
    result.status = Status::limit;
    result.bound = max_total_weight;
    result.method = options_.method;
    note("the matching is empty, and the bound is only the largest total weight that is ever accepted");
    if (output_) note(fmt::format("{} was not written", output_ == "-" ? "the CSV" : *output_));
    if (job_.json()) {
      print_json(Instance(), result);
    } else if (output_ != "-") {
      Output out;
      summarize_result(out, Instance(), result);
      out.flush();
    }
    return ExitCode::stopped;
  }

  void print_json(const Instance& instance, const SolveResult& result) const {
    Output out;
    JsonWriter json(out);
    json.begin_object().key("status").string(name(result.status));
    json.key("value").number(format_weight(result.value, instance.decimals()));
    json.key("bound").number(format_weight(result.bound, instance.decimals()));
    if (instance.rounding()) json.key("rounding_error").number(rounding_error(instance));
    json.key("method").string(name(result.method));
    if (result.method == SolveMethod::branch) write_colors(json.key("deleted"), instance, result.deleted);
    job_.write_stats(json, result.stats);
    write_edges(json.key("matching"), instance, result.matching);
    json.end();
  }

  void print_summary(const Instance& instance, const SolveResult& result) const {
    Output out;
    job_.summarize_input(out, instance);
    summarize_result(out, instance, result);
    out.flush();
  }

  void summarize_result(Output& out, const Instance& instance, const SolveResult& result) const {
    const std::string value = format_weight(result.value, instance.decimals());
    const std::string bound = format_weight(result.bound, instance.decimals());
    summary_line(out, "Value",
                 result.status == Status::optimal ? value + " (proved optimal)"
                 : result.status == Status::within_gap
                     ? fmt::format("{} (within the gap of {}; the optimum is at most {})", value, options_.gap, bound)
                     : fmt::format("{} (not proved: stopped by {}; the optimum is at most {})", value,
                                   job_.stop_cause(), bound));
    if (instance.rounding())
      summary_line(out, "Rounding", "with the file's own weights, this can be off by " + rounding_error(instance));
    summary_line(out, "Method", name(result.method));
    if (result.method == SolveMethod::branch && (result.status != Status::limit || !result.deleted.empty()))
      summarize_colors(out, "Deleted", instance, result.deleted);
    job_.summarize_time(out);
    summary_line(out, "Matching", counted(result.matching.size(), "edge"));
    summarize_edges(out, instance, result.matching);
  }

  Job job_;
  SolveOptions options_;
  std::optional<std::vector<std::string>> deleted_;
  std::optional<std::string> output_;
};

const Registration<SolveCommand> solve_registration({
    .position = 10,
    .name = "solve",
    .summary = "Find the heaviest set of edges that share no endpoint and no color",
    .examples = "  rainbow solve examples/meetings.csv\n"
                "  rainbow solve games.csv --columns home,away,date -o chosen.csv\n"
                "  rainbow solve routes.dat --columns 3,5,1 --time-limit 10 --json\n"
                "  rainbow solve graph.csv --method branch --deleted red,blue",
});

}  // namespace
}  // namespace rainbow::cli
