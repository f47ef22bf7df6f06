// rainbow solve: the best matching.
#include "rainbow/solve.hpp"

#include <fmt/format.h>

#include <array>
#include <exception>
#include <filesystem>
#include <utility>

#include "cli/chosen_rows.hpp"
#include "cli/job.hpp"
#include "cli/problem_options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"

namespace rainbow::cli {
namespace {

class SolveCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    problem_.declare(options);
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
    options.value("-o,--output", "OUT.csv",
                  "Write the matching as CSV, or the chosen rows whole; - prints it in place of the summary",
                  [this](const std::string& text) { output_ = text; });
    options.flag("--whole-rows", "With -o, write a graph's rows whole too, with all their columns",
                 [this] { whole_rows_ = true; });
    options.value("--proof", "OUT.vipr",
                  "Also write a certificate of the result, for verify --proof or any VIPR checker",
                  [this](const std::string& text) { options_.proof = text; });
  }

  ExitCode run() override {
    if (output_) problem_.check_output(*output_, job_.path());
    if (output_ == "-" && job_.json()) throw Error("-o - and --json would both write to standard output");
    if (options_.proof) check_proof_path(*options_.proof);
    options_.problem = problem_.before_reading(job_.path());
    if (whole_rows_ && !output_) throw Error("--whole-rows needs -o");
    if (output_ || !job_.json()) job_.keep_rows(whole_rows_);
    std::optional<Instance> instance = job_.read(options_.problem);
    if (!instance || !job_.read_input([&] { options_.problem = problem_.for_instance(*instance, job_); }))
      return report_unread();
    if (whole_rows_ && job_.rows().of_edges.size() != instance->edge_count())
      throw Error("--whole-rows needs a table with a row for each edge");
    SolveResult result = compute(*instance);
    if (const std::optional<Rescaled> finer = std::exchange(result.rescaled, {})) {
      instance = finer->instance;
      result.value = finer->value;
      result.bound = finer->bound;
    }
    if (options_.proof && !result.proof_written) note_no_proof();

    // The file comes first, in case standard output is closed early; if it fails, the result is still printed.
    std::exception_ptr failure;
    try {
      if (output_ && !result.found) note_unwritten();
      if (output_ && result.found)
        write_file(
            *output_, [&](Output& out) { write_chosen(out, *instance, result); }, job_.limits());
    } catch (...) {
      failure = std::current_exception();
    }
    if (job_.json()) {
      print_json(*instance, result);
    } else if (output_ != "-") {
      print_summary(*instance, result);
    } else if (!result.found) {
      note(printable(value_text(*instance, result)));
    }
    if (failure) std::rethrow_exception(failure);
    return exit_code(result.status);
  }

 private:
  void check_proof_path(const std::string& path) const {
    if (path == "-") throw Error("--proof needs a file, since its start is written last");
    problem_.check_output(path, job_.path());
    std::error_code ignored;
    const auto resolved = [&](const std::string& name) {
      return std::filesystem::weakly_canonical(std::filesystem::absolute(name, ignored), ignored);
    };
    if (output_ && resolved(*output_) == resolved(path)) throw Error("-o and --proof name the same file, " + path);
  }

  void write_chosen(Output& out, const Instance& instance, const SolveResult& result) const {
    if (!instance.is_table() && !whole_rows_) return write_edges_csv(out, instance, result.matching);
    write_header(out, "", job_.rows());
    write_rows(out, "", job_.rows(), result.matching);
  }

  [[nodiscard]] SolveResult compute(const Instance& instance) const {
    SolveOptions options = options_;
    if (deleted_) options.deleted = find_colors(instance, *deleted_);
    ProgressLine line = job_.progress("solving");
    options.limits = job_.limits();
    options.limits.on_progress = line.listener(instance.decimals());
    return solve(instance, options);
  }

  [[nodiscard]] ExitCode report_unread() {
    was_read_ = false;
    SolveResult result;
    result.status = Status::limit;
    result.found = !job_.expects_table() && !job_.has_fixed_column() && problem_.allows_the_empty_matching();
    result.method = options_.method;
    if (output_) note_unwritten();
    if (options_.proof) note_no_proof();
    if (job_.json()) {
      print_json(Instance(), result);
    } else if (output_ != "-") {
      Output out;
      summarize_result(out, Instance(), result);
      out.flush();
    }
    return ExitCode::stopped;
  }

  void note_no_proof() const { note(options_.proof.value_or("") + " was not written"); }

  [[nodiscard]] std::string most_rounding_error(const Instance& instance) const {
    return rounding_error(instance, options_.problem.most_edges(instance));
  }

  void note_unwritten() const {
    note(fmt::format("{} was not written", output_ == "-" ? "the CSV" : output_.value_or("")));
  }

  void print_json(const Instance& instance, const SolveResult& result) const {
    Output out;
    JsonWriter json(out);
    json.begin_object().key("status").string(name(result.status));
    const bool infeasible = result.status == Status::infeasible;
    json.key("value").number(result.found ? format_weight(result.value, instance.decimals()) : "null");
    json.key("bound").number(infeasible || !was_read_ ? "null" : format_weight(result.bound, instance.decimals()));
    if (infeasible) json.key("reason").string(result.reason);
    if (result.size_bound) json.key("size_bound").integer(*result.size_bound);
    if (instance.rounding()) json.key("rounding_error").number(most_rounding_error(instance));
    json.key("method").string(name(result.method));
    if (result.method == SolveMethod::branch) write_colors(json.key("deleted"), instance, result.deleted);
    job_.write_stats(json, result.stats);
    if (job_.expects_table()) {
      write_positions(json.key("chosen"), instance, result.matching);
    } else {
      write_edges(json.key("matching"), instance, result.matching);
    }
    json.end();
  }

  void print_summary(const Instance& instance, const SolveResult& result) const {
    Output out;
    job_.summarize_input(out, instance);
    if (!problem_.text().empty()) summary_line(out, "Problem", problem_.text());
    summarize_result(out, instance, result);
    out.flush();
  }

  [[nodiscard]] const char* stop_cause() const { return job_.stop_cause(options_.proof ? search_share_with_proof : 1); }

  [[nodiscard]] std::string value_text(const Instance& instance, const SolveResult& result) const {
    if (result.status == Status::infeasible) return "infeasible (proved): " + result.reason;
    const std::string value = format_weight(result.value, instance.decimals());
    if (result.status == Status::optimal) return value + " (proved optimal)";
    if (!was_read_) return fmt::format("no solution yet (stopped by {} before the input was read)", job_.stop_cause());
    const std::string bound = fmt::format("the optimum is at {} {}", options_.problem.minimize ? "least" : "most",
                                          format_weight(result.bound, instance.decimals()));
    if (result.status == Status::within_gap && options_.gap == 0)
      return fmt::format("{} (optimal only for the rounded weights; {})", value, bound);
    if (result.status == Status::within_gap)
      return fmt::format("{} (within the gap of {}; {})", value, options_.gap, bound);
    if (!result.found) return fmt::format("no solution yet (stopped by {}; if there is one, {})", stop_cause(), bound);
    const std::string size =
        result.size_bound
            ? fmt::format("up to {} may fit, and ", counted(*result.size_bound, instance.is_table() ? "row" : "edge"))
            : "";
    return fmt::format("{} (not proved: stopped by {}; {}{})", value, stop_cause(), size, bound);
  }

  void summarize_result(Output& out, const Instance& instance, const SolveResult& result) const {
    summary_line(out, "Value", value_text(instance, result));
    if (instance.rounding() && result.found)
      summary_line(out, "Rounding", "with the file's own weights, this can be off by " + most_rounding_error(instance));
    summary_line(out, "Method", name(result.method));
    if (const auto steps = result.stats.counters.find("proof_steps"); steps != result.stats.counters.end())
      summary_line(out, "Proof", fmt::format("{} ({})", options_.proof.value_or(""), counted(steps->second, "step")));
    if (result.method == SolveMethod::branch && (result.status != Status::limit || !result.deleted.empty()))
      summarize_colors(out, "Deleted", instance, result.deleted);
    job_.summarize_time(out);
    if (!result.found) return;
    if (instance.is_table()) {
      summary_line(out, "Chosen", counted(result.matching.size(), "row"));
      return summarize_rows(out, job_.rows(), result.matching);
    }
    summary_line(out, "Matching", counted(result.matching.size(), "edge"));
    summarize_edges(out, instance, result.matching);
  }

  Job job_;
  ProblemOptions problem_;
  SolveOptions options_;
  std::optional<std::vector<std::string>> deleted_;
  std::optional<std::string> output_;
  bool whole_rows_ = false;
  bool was_read_ = true;
};

const Registration<SolveCommand> solve_registration({
    .position = 10,
    .name = "solve",
    .summary = "Find the heaviest set of edges that share no endpoint and no color, or the best rows of a table",
    .examples = "  rainbow solve examples/meetings.csv\n"
                "  rainbow solve games.csv --columns home,away,date -o chosen.csv\n"
                "  rainbow solve routes.dat --columns 3,5,1 --time-limit 10 --json\n"
                "  rainbow solve examples/interviews.csv --budgets examples/rooms.csv\n"
                "  rainbow solve shifts.csv --two-sided --perfect --minimize\n"
                "  rainbow solve bids.csv --weight score --per paper=3..3 --per reviewer=2..8\n"
                "  rainbow solve square.txt --proof square.vipr --json > result.json\n"
                "  rainbow solve graph.csv --method branch --deleted red,blue",
});

}  // namespace
}  // namespace rainbow::cli
