// Cuts a packing into overlapping pieces, each with matrices of its own, without changing the value of a relaxation.
//
// Two pieces may overlap in items of one row. At most one of those is chosen, so solutions of the two pieces that agree
// on them can be joined: make the pieces independent once it is given which one that is. The matrices of the joint
// solution are then sums of products of semidefinite ones. This covers the blocks of Γ, and much else.
//
// Level 1 of theta only asks that a partly given matrix can be completed, so there the pieces may be the bags of any
// tree decomposition of the conflict graph (Grone, Johnson, Sá and Wolkowicz).
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

// The items of each piece, ascending. Every row lies within one. With `any_overlap`, for level 1 of theta, pieces are
// kept apart wherever two matrices are cheaper than one.
[[nodiscard]] std::vector<ItemList> pieces_of(const Packing& packing, bool any_overlap, const Context& context);

}  // namespace rainbow
