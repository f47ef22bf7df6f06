// Shrinks large weights by what the LP has already settled, so that its few digits go to what is still open.
//
// A row or cut whose dual is above the bound's slack is filled by every matching that reaches the target. A shift,
// taken off all items of that row, then costs each such matching the same. If it leaves the dual above the slack, the
// matchings that reach the target less all shifts are the same ones as before. An exact row gives up its whole dual.
#pragma once

#include "lp/dual_bound.hpp"
#include "matching/search/search.hpp"

namespace rainbow {

// The items that a matching of weight `target` may have, with shifts if those shrink the weights many times over.
// In a capacitated packing, the items that it must have are taken.
[[nodiscard]] Subproblem subproblem_reaching(Weight target, const Packing& packing, std::span<const Cut> cuts,
                                             const DualBound& bound, const Context& context);

}  // namespace rainbow
