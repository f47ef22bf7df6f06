// Solutions and bounds in linear time. They never poll, so they are there even after a limit.
#pragma once

#include <span>

#include "model/outcome.hpp"

namespace rainbow {

// The heaviest items that fit, last row by last row, and the better of two simple bounds. It has no solution if that
// choice misses a lower limit.
[[nodiscard]] Outcome quick_outcome(const Model& model);

// A cutoff that rules out no solution.
[[nodiscard]] Weight below_every_solution(Model model);

// Takes what fits, in descending order of a relaxation's values. The result may miss lower limits.
[[nodiscard]] ItemList round_values(const Model& model, std::span<const double> values);

}  // namespace rainbow
