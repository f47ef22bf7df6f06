// Compares two sets of runs case by case; docs/compare.md gives the rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

struct CompareOptions {
  std::string base_name;  // the solver to take from each side; empty takes all
  std::string new_name;
  bool interleaved = false;  // equal repetitions of the two sides ran close together
  double alpha = 0.05;       // the chance of any false "faster" or "slower" in the whole comparison
  double threshold = 0.05;   // the relative change in time that matters

  bool counters = false;                   // compare the work counters of one-thread runs instead of times
  double tolerance = 0.01;                 // the relative change in a counter that matters
  std::vector<std::string> counter_names;  // empty takes all
};

enum class Change { answer_changed, failed, slower, missing, inconclusive, faster, unchanged, added };
[[nodiscard]] const char* name(Change change);

struct ComparedCase {
  std::string label;
  Change change = Change::inconclusive;
  std::string counter;         // the one shown, when comparing counters
  std::optional<double> base;  // the median, in seconds or in counts
  std::optional<double> next;
  std::optional<double> ratio;    // of new to base
  std::optional<double> p_value;  // adjusted
  bool paired = false;
  std::string detail;
};

struct Comparison {
  std::vector<ComparedCase> cases;
  std::vector<std::string> warnings;
  bool passed = true;
};

// Throws Error if there is nothing to compare.
[[nodiscard]] Comparison compare_runs(const std::vector<RunRecord>& base, const std::vector<RunRecord>& next,
                                      const CompareOptions& options);

// Reads a results database or Google Benchmark's JSON.
[[nodiscard]] std::vector<RunRecord> read_measurements(const std::string& path);

}  // namespace rainbow::bench
