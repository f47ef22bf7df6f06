// Threads for the short parallel loops of one solve. They are plain ones, since oneTBB does not work in a forked child.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "core/first_failure.hpp"

namespace rainbow {

class Team {
 public:
  // The caller is one of the `threads`.
  explicit Team(unsigned threads);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(helpers_.size()) + 1; }

  // Calls body(task, thread) for each task below `count`, starting them in order.
  void for_each(std::size_t count, const std::function<void(std::size_t, unsigned)>& body);
  // Calls body(begin, end) on ranges that do not depend on the number of threads, and adds what it returns in their
  // order.
  double sum_over_ranges(std::size_t count, const std::function<double(std::size_t, std::size_t)>& body);

  static constexpr std::size_t range_size = 2048;

 private:
  void help(unsigned thread);
  void take_tasks(unsigned thread);

  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable wake_;
  const std::function<void(std::size_t, unsigned)>* body_ = nullptr;
  FirstFailure* failure_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<std::ptrdiff_t> unclaimed_ = 0;  // A positive number also publishes the three fields above.
  std::atomic<std::size_t> unfinished_ = 0;
  std::atomic<unsigned> asleep_ = 0;
  std::atomic<bool> ended_ = false;
};

}  // namespace rainbow
