// Compares two sets of runs case by case; docs/compare.md gives the rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/compare/overall.hpp"
#include "bench/results/metric.hpp"

namespace rainbow::bench {

struct CompareOptions {
  std::string base_name;  // the solver to take from each side; empty takes all
  std::string new_name;
  std::string base_build;  // the build to take from each side, as runs_of_build() takes it; empty takes all
  std::string new_build;
  Metric metric = Metric::solver;
  bool same_file = false;          // Then equal repetitions of different cells ran close together.
  double alpha = 0.05;             // the chance of any false "faster" or "slower" in the whole comparison
  double threshold = 0.05;         // the relative change in time that matters
  double memory_threshold = 0.10;  // and the rise in peak memory
  bool strict = false;             // also fails on a crash or an error, a missing case, and too few repetitions

  bool counters = false;                   // compare the work counters of one-thread runs instead of times
  double tolerance = 0.01;                 // the relative change in a counter that matters
  std::vector<std::string> counter_names;  // empty takes all
};

enum class Change { answer_changed, failed, slower, more_memory, missing, inconclusive, faster, unchanged, added };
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
  bool too_few = false;              // repetitions, for any change to be significant
  std::optional<double> base_bytes;  // the median peak
  std::optional<double> next_bytes;
  std::string detail;
};

struct Comparison {
  std::vector<ComparedCase> cases;
  std::vector<std::string> warnings;
  std::optional<OverallRatio> overall;  // of the cases that finished every run on both sides
  std::vector<std::string> strict_failures;
  bool passed = true;
};

// Throws Error if there is nothing to compare.
[[nodiscard]] Comparison compare_runs(std::vector<RunRecord> base, std::vector<RunRecord> next,
                                      const CompareOptions& options);

// Reads a results database or Google Benchmark's JSON.
[[nodiscard]] std::vector<RunRecord> read_measurements(const std::string& path);

}  // namespace rainbow::bench
