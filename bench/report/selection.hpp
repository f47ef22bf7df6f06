// Choosing the runs of a report by their settings.
#pragma once

#include <string>
#include <vector>

#include "bench/results/run_record.hpp"

namespace rainbow::bench::report {

// Keeps the runs that meet every condition. A condition is KEY=A,B or KEY!=A,B, or compares numbers with <, <=, > or
// >=. KEY is a column of the CSV that describes a run, and a setting needs no prefix unless instance and run both have
// it. Throws Error on a condition that is malformed, has an unknown key, or leaves no run.
void select_runs(std::vector<RunRecord>& runs, const std::vector<std::string>& conditions);

}  // namespace rainbow::bench::report
