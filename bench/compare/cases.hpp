// Matching the runs of two sides into cases, and judging a case by its times or its counters.
#pragma once

#include <span>

#include "bench/compare/compare.hpp"

namespace rainbow::bench {

using CaseRuns = std::vector<const RunRecord*>;

struct MatchedCase {
  CaseRuns base;  // either may be empty
  CaseRuns next;
  ComparedCase result;

  [[nodiscard]] bool all_finished() const;
};

// In the order of their first runs, with labels. Throws Error on a name that no run has.
[[nodiscard]] std::vector<MatchedCase> match_cases(const std::vector<RunRecord>& base,
                                                   const std::vector<RunRecord>& next, const CompareOptions& options);

// All cases at once, since the correction depends on them all. Each needs a finished run on both sides.
void judge_times(std::span<MatchedCase* const> cases, const CompareOptions& options, Comparison& comparison);
// After the times, whose verdict it may overrule.
void judge_memory(std::span<MatchedCase* const> cases, const CompareOptions& options);
// Returns whether the case has any counter to compare.
bool judge_counters(MatchedCase& matched, const CompareOptions& options, RatioPool& pool);

}  // namespace rainbow::bench
