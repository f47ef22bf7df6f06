// Zero-half cuts: half the sum of some constraints whose limits add up to an odd number, rounded down.
//
// They include the odd-set inequalities of ordinary matching and the odd cycles and triangles of the conflict graph.
// Shortest odd cycles give sparse ones, and elimination modulo 2 finds those that no cycle does. A row joins a sum with
// the limit that it is nearer to. Unless the model is unit, no row need say that an item is taken at most once, so that
// inequality joins the sum where it helps.
#pragma once

#include <span>
#include <vector>

#include "cuts/separation.hpp"

namespace rainbow {

// Adds the cuts that the point violates.
void separate_zero_half(Separation& separation);

// The cut from these constraints. `values` decide which items are rounded up, and may be empty for none. `counts` is by
// item, and all zero before and after.
[[nodiscard]] Cut halve(const Model& model, const RowIndex& rows, const CutPool& pool, std::vector<Cut::Side> summed,
                        std::span<const double> values, std::vector<std::int32_t>& counts);

}  // namespace rainbow
