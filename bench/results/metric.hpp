// Which of a run's times stands for it, in reports and comparisons alike.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

inline constexpr std::array metrics = {Metric::solver, Metric::wall, Metric::cpu};

[[nodiscard]] inline const char* name(Metric metric) {
  return metric == Metric::solver ? "solver" : metric == Metric::wall ? "wall" : "cpu";
}

// Such as "wall time".
[[nodiscard]] inline const char* metric_words(Metric metric) {
  return metric == Metric::solver ? "self-timed solve time" : metric == Metric::wall ? "wall time" : "CPU time";
}

inline void choose_metric(std::span<RunRecord> runs, Metric metric) {
  for (RunRecord& run : runs) run.wanted_metric = metric;
}

// The one that was wanted, but wall time where a program does not report the phase "solver".
[[nodiscard]] inline Metric metric_of(const RunRecord& run) {
  return run.wanted_metric == Metric::solver && !run.phase_seconds.contains("solver") ? Metric::wall
                                                                                      : run.wanted_metric;
}

[[nodiscard]] inline double seconds_of(const RunRecord& run) {
  const Metric metric = metric_of(run);
  if (metric == Metric::cpu) return run.cpu_seconds;
  const double seconds = metric == Metric::wall ? run.wall_seconds : run.phase_seconds.at("solver");
  // The time that a run takes to stop is no evidence of work left.
  return run.status == "timeout" && run.time_limit > 0 ? std::min(seconds, run.time_limit) : seconds;
}

}  // namespace rainbow::bench
