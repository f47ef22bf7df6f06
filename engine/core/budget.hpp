// The limits of one call while it runs: whether to stop, and the threads to run on.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>

#include "rainbow/limits.hpp"

namespace rainbow {

class Budget {
 public:
  // Starts the clock. Throws Error on a limit that makes no sense.
  explicit Budget(Limits limits = {});
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget();

  // Polls the limits, from any thread, in about 30 ns. Once true, always true.
  [[nodiscard]] bool exhausted() const;
  // Polls, and throws Stopped.
  void check() const {
    if (exhausted()) throw Stopped();
  }
  // Polls on every 4096th value of a loop's counter.
  void check_at(std::uint64_t step) const {
    if (step % 4096 == 4095) check();
  }

  [[nodiscard]] unsigned threads() const { return threads_; }
  // Runs `work` where oneTBB's algorithms use threads() threads. They start at the first call, so small jobs that
  // never come here pay nothing. While it waits, the caller runs no tasks but those of `work`.
  void in_parallel(const std::function<void()>& work) const;
  // Calls body(0), ..., body(count - 1), in parallel if there are threads, and otherwise in that order.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;

  void report(const Progress& progress) const;

 private:
  struct Arena;

  Limits limits_;
  unsigned threads_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  mutable std::atomic<bool> exhausted_ = false;
  mutable std::atomic<std::uint64_t> polls_ = 0;
  mutable std::once_flag arena_started_;
  mutable std::unique_ptr<Arena> arena_;
  mutable std::mutex progress_mutex_;
};

// The cores that this process may use, by its affinity mask and its container's quota.
[[nodiscard]] unsigned available_cores();

}  // namespace rainbow
