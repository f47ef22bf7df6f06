// Renumbers a packing so that items that conflict lie close in memory.
//
// Files come in any order. Once a packing outgrows the cache, each step from an item to a neighbor would otherwise be a
// miss, and the time would grow far faster than the size.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

// The items breadth first, color by color, with their rows numbered afresh. Origins are positions in `packing`.
[[nodiscard]] Packing in_breadth_first_order(const Packing& packing, const Context& context);

}  // namespace rainbow
