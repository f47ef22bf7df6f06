// Level 1 of theta, with a variable for each pair of items that conflict, of which there are mostly far fewer than of
// the moments. With s the square roots of the weights, Lovász's ϑ is both of these:
//
//   the greatest s·Xs over semidefinite X with trace 1 that are zero at every conflict;
//   the least t for which Z = tI + Y - ssᵀ is semidefinite, with Y zero except at conflicts.
//
// Both have obvious interior points. So this interior-point method is feasible throughout, and each t is a bound.
#pragma once

#include "relaxation/semidefinite/solving.hpp"

namespace rainbow {

// At least the number of conflicts, without listing them.
[[nodiscard]] double conflict_count(const Packing& packing);

[[nodiscard]] double conflict_side_bytes(double items, double conflicts);

[[nodiscard]] Estimate solve_on_conflict_side(const Packing& packing, const Goal& goal, const Solvers& solvers);

}  // namespace rainbow
