// What unasked rounding has taken from the weights of an instance, in units of its Weight. Costs count as negative.
#pragma once

#include "rainbow/problem.hpp"

namespace rainbow {

// The exact weight less the one that is held: within a half, unless it is a loss that was cut down.
[[nodiscard]] long double rounding_loss(const Instance& instance, EdgeId edge, bool costs);

// No matching of the problem is better than its held weights say by more than this. Zero for exact weights.
[[nodiscard]] long double most_rounding_loss(const Instance& instance, const Problem& problem);

}  // namespace rainbow
