// The clock of a machine with unlimited cores, for measuring a run's critical path on one thread.
//
// Before a task that could have run beside others, the clock is set back to when the task was ready. After the last of
// them it is set to the latest end. Tasks within tasks then need no further care.
#pragma once

#include <algorithm>

#include "core/tally.hpp"

namespace rainbow {

class CriticalPath {
 public:
  [[nodiscard]] double work() const { return stopwatch_.seconds(); }
  [[nodiscard]] double now() const { return work() - saved_; }
  void set(double time) { saved_ = work() - time; }

 private:
  Stopwatch stopwatch_;
  double saved_ = 0;
};

// The tasks of one parallel part. Without a clock it does nothing.
class ParallelPart {
 public:
  explicit ParallelPart(CriticalPath* clock)
      : clock_(clock), start_(clock != nullptr ? clock->now() : 0), end_(start_) {}
  ParallelPart(const ParallelPart&) = delete;
  ParallelPart& operator=(const ParallelPart&) = delete;
  ~ParallelPart() {
    if (clock_ != nullptr) clock_->set(std::max(end_, clock_->now()));
  }

  // Runs a task that was ready at `ready`, or at the start of the part if that is later. Returns when it ended.
  template <class Task>
  double run(double ready, const Task& task) {
    if (clock_ != nullptr) clock_->set(std::max(ready, start_));
    task();
    if (clock_ == nullptr) return 0;
    const double ended = clock_->now();
    end_ = std::max(end_, ended);
    return ended;
  }

 private:
  CriticalPath* clock_;
  double start_;
  double end_;
};

}  // namespace rainbow
