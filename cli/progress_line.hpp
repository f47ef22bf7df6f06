// One line on standard error that shows a long run is alive. It does nothing unless that is a terminal.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>

#include "bench/sweep/thread_group.hpp"
#include "rainbow/limits.hpp"

namespace rainbow::cli {

// Shown while it exists, and erased afterwards.
class ProgressLine {
 public:
  // The time on the line counts from `start`.
  ProgressLine(std::string activity, std::chrono::steady_clock::time_point start);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  // A callback for Limits::on_progress, whose numbers are scaled by 10^decimals. Empty without a terminal.
  [[nodiscard]] std::function<void(const Progress&)> listener(int decimals = 0);
  // Shows other figures, such as "bound 12.5".
  void show(const std::string& figures);

 private:
  void draw_until_done();

  std::string activity_;
  std::chrono::steady_clock::time_point start_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::string figures_;
  bool done_ = false;
  ThreadGroup painter_;
};

}  // namespace rainbow::cli
