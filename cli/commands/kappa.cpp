// rainbow kappa: the fewest colors whose deletion puts the conflict graph in a class.
#include <fmt/core.h>

#include <array>

#include "cli/job.hpp"
#include "cli/results.hpp"
#include "rainbow/solve.hpp"

namespace rainbow::cli {
namespace {

class KappaCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.choice("--class", "The class to reach (default: chordal)", graph_classes(), options_.graph_class);
    options.choice("--method", "How to solve (default: auto)", std::array{KappaMethod::automatic, KappaMethod::dp},
                   options_.method);
    options.flag("--no-prune", "The paper's plain enumeration of subsets", [this] { options_.prune = false; });
  }

  ExitCode run() override {
    const std::optional<Instance> instance = job_.read();
    KappaResult result;
    result.status = Status::limit;
    result.method = options_.method;
    if (instance) {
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
  void print_json(const std::optional<Instance>& instance, const KappaResult& result) const {
    Output out;
    JsonWriter json(out);
    json.begin_object().key("status").string(name(result.status));
    json.key("class").string(name(options_.graph_class));
    if (instance) {
      json.key("kappa").integer(result.deleted.size());
      write_colors(json.key("deleted"), *instance, result.deleted);
    } else {
      json.key("kappa").null().key("deleted").null();  // No set is known to work on an unread file.
    }
    json.key("lower_bound").integer(result.lower_bound);
    json.key("method").string(name(result.method));
    job_.write_stats(json, result.stats);
    json.end();
  }

  void print_summary(const Instance& instance, const KappaResult& result) const {
    Output out;
    job_.summarize_input(out, instance);
    summary_line(out, "Class", name(options_.graph_class));
    summary_line(out, "Kappa",
                 result.status == Status::optimal
                     ? fmt::format("{} (proved optimal)", result.deleted.size())
                     : fmt::format("{} (not proved: stopped by {}; the optimum is at least {})", result.deleted.size(),
                                   job_.stop_cause(), result.lower_bound));
    summary_line(out, "Method", name(result.method));
    job_.summarize_time(out);
    summarize_colors(out, "Deleted", instance, result.deleted);
    out.flush();
  }

  Job job_;
  KappaOptions options_;
};

const Registration<KappaCommand> kappa_registration({
    .position = 20,
    .name = "kappa",
    .summary = "Find the fewest colors whose deletion puts the conflict graph in a class",
    .examples = "  rainbow kappa examples/meetings.csv\n"
                "  rainbow kappa graph.csv --class chordal --method dp --json",
});

}  // namespace
}  // namespace rainbow::cli
