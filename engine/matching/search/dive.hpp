// Finds a matching by rounding the LP's point a few items at a time, and solving the LP again in between.
#pragma once

#include "core/random.hpp"
#include "lp/descent.hpp"

namespace rainbow {

// Returns no items as soon as the LP shows that the dive cannot beat `to_beat`. May throw Stopped.
[[nodiscard]] ItemList dive(Descent& descent, const Packing& packing, LpPoint point, Weight to_beat, Random& random);

}  // namespace rainbow
