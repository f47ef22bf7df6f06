// A bound on the chordal κ of instances with many more colors than vertices.
//
// Take one edge of each color. Those of the kept colors induce a line graph, which is chordal only if they form no
// cycle but triangles. Without one side of each triangle they are a forest. And of a cluster of triangles that share
// sides, on n vertices, at most (n - 1) / 2 can stay. Parallel edges are counted in layers: the t-th has the pairs of
// vertices with t edges or more.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

// Every item must have its color's row.
[[nodiscard]] std::uint32_t cactus_bound(const Packing& packing, const Context& context);

}  // namespace rainbow
