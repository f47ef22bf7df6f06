// The best solution that any thread of a search has found. Reading its value takes no lock.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

namespace rainbow {

// `Better` orders values: std::greater for a matching, std::less for a deletion set.
template <class Better>
class Incumbent {
 public:
  // Only solutions better than `threshold` are kept.
  explicit Incumbent(std::int64_t threshold) : value_(threshold) {}

  // The value to beat.
  [[nodiscard]] std::int64_t value() const { return value_.load(std::memory_order_relaxed); }

  bool offer(std::int64_t value, std::vector<std::uint32_t> solution) {
    const std::lock_guard lock(mutex_);
    if (!Better()(value, value_.load())) return false;
    solution_ = std::move(solution);
    found_ = true;
    value_ = value;
    return true;
  }

  [[nodiscard]] bool found() const { return found_; }
  [[nodiscard]] std::vector<std::uint32_t> solution() const {
    const std::lock_guard lock(mutex_);
    return solution_;
  }

 private:
  alignas(64) std::atomic<std::int64_t> value_;
  std::atomic<bool> found_ = false;
  mutable std::mutex mutex_;
  std::vector<std::uint32_t> solution_;
};

}  // namespace rainbow
