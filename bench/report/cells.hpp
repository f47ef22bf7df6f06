// Runs pooled into cells, and times pooled into a median that respects time-outs.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bench/results/metric.hpp"

namespace rainbow::bench::report {

using Runs = std::vector<const RunRecord*>;

struct Spread {
  double median = 0;
  double least = 0;
  double most = 0;
};

struct Timing {
  Spread seconds;
  std::size_t finished = 0;
  std::size_t timeouts = 0;
  std::size_t failed = 0;        // in another way, and so left out
  Metric metric = Metric::wall;  // `solver` if any time is the program's own figure

  [[nodiscard]] bool known() const { return finished + timeouts > 0; }
  // A time-out counts as slower than every finished run, so the median is exact only if most runs finished.
  [[nodiscard]] bool exact() const { return finished > timeouts; }
};

// The repetitions of one run on one instance, by one build on one machine.
struct Cell {
  Runs runs;
  Timing timing;
  std::string instance;  // with the way it is read, and its hash, where those tell it from another of that name
  // The solver, method, threads and run settings; and the build, machine, limits and clock where those differ. No two
  // cells of one task have the same instance and configuration.
  Settings configuration;

  [[nodiscard]] const RunRecord& first() const { return *runs.front(); }
  // A finished run if there is one, else a time-out with a value, else the first.
  [[nodiscard]] const RunRecord& representative() const;
  [[nodiscard]] std::map<std::string, std::size_t> failures() const;  // by status
};

// Cells of different builds or programs are always apart. A history leaves those out of their configurations.
enum class Builds { labeled, unlabeled };

// The cells point into `runs`. They are in the natural order of their labels, with b=8 before b=12.
[[nodiscard]] std::vector<Cell> pool_cells(std::span<const RunRecord> runs, Builds builds = Builds::labeled);

// Its `group`, or else its family.
[[nodiscard]] std::string group_of(const RunRecord& run);

[[nodiscard]] Spread spread_of(std::vector<double> values);
// Runs that failed in any way but a time-out say nothing about time, and are left out.
[[nodiscard]] Timing timing_of(const Runs& runs);

// The value, if its witness was verified and nothing refutes it.
[[nodiscard]] std::optional<double> verified_value(const RunRecord& run);

// Such as "dp threads=2 prune=false".
[[nodiscard]] std::string label_of(const Settings& settings);
// The task and those settings that decide its answer, such as "kappa class=split".
[[nodiscard]] std::string question_of(const RunRecord& run);
// Whether a run's setting decides its answer.
[[nodiscard]] bool asks(const std::string& task, const std::string& key);
// Text that sorts as a person would sort `label`.
[[nodiscard]] std::string natural_key(const std::string& label);

}  // namespace rainbow::bench::report
