// Finds a matching by rounding the LP's point a few items at a time, and solving the LP again in between.
#pragma once

#include "core/random.hpp"
#include "lp/descent.hpp"

namespace rainbow {

// One step of a dive, which ends when the point has no open item. Its taken items are then the matching; it has none if
// the LP showed that the dive cannot beat `to_beat`. May throw Stopped.
void dive_deeper(Descent& descent, const Packing& packing, LpPoint& point, Weight to_beat, Random& random);

}  // namespace rainbow
