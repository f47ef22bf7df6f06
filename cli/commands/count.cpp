// rainbow count: how many rainbow matchings there are of one size.
#include <fmt/format.h>

#include "cli/chosen_rows.hpp"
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
    problem_.declare(options, false);
    options.flag("--list", "Print each as it is found: as CSV, or under \"matchings\" or \"choices\" with --json",
                 [this] { list_ = true; });
    declare_without(options, count_techniques(), options_.without);
  }

  ExitCode run() override {
    options_.problem = problem_.before_reading(job_.path());
    if (list_ && !job_.json()) job_.keep_rows(false);
    std::optional<Instance> instance = job_.read();
    if (instance && !job_.read_input([&] { options_.problem = problem_.for_instance(*instance, job_); }))
      instance.reset();
    Output out;
    JsonWriter json(out);
    if (job_.json()) json.begin_object();
    if (list_) begin_list(out, json, instance);
    const CountResult result = instance ? compute(*instance) : unread();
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
    if (job_.json()) {
      json.key(job_.expects_table() ? "choices" : "matchings").begin_array();
    } else {
      job_.expects_table() ? write_header(out, "choice", job_.rows()) : out.write("matching,u,v,color,weight\n");
    }
    if (!instance) return;
    options_.on_matching = [&, this, number = std::uint64_t{0}](std::span<const EdgeId> edges) mutable {
      ++number;
      if (instance->is_table()) {
        job_.json() ? write_positions(json, *instance, edges)
                    : write_rows(out, std::to_string(number), job_.rows(), edges);
      } else {
        job_.json() ? write_edges(json, *instance, edges)
                    : write_edge_rows(out, fmt::format("{},", number), *instance, edges);
      }
      // A matching that took a while to find should not wait for the buffer to fill.
      constexpr std::chrono::milliseconds between_flushes(50);
      if (number > 1 && std::chrono::steady_clock::now() - flushed_ < between_flushes) return;
      out.flush();
      flushed_ = std::chrono::steady_clock::now();
    };
  }

  [[nodiscard]] CountResult unread() const {
    CountResult result{Status::limit, options_.problem.size.value_or(0)};
    result.of_every_size = job_.expects_table() && !options_.problem.fixes_size();
    return result;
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
    json.key("status").string(name(result.status)).key("size");
    result.of_every_size ? json.null() : json.integer(result.size);
    if (result.size_bound) json.key("size_bound").integer(*result.size_bound);
    json.key("count").number(result.count);
    job_.write_stats(json, result.stats);
    json.end();
  }

  [[nodiscard]] std::string size_text(const CountResult& result) const {
    const char* const noun = job_.expects_table() ? "row" : "edge";
    if (result.of_every_size) return "any";
    if (result.size_bound) return fmt::format("{} to {} {}s", result.size, *result.size_bound, noun);
    return counted(result.size, noun);
  }

  [[nodiscard]] std::string count_text(const CountResult& result) const {
    std::string matchings =
        result.count + (job_.expects_table() ? " choice" : " matching") + (result.count == "1" ? "" : "s");
    if (result.status == Status::optimal) return matchings;
    return fmt::format("{} (a lower bound: stopped by {})", matchings, job_.stop_cause());
  }

  Job job_;
  ProblemOptions problem_;
  CountOptions options_;
  bool list_ = false;
  std::chrono::steady_clock::time_point flushed_;
};

const Registration<CountCommand> count_registration({
    .position = 15,
    .name = "count",
    .summary = "Count or list the rainbow matchings of one size, or the feasible choices from a table",
    .examples = "  rainbow count examples/meetings.csv --list\n"
                "  rainbow generate latin --order 13 --kind cyclic | rainbow count - --perfect\n"
                "  rainbow count graph.csv --size 5 --json",
});

}  // namespace
}  // namespace rainbow::cli
