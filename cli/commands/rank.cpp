// rainbow rank: the level of Lasserre that the paper guarantees to be exact, beside the level at which it is seen to
// be.
#include <fmt/format.h>

#include <limits>

#include "cli/conflicts_only.hpp"
#include "cli/job.hpp"
#include "cli/relaxation_options.hpp"
#include "cli/results.hpp"
#include "cli/text.hpp"
#include "rainbow/bound.hpp"

namespace rainbow::cli {
namespace {

void write_optional(JsonWriter& json, std::string_view key, std::optional<unsigned> number) {
  number ? json.key(key).integer(*number) : json.key(key).null();
}

std::string explain(const Guarantee& guarantee) {
  const std::size_t k = guarantee.deleted.size();
  if (guarantee.perfect) return fmt::format("perfect, so level {} + 1 = {} is exact (Theorem 1)", k, k + 1);
  if (guarantee.h_perfect == HPerfection::no) return "neither perfect nor h-perfect, so this set guarantees nothing";
  if (!guarantee.level || !guarantee.gap)
    return "not perfect, and too large to test for h-perfection; see --assume-h-perfect";
  return fmt::format(
      "{}h-perfect with odd holes of length {} to {}, so level {} + {} = {} is exact (Corollary 2), and level {} is "
      "within a factor {:.6g} (Theorem 2)",
      guarantee.h_perfect == HPerfection::assumed ? "ASSUMED " : "", guarantee.shortest_odd_hole,
      guarantee.longest_odd_hole, k, guarantee.longest_odd_hole / 2, *guarantee.level, k + 1, *guarantee.gap);
}

class RankCommand final : public Command {
 public:
  void declare(Options& options) override {
    job_.declare(options);
    options.choice("--relaxation", "Whose levels to measure (default: lasserre)",
                   std::array{RelaxationKind::lasserre, RelaxationKind::theta}, options_.relaxation);
    options.value("--deleted", "C1,C2", "The colors to delete (default: find the best)",
                  [this](const std::string& text) { deleted_ = parse_list(text); });
    options.flag("--assume-h-perfect", "Take a residual too large to test as h-perfect; the result is then conditional",
                 [this] { options_.assume_h_perfect = true; });
    options.value("--trials", "N", "Also measure N random weightings", [this](const std::string& text) {
      options_.trials = static_cast<unsigned>(parse_count(text, 0, 1'000'000));
    });
    options.value("--seed", "S", "For the trials (default: 1)", [this](const std::string& text) {
      options_.seed = parse_count(text, 0, std::numeric_limits<std::uint64_t>::max());
    });
  }

  ExitCode run() override {
    std::optional<Instance> instance = job_.read();
    result_.status = Status::limit;
    if (instance) {
      refuse_fixed_rows_and_costs(job_, "rank");
      instance = scaled_for_gains(*instance);
      if (deleted_) options_.deleted = find_colors(*instance, *deleted_);
      const ProgressLine line = job_.progress("ranking");
      options_.limits = job_.limits();
      options_.worker = this_program;
      result_ = rank(*instance, options_);
    }
    if (job_.json()) {
      print_json(instance.value_or(Instance()));
    } else if (instance) {
      print_summary(*instance);
    }
    return exit_code(result_.status);
  }

 private:
  void print_json(const Instance& instance) const {
    Output out;
    JsonWriter json(out);
    json.begin_object().key("status").string(name(result_.status));
    json.key("relaxation").string(name(options_.relaxation));
    write_optional(json, "exact_level", result_.exact_level);
    write_optional(json, "guaranteed_level", result_.guaranteed_level);
    json.key("conditional").boolean(result_.conditional);
    write_optional(json, "perfect_kappa", result_.perfect_kappa);
    write_optional(json, "measured_level",
                   result_.own_weights.met ? std::optional(result_.own_weights.level) : std::nullopt);
    json.key("rank_lower_bound").integer(result_.all_weights.level).key("value").integer(result_.all_weights.level);
    json.key("trials").integer(result_.trials).key("guarantees").begin_array();
    for (const Guarantee& guarantee : result_.guarantees) {
      write_colors(json.begin_object().key("deleted"), instance, guarantee.deleted);
      json.key("perfect").boolean(guarantee.perfect).key("h_perfect").string(name(guarantee.h_perfect));
      write_optional(json, "level", guarantee.level);
      if (guarantee.gap)
        json.key("gap_level")
            .integer(guarantee.deleted.size() + 1)
            .key("gap_bound")
            .number(fmt::format("{}", *guarantee.gap));
      if (guarantee.longest_odd_hole > 0) {
        json.key("shortest_odd_hole")
            .integer(guarantee.shortest_odd_hole)
            .key("longest_odd_hole")
            .integer(guarantee.longest_odd_hole);
      }
      json.end();
    }
    json.end();
    // As counters, so that a sweep records both sides.
    Stats stats = result_.stats;
    if (result_.guaranteed_level) stats.counters["guaranteed_level"] = *result_.guaranteed_level;
    if (result_.exact_level) stats.counters["exact_level"] = *result_.exact_level;
    if (result_.perfect_kappa) stats.counters["perfect_kappa"] = *result_.perfect_kappa;
    job_.write_stats(json, stats);
    json.end();
  }

  [[nodiscard]] std::string measured(const MeasuredLevel& level) const {
    if (level.met) return fmt::format("level {}{}", level.level, level.level == 0 ? " (the LP)" : "");
    return fmt::format("level {} or more ({})", level.level,
                       result_.status == Status::limit ? std::string("stopped by ") + job_.stop_cause()
                                                       : "that level does not fit in memory");
  }

  void print_summary(const Instance& instance) const {
    Output out;
    job_.summarize_input(out, instance);
    for (const Guarantee& guarantee : result_.guarantees) {
      summarize_colors(out, "Deleting", instance, guarantee.deleted);
      summary_line(out, "  leaves", "a conflict graph that is " + explain(guarantee));
    }
    summary_line(
        out, "Guaranteed",
        !result_.guaranteed_level
            ? "no level"
            : fmt::format("level {} of lasserre is exact for all weights, by the paper{}", *result_.guaranteed_level,
                          result_.conditional ? ", conditional on the assumed h-perfection" : ""));
    if (result_.exact_level)
      summary_line(out, "Exact",
                   fmt::format("level {} of {} is, by the sharper argument in docs/paper.md", *result_.exact_level,
                               name(options_.relaxation)));
    summary_line(out, "Measured",
                 name(options_.relaxation) + std::string(" meets the optimum at ") + measured(result_.own_weights) +
                     " for the file's weights");
    if (options_.trials > 0)
      summary_line(out, "Trials",
                   measured(result_.all_weights) + " with " + counted(result_.trials, "random weighting"));
    summary_line(out, "Rank",
                 fmt::format("at least {}; a measured level is only a lower bound, since other weights may need more",
                             result_.all_weights.level));
    job_.summarize_time(out);
    out.flush();
  }

  Job job_;
  RankOptions options_;
  std::optional<std::vector<std::string>> deleted_;
  RankResult result_;
};

const Registration<RankCommand> rank_registration({
    .position = 26,
    .name = "rank",
    .summary = "Compare the Lasserre level that kappa guarantees with the level measured",
    .examples = "  rainbow rank examples/meetings.csv --trials 20\n"
                "  rainbow rank graph.csv --deleted red,blue --assume-h-perfect --json",
});

}  // namespace
}  // namespace rainbow::cli
