// Picks φ-branching for a remainder that only a few small colors keep from being chordal.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

// Otherwise it gives up after about one pass over the items, and leaves `best` alone. May throw Stopped.
void branch_if_near_chordal(const Packing& packing, const Goal& goal, const Budget& budget, Outcome& best);

}  // namespace rainbow
