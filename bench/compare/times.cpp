// Judges cases by their times. A change must be both significant and larger than the threshold; "unchanged" needs
// evidence too, from two one-sided tests against the threshold. All tests work on logarithms, where a ratio is a shift.
#include <cmath>

#include "bench/compare/cases.hpp"
#include "bench/compare/rank_test.hpp"
#include "bench/results/median.hpp"

namespace rainbow::bench {
namespace {

// By repetition. A time-out counts as the time that it was given, and other failures have no time.
std::map<std::uint32_t, double> log_times(const CaseRuns& runs) {
  std::map<std::uint32_t, double> times;
  for (const RunRecord* run : runs) {
    if (run->finished() || run->status == "timeout")
      times[run->repetition] = std::log(std::max(seconds_of(*run), 1e-15));
  }
  return times;
}

struct TimeSamples {
  std::vector<double> base;
  std::vector<double> next;
  std::vector<double> differences;  // empty unless paired

  // `level` is what the smallest p-value must reach. A few pairs cannot, where the same runs unpaired may.
  TimeSamples(const MatchedCase& matched, bool interleaved, double level) {
    const auto base_times = log_times(matched.base);
    for (const auto& [repetition, time] : base_times) base.push_back(time);
    for (const auto& [repetition, time] : log_times(matched.next)) {
      next.push_back(time);
      const auto partner = base_times.find(repetition);
      if (interleaved && partner != base_times.end()) differences.push_back(time - partner->second);
    }
    if (least_signed_rank_p(differences.size()) > level) differences.clear();
  }

  [[nodiscard]] double shift() const {
    return differences.empty() ? sample_median(next) - sample_median(base) : sample_median(differences);
  }

  [[nodiscard]] Tails test_against(double supposed_shift) const {
    std::vector<double> moved = differences.empty() ? next : differences;
    for (double& value : moved) value -= supposed_shift;
    return differences.empty() ? rank_sum_test(base, moved) : signed_rank_test(moved);
  }
};

}  // namespace

void judge_times(std::span<MatchedCase* const> cases, const CompareOptions& options, Comparison& comparison) {
  if (cases.empty()) return;
  const double level = options.alpha / static_cast<double>(cases.size());
  const double margin = std::log1p(options.threshold);
  std::vector<TimeSamples> samples;
  std::vector<double> p_values;
  for (const MatchedCase* matched : cases)
    p_values.push_back(
        samples.emplace_back(*matched, options.same_file && matched->base[0]->cell != matched->next[0]->cell, level)
            .test_against(0)
            .two_sided());
  p_values = holm_adjusted(p_values);

  RatioPool pool;
  std::size_t too_few = 0;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const TimeSamples& times = samples[i];
    ComparedCase& result = cases[i]->result;
    result.base = std::exp(sample_median(times.base));
    result.next = std::exp(sample_median(times.next));
    result.ratio = std::exp(times.shift());
    result.p_value = p_values[i];
    result.paired = !times.differences.empty();
    if (cases[i]->all_finished())
      result.paired ? pool.add(times.shift(), {times.differences}) : pool.add(times.shift(), {times.base, times.next});
    if (p_values[i] <= options.alpha && std::abs(times.shift()) > margin) {
      result.change = times.shift() > 0 ? Change::slower : Change::faster;
    } else if (times.test_against(margin).lower <= options.alpha &&
               times.test_against(-margin).upper <= options.alpha) {
      result.change = Change::unchanged;
    } else if (least_rank_sum_p(times.base.size(), times.next.size()) > level) {
      result.detail = "too few repetitions";
      result.too_few = true;
      ++too_few;
    }
  }
  comparison.overall = pool.overall(options.alpha);
  if (too_few == 0) return;
  std::size_t needed = 1;
  while (least_rank_sum_p(needed, needed) > level) ++needed;
  comparison.warnings.push_back("too few repetitions for any change to be significant in " + std::to_string(too_few) +
                                " of " + std::to_string(cases.size()) + " cases; each side needs at least " +
                                std::to_string(needed) + " repetitions");
}

}  // namespace rainbow::bench
