// Decides whether a conflict graph is h-perfect: whether cliques and odd holes describe its stable set polytope.
//
// Simplicial items and perfect components change nothing, and an odd cycle is h-perfect. For any other component,
// the vertices of the polytope of those inequalities are listed in exact arithmetic, and all must be whole.
#pragma once

#include "rainbow/bound.hpp"
#include "relaxation/polytope.hpp"
#include "structure/packing.hpp"

namespace rainbow {

inline constexpr std::uint32_t max_decided_items = max_polytope_dimension;

// `undecided` if it turns on a component of more than `most_items`. Throws Stopped at a limit.
[[nodiscard]] HPerfection decide_h_perfection(const Packing& packing, std::uint32_t most_items, const Context& context);

}  // namespace rainbow
