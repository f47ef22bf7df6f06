// rainbow count: how many rainbow matchings there are of one size.
#include <fmt/format.h>

#include "cli/job.hpp"
#include "cli/problem_options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/solve.hpp"

namespace rainbow::cli {
namespace {

class CountCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.value("--size", "K|max", "Count the matchings of K edges, or the largest ones (default: max)",
                  [this](const std::string& text) { options_.size = parse_size(text); });
    options.flag("--perfect", "Count those that use every vertex", [this] { options_.perfect = true; });
    options.flag("--list", "Print each as it is found: as CSV, or under \"matchings\" with --json",
                 [this] { list_ = true; });
    declare_without(options, count_techniques(), options_.without);
  }

  ExitCode run() override {
    const std::optional<Instance> instance = job_.read();
    Output out;
    JsonWriter json(out);
    if (job_.json()) json.begin_object();
    if (list_) begin_list(out, json, instance);
    const CountResult result = instance ? compute(*instance) : CountResult{Status::limit, options_.size.value_or(0)};
    if (job_.json()) {
      finish_json(json, result);
    } else if (list_) {
      out.flush();
      note(fmt::format("listed {} of size {}", count_text(result), size_text(result)));
    } else {
      if (instance) job_.summarize_input(out, *instance);
      summary_line(out, "Size", size_text(result));
      summary_line(out, "Count", count_text(result));
      job_.summarize_time(out);
      out.flush();
    }
    return exit_code(result.status);
  }

 private:
  void begin_list(Output& out, JsonWriter& json, const std::optional<Instance>& instance) {
    job_.json() ? void(json.key("matchings").begin_array()) : out.write("matching,u,v,color,weight\n");
    if (!instance) return;
    options_.on_matching = [&, this, number = std::uint64_t{0}](std::span<const EdgeId> edges) mutable {
      ++number;
      job_.json() ? write_edges(json, *instance, edges)
                  : write_edge_rows(out, fmt::format("{},", number), *instance, edges);
      // A matching that took a while to find should not wait for the buffer to fill.
      constexpr std::chrono::milliseconds between_flushes(50);
      if (number > 1 && std::chrono::steady_clock::now() - flushed_ < between_flushes) return;
      out.flush();
      flushed_ = std::chrono::steady_clock::now();
    };
  }

  [[nodiscard]] CountResult compute(const Instance& instance) {
    options_.limits = job_.limits();
    // A line of progress would get between the rows of a list.
    if (list_) return count(instance, options_);
    const ProgressLine line = job_.progress("counting");
    return count(instance, options_);
  }

  void finish_json(JsonWriter& json, const CountResult& result) const {
    if (list_) json.end();
    json.key("status").string(name(result.status)).key("size").integer(result.size);
    if (result.size_bound) json.key("size_bound").integer(*result.size_bound);
    json.key("count").number(result.count);
    job_.write_stats(json, result.stats);
    json.end();
  }

  [[nodiscard]] static std::string size_text(const CountResult& result) {
    if (result.size_bound) return fmt::format("{} to {} edges", result.size, *result.size_bound);
    return counted(result.size, "edge");
  }

  [[nodiscard]] std::string count_text(const CountResult& result) const {
    std::string matchings = result.count + (result.count == "1" ? " matching" : " matchings");
    if (result.status == Status::optimal) return matchings;
    return fmt::format("{} (a lower bound: stopped by {})", matchings, job_.stop_cause());
  }

  Job job_;
  CountOptions options_;
  bool list_ = false;
  std::chrono::steady_clock::time_point flushed_;
};

const Registration<CountCommand> count_registration({
    .position = 15,
    .name = "count",
    .summary = "Count or list the rainbow matchings of one size",
    .examples = "  rainbow count examples/meetings.csv --list\n"
                "  rainbow generate latin --order 13 --kind cyclic | rainbow count - --perfect\n"
                "  rainbow count graph.csv --size 5 --json",
});

}  // namespace
}  // namespace rainbow::cli
