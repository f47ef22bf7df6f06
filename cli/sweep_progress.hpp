// How far a sweep has come, on standard error: one line that is redrawn on a terminal, and a line now and then in a
// log.
#pragma once

#include <chrono>
#include <span>
#include <string>
#include <vector>

#include "bench/sweep/plan.hpp"

namespace rainbow::cli {

class SweepProgress {
 public:
  SweepProgress(std::span<const bench::PlannedRun> pending);
  SweepProgress(const SweepProgress&) = delete;
  SweepProgress& operator=(const SweepProgress&) = delete;
  ~SweepProgress() { erase(); }

  void count(const bench::RunRecord& record);

 private:
  struct Cell {
    std::uint32_t left = 0;
    double seconds = -1;  // of its last run
  };

  void erase() const;

  std::map<std::string, Cell> cells_;
  std::size_t total_;
  std::size_t done_ = 0;
  std::size_t unmeasured_;    // the runs left of cells that have not run yet
  double measured_left_ = 0;  // the seconds that the other runs should take
  double spent_ = 0;
  double next_line_ = 0;
  std::size_t failures_shown_ = 0;
  bool terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace rainbow::cli
