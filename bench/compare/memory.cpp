// Judges cases by peak memory. That varies so little that one run can show a clear rise.
#include <cmath>

#include "bench/compare/cases.hpp"
#include "bench/compare/rank_test.hpp"
#include "bench/results/median.hpp"

namespace rainbow::bench {
namespace {

// The start of a process varies by a good part of this.
constexpr double least_rise_bytes = 1 << 20;

std::vector<double> peaks_of(const CaseRuns& runs) {
  std::vector<double> peaks;
  for (const RunRecord* run : runs) {
    if (run->finished() && run->peak_bytes > 0) peaks.push_back(static_cast<double>(run->peak_bytes));
  }
  return peaks;
}

}  // namespace

void judge_memory(std::span<MatchedCase* const> cases, const CompareOptions& options) {
  const auto matters = [&](double before, double after) {
    return after - before > std::max(least_rise_bytes, before * options.memory_threshold);
  };
  for (MatchedCase* matched : cases) {
    const std::vector<double> base = peaks_of(matched->base);
    const std::vector<double> next = peaks_of(matched->next);
    if (base.empty() || next.empty()) continue;
    ComparedCase& result = matched->result;
    result.base_bytes = sample_median(base);
    result.next_bytes = sample_median(next);
    const bool significant = rank_sum_test(base, next).upper <= options.alpha / static_cast<double>(cases.size());
    if (!matters(std::ranges::max(base), std::ranges::min(next)) &&
        !(significant && matters(*result.base_bytes, *result.next_bytes)))
      continue;
    if (result.change != Change::slower) result.change = Change::more_memory;
    result.detail += std::string(result.detail.empty() ? "" : "; ") + "peak memory +" +
                     std::to_string(std::lround(100 * (*result.next_bytes / *result.base_bytes - 1))) + "%";
  }
}

}  // namespace rainbow::bench
