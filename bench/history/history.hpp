// Each case over the builds that ran it, and the builds at which its time, memory, counters or answer changed.
#pragma once

#include <optional>
#include <span>

#include "bench/report/cells.hpp"

namespace rainbow::bench::history {

struct Build {
  std::string label;  // its short commit, or whatever tells it from the others
  std::string hash;
  std::string commit;
  std::string program;
};

// One build's runs of one case.
struct Sample {
  std::size_t build = 0;
  report::Runs runs;
  report::Timing timing;
  std::string outcome;  // its answer, or how it failed
  // These are of the finished runs.
  std::optional<double> peak_bytes;  // the median
  std::map<std::string, double> counters;
};

struct Step {
  std::size_t build = 0;     // the first with the new level
  std::size_t previous = 0;  // the last before it that has a level
  std::string measure;       // "time", "memory", "outcome", or "counter." and a name
  double before = 0;
  double after = 0;
  std::string text;  // such as "+21% (12.10 ms to 14.60 ms)"
};

struct Case {
  std::string label;
  std::vector<Sample> samples;  // in the order of the builds
  std::vector<Step> steps;      // likewise
};

struct History {
  std::vector<Build> builds;  // by the time of their commit, or else of their first run
  std::vector<Case> cases;
  std::vector<std::string> notes;  // what the figures measure, and what they leave out
};

struct Thresholds {
  double time = 0.05;
  double memory = 0.10;
  double counters = 0.01;
};

// It points into `runs`.
[[nodiscard]] History history_of(std::span<const RunRecord> runs, const Thresholds& thresholds);

}  // namespace rainbow::bench::history
