// The loops that build an instance: parallel for a large one, and without starting a thread for a small one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "core/context.hpp"

namespace rainbow {

class BuildTasks {
 public:
  BuildTasks(const Context& context, std::size_t rows) : context_(&context), parallel_(rows >= parallel_rows) {}

  [[nodiscard]] const Context& context() const { return *context_; }

  // Calls body(0), ..., body(count - 1), and polls the limits before each.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
    const auto polled = [&](std::size_t task) {
      context_->check();
      body(task);
    };
    if (parallel_) {
      context_->for_each(count, polled);
    } else {
      for (std::size_t task = 0; task < count; ++task) polled(task);
    }
  }

  // Cuts the numbers below `count` into ranges, and calls body(range, begin, end) for each.
  void for_ranges(std::size_t count, const std::function<void(std::size_t, std::size_t, std::size_t)>& body) const {
    const std::size_t size = range_size(count);
    for_each(range_count(count),
             [&](std::size_t range) { body(range, range * size, std::min(count, (range + 1) * size)); });
  }
  [[nodiscard]] static std::size_t range_count(std::size_t count) {
    return (count + range_size(count) - 1) / range_size(count);
  }

 private:
  static constexpr std::size_t parallel_rows = 40'000;

  static std::size_t range_size(std::size_t count) { return std::clamp<std::size_t>(count / 256, 1U << 14, 1U << 20); }

  const Context* context_;
  bool parallel_;
};

}  // namespace rainbow
