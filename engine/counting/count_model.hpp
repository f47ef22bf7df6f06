// Counts the solutions of a model: finds the size, counts each component, and multiplies.
#pragma once

#include <functional>
#include <optional>

#include "counting/count_goal.hpp"

namespace rainbow {

struct CountRequest {
  std::optional<std::uint32_t> size = {};
  bool greatest = false;                               // Without either, every solution counts.
  std::function<void(const ItemList&)> listener = {};  // If set, the solutions are listed one by one.
  CountTechniques techniques = {};
};

struct Counted {
  bool complete = false;  // Else the count is a lower bound.
  std::uint32_t size = 0;
  std::optional<std::uint32_t> size_bound = {};  // while the size is not proved to be the greatest
  Natural count = {};
};

// Weights are ignored. Does not throw at a limit.
[[nodiscard]] Counted count_solutions(Model model, const CountRequest& request, const Context& context);

}  // namespace rainbow
