// Judges a case by its work counters. On one thread they repeat exactly, so one run is enough and no test is needed.
#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "bench/compare/cases.hpp"

#include "bench/results/median.hpp"
#include "bench/sweep/cross_check.hpp"

namespace rainbow::bench {
namespace {

std::map<std::string, double> median_counters(const CaseRuns& runs, const std::vector<std::string>& wanted) {
  std::map<std::string, std::vector<double>> samples;
  for (const RunRecord* run : runs) {
    if (!run->finished()) continue;
    for (const auto& [counter, count] : run->all_counters()) {
      if (counter == rounding_counter) continue;  // It is no work.
      if (wanted.empty() || std::ranges::count(wanted, counter) > 0) samples[counter].push_back(count);
    }
  }
  std::map<std::string, double> medians;
  for (const auto& [counter, counts] : samples) medians[counter] = sample_median(counts);
  return medians;
}

}  // namespace

bool judge_counters(MatchedCase& matched, const CompareOptions& options, RatioPool& pool) {
  auto base = median_counters(matched.base, options.counter_names);
  auto next = median_counters(matched.next, options.counter_names);
  ComparedCase& result = matched.result;
  std::string vanished;
  for (const auto& [counter, count] : base) {
    if (count > 0 && !next.contains(counter)) vanished += " " + counter;
  }
  std::string fresh;
  for (const auto& [counter, count] : next) {
    if (count > 0 && !base.contains(counter)) fresh += " " + counter;
  }
  // A counter that the base lacks may be more work, or other work that saves more than it costs, and its unit is its
  // own. So it rises from 0 only if no other counter has fallen.
  const bool some_fell = std::ranges::any_of(base, [&](const auto& entry) {
    return next.contains(entry.first) &&
           next.at(entry.first) < entry.second - std::abs(entry.second) * options.tolerance;
  });
  for (const auto& [counter, count] : next) {
    if (!some_fell) base.try_emplace(counter, 0);
  }
  if (base.empty()) {
    result.detail = "no counters";
    return false;
  }

  // The counter to show is one that rose too far, or else the one that moved most, or else the largest.
  std::tuple<bool, double, double> shown{false, -1, 0};
  double shifts = 0;
  int positive = 0;
  for (const auto& [counter, before] : base) {
    const double after = next[counter];
    if (before > 0 && after > 0) {
      shifts += std::log(after / before);
      ++positive;
    }
    const double ratio = after == before ? 1 : before == 0 ? std::numeric_limits<double>::infinity() : after / before;
    const bool matters = std::abs(after - before) > std::abs(before) * options.tolerance;
    const std::tuple weight{matters && after > before, std::abs(ratio - 1), after};
    if (weight <= shown) continue;
    shown = weight;
    result.counter = counter;
    result.base = before;
    result.next = after;
    result.ratio = std::isfinite(ratio) ? std::optional(ratio) : std::nullopt;
    result.change = !matters ? Change::unchanged : after > before ? Change::slower : Change::faster;
  }
  if (positive > 0 && matched.all_finished()) pool.add(shifts / positive, {});
  if (!fresh.empty()) result.detail = "newly counted:" + fresh;
  if (!vanished.empty()) {
    result.detail = "no longer counted:" + vanished;
    if (result.change != Change::slower) result.change = Change::missing;
  }
  return true;
}

}  // namespace rainbow::bench
