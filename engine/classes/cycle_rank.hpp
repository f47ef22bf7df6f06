// A bound on the chordal κ of sparse instances, whose holes are too long and too many to list.
//
// Join each color to the vertices that it touches. In a chordal conflict graph every cycle of that incidence graph is a
// sum of cycles that come from triangles and parallel edges, so its cycle rank is at most their number. Deleting a
// color lowers the rank by less than the number of vertices that it shares.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

[[nodiscard]] std::uint32_t cycle_rank_bound(const Packing& packing, const Context& context);

}  // namespace rainbow
