// A bound on the chordal κ of instances with many more colors than vertices.
//
// Take one edge of each color. Those of the kept colors induce a line graph, which is chordal only if they form no
// cycle but triangles. Without the lightest side of each triangle they are a forest, so they are at most 3/2 of the
// heaviest spanning forest, where a pair of vertices weighs as much as it has edges.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

// Every item must have its color's row.
[[nodiscard]] std::uint32_t cactus_bound(const Packing& packing, const Budget& budget);

}  // namespace rainbow
