// The matchings that a relaxation is held against.
//
// The searches are on one thread and their effort is counted, so that the matchings, and with them every digit of a
// result, are the same on any number of threads.
#pragma once

#include "core/steps.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// The best that `effort` finds. It is lowered by what was spent. Throws Stopped at a limit.
[[nodiscard]] ItemList good_matching(const Packing& packing, Work& effort, const Context& context);

// `matching` and a varied sample of those that weigh the same.
[[nodiscard]] std::vector<ItemList> tied_matchings(const Packing& packing, const ItemList& matching, Work effort,
                                                   const Context& context);

}  // namespace rainbow
