// rainbow kappa: the fewest colors whose deletion puts the conflict graph in a class.
#include <fmt/format.h>

#include <array>

#include "cli/conflicts_only.hpp"
#include "cli/job.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/solve.hpp"

namespace rainbow::cli {
namespace {

class KappaCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.choice("--class", "The class to reach (default: chordal)", graph_classes(), graph_class_);
    options.value("--forbid", "FILE.g6", "Reach the class without these induced subgraphs, of up to 8 vertices",
                  [this](const std::string& text) { forbid_path_ = text; });
    options.choice("--method", "How to solve (default: auto)",
                   std::array{KappaMethod::automatic, KappaMethod::dp, KappaMethod::hitting_set}, options_.method);
    options.value("--at-most", "K", "Only decide whether K colors are enough", [this](const std::string& text) {
      options_.at_most = static_cast<std::uint32_t>(parse_count(text, 0, UINT32_MAX));
    });
    options.flag("--no-prune", "The paper's plain enumeration or branching", [this] { options_.prune = false; });
    options.flag("--obstructions", "With --json, list the color sets that the hitting-set search found",
                 [this] { options_.list_obstructions = true; });
    job_.declare_critical_path(options);
    declare_without(options, kappa_techniques(), options_.without);
  }

  ExitCode run() override {
    const std::optional<Instance> instance = job_.read_input([&] { choose_class(); }) ? job_.read() : std::nullopt;
    KappaResult result;
    result.status = Status::limit;
    result.method = options_.method;
    if (instance) {
      refuse_fixed_rows(job_, "kappa");
      ProgressLine line = job_.progress("deleting colors");
      KappaOptions options = options_;
      options.limits = job_.limits();
      options.limits.on_progress = line.listener();
      result = kappa(*instance, options);
    }
    if (job_.json()) {
      print_json(instance, result);
    } else if (instance) {
      print_summary(*instance, result);
    }
    return exit_code(result.status);
  }

 private:
  void choose_class() {
    if (graph_class_) options_.graph_class = *graph_class_;
    if (!forbid_path_) return;
    if (graph_class_) throw Error("--class and --forbid both name the class to reach; give one of them");
    if (forbid_path_ == "-" && job_.path() == "-") throw Error("FILE and --forbid cannot both be standard input");
    options_.forbidden = read_graph6(*forbid_path_, job_.limits());
    if (options_.forbidden.empty()) throw Error(printable(*forbid_path_) + ": there is no graph to forbid");
  }

  void print_json(const std::optional<Instance>& instance, const KappaResult& result) const {
    Output out;
    JsonWriter json(out);
    json.begin_object().key("status").string(name(result.status));
    json.key("class").string(forbid_path_ ? forbidden_class_name : name(options_.graph_class));
    if (forbid_path_) {
      json.key("forbidden").begin_array();
      for (const SmallGraph& graph : options_.forbidden) json.string(to_graph6(graph));
      json.end();
    }
    if (options_.at_most) json.key("at_most").integer(*options_.at_most);
    if (instance) {
      json.key("kappa").integer(result.deleted.size());
      write_colors(json.key("deleted"), *instance, result.deleted);
    } else {
      json.key("kappa").null().key("deleted").null();  // No set is known to work on an unread file.
    }
    json.key("lower_bound").integer(result.lower_bound);
    json.key("method").string(name(result.method));
    job_.write_stats(json, result.stats);
    if (instance && options_.list_obstructions) {
      json.key("obstructions").begin_array();
      for (const auto& colors : result.obstructions) write_colors(json, *instance, colors);
      json.end();
    }
    json.end();
  }

  void print_summary(const Instance& instance, const KappaResult& result) const {
    Output out;
    job_.summarize_input(out, instance);
    summary_line(out, "Class",
                 forbid_path_
                     ? fmt::format("free of the {} in {}", counted(options_.forbidden.size(), "graph"), *forbid_path_)
                     : name(options_.graph_class));
    if (options_.at_most) summary_line(out, "Answer", decision_text(result.status, *options_.at_most));
    summary_line(out, "Kappa", kappa_text(result));
    summary_line(out, "Method", name(result.method));
    job_.summarize_time(out);
    summarize_colors(out, "Deleted", instance, result.deleted);
    out.flush();
  }

  [[nodiscard]] std::string decision_text(Status status, std::uint32_t at_most) const {
    if (status == Status::limit)
      return fmt::format("unknown whether kappa is at most {} (stopped by {})", at_most, job_.stop_cause());
    return status == Status::no ? fmt::format("no, kappa is more than {} (proved)", at_most)
                                : fmt::format("yes, kappa is at most {}", at_most);
  }

  [[nodiscard]] std::string kappa_text(const KappaResult& result) const {
    const std::size_t size = result.deleted.size();
    if (result.lower_bound == size) return fmt::format("{} (proved optimal)", size);
    if (options_.at_most) return fmt::format("from {} to {}", result.lower_bound, size);
    return fmt::format("{} (not proved: stopped by {}; the optimum is at least {})", size, job_.stop_cause(),
                       result.lower_bound);
  }

  Job job_;
  std::optional<GraphClass> graph_class_;
  std::optional<std::string> forbid_path_;
  KappaOptions options_;
};

const Registration<KappaCommand> kappa_registration({
    .position = 20,
    .name = "kappa",
    .summary = "Find the fewest colors whose deletion puts the conflict graph in a class",
    .examples = "  rainbow kappa examples/meetings.csv\n"
                "  rainbow kappa graph.csv --class chordal --method dp --json\n"
                "  rainbow kappa graph.csv --class cograph --at-most 5\n"
                "  rainbow kappa graph.csv --forbid claw.g6\n"
                "  rainbow kappa shifts.csv --color job --during start,end --at-once 1",
});

}  // namespace
}  // namespace rainbow::cli
