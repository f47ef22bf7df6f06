// Holds the runs of one problem against each other.
//
// A record of a task with witnesses has a value only if its witness was verified. So when two runs disagree, the fault
// is always with the one whose bound the other's value passes.
#pragma once

#include <span>

#include "bench/sweep/tasks.hpp"

namespace rainbow::bench {

// Counters of a record that say how its value compares with another.
inline constexpr const char* rounding_counter = "rounding_error";
inline constexpr const char* size_counter = "matching_size";  // only with size = "max"

// A long double tells apart any two of the engine's 64-bit totals.
[[nodiscard]] long double figure(const std::string& text);
// For the task of that run.
[[nodiscard]] bool improves_on(const RunRecord& run, const std::string& value, const std::string& other);
// The problem that a run answers, whatever the method.
[[nodiscard]] std::string problem_key(const RunRecord& record, const SweepTask& task);

// Marks as wrong each run whose bound or infeasibility a verified witness refutes, and the counts that contradict each
// other. Returns copies of those.
[[nodiscard]] std::vector<RunRecord> cross_check(std::span<RunRecord> runs);

}  // namespace rainbow::bench
