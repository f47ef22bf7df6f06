// The best solutions that any thread of a search has found. Reading its value takes no lock.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <set>
#include <vector>

namespace rainbow {

// `Better` orders values: std::greater for a weight, std::less for the size of a deletion set.
template <class Better>
class Incumbent {
 public:
  using Solution = std::vector<std::uint32_t>;

  // Only solutions better than `threshold` are kept, and of those the best so many distinct ones.
  explicit Incumbent(std::int64_t threshold, std::size_t most = 1) : value_(threshold), most_(most) {}

  // The value to beat.
  [[nodiscard]] std::int64_t value() const { return value_.load(std::memory_order_relaxed); }

  bool offer(std::int64_t value, Solution solution) {
    if (most_ > 1) std::ranges::sort(solution);
    const std::lock_guard lock(mutex_);
    if (!Better()(value, value_.load()) || !kept_.emplace(value, std::move(solution)).second) return false;
    if (kept_.size() > most_) kept_.erase(std::prev(kept_.end()));
    found_ = true;
    if (kept_.size() == most_) value_ = kept_.rbegin()->first;
    return true;
  }

  [[nodiscard]] bool found() const { return found_; }
  // The best, or an empty one.
  [[nodiscard]] Solution solution() const {
    const std::lock_guard lock(mutex_);
    return kept_.empty() ? Solution() : kept_.begin()->second;
  }
  // The best first.
  [[nodiscard]] std::vector<Solution> solutions() const {
    const std::lock_guard lock(mutex_);
    std::vector<Solution> all;
    all.reserve(kept_.size());
    for (const auto& [value, solution] : kept_) all.push_back(solution);
    return all;
  }

 private:
  alignas(64) std::atomic<std::int64_t> value_;
  std::atomic<bool> found_ = false;
  std::size_t most_;
  mutable std::mutex mutex_;
  std::set<std::pair<std::int64_t, Solution>, Better> kept_;
};

}  // namespace rainbow
