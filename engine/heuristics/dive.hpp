// Finds a solution by rounding a relaxation's point a few items at a time, and solving the relaxation again in between.
#pragma once

#include "core/random.hpp"
#include "relax/relaxation.hpp"

namespace rainbow {

// One step of a dive, from a propagated domain and a point with its open items. False if the dive cannot beat
// `to_beat`. Otherwise it ends when no item is open, and the taken ones are then a solution. May throw Stopped.
[[nodiscard]] bool dive_deeper(Relaxation& relaxation, Domain& domain, Iterate& point, Weight to_beat, Random& random);

}  // namespace rainbow
