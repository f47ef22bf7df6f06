// Lists the matchings of one size by backtracking over the colors.
//
// Backtracking is fast while it finds matchings, but can be lost for ever where there are none. So after a long
// fruitless stretch the exact solver is asked about it, and either rules it out or shows the way to a matching.
#pragma once

#include <functional>

#include "structure/packing.hpp"

namespace rainbow {

// For a unit packing with three rows for each item. Calls visit() once for each matching, with its items ascending.
// Throws Stopped.
void list_matchings(const Packing& packing, std::uint32_t size, const std::function<void(const ItemList&)>& visit,
                    const Context& context);

}  // namespace rainbow
