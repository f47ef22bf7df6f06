// Zero-half cuts: half the sum of some rows whose limits add up to an odd number, rounded down.
//
// They include the odd-set inequalities of ordinary matching and the odd cycles and triangles of the conflict graph.
// Shortest odd cycles give sparse ones, and elimination modulo 2 finds those that no cycle does. In a capacitated
// packing no row need say that an item is taken at most once, so that inequality joins the sum where it helps.
#pragma once

#include "core/steps.hpp"
#include "lp/cut.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// At most `most` cuts that the values violate, the deepest first. `cuts` are those that the LP has already. Adds its
// work to `spent`.
[[nodiscard]] std::vector<Cut> separate_zero_half(const Packing& packing, const RowIndex& rows,
                                                  std::span<const Cut> cuts, std::span<const double> values,
                                                  std::size_t most, std::uint64_t seed, const Context& context,
                                                  Work& spent);

}  // namespace rainbow
