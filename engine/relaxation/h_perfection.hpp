// Decides whether a conflict graph is h-perfect: whether cliques and odd holes describe its stable set polytope.
//
// Simplicial items and perfect components change nothing, and an odd cycle is h-perfect. For any other component,
// cddlib lists the vertices of the polytope of those inequalities in exact arithmetic, and all must be whole.
#pragma once

#include "rainbow/bound.hpp"
#include "structure/packing.hpp"

namespace rainbow {

inline constexpr std::uint32_t max_decided_items = 18;

// `undecided` if it turns on a component of more than `most_items`. Throws Stopped at a limit, and SolverFailure.
[[nodiscard]] HPerfection decide_h_perfection(const Packing& packing, std::uint32_t most_items, const Budget& budget);

}  // namespace rainbow
