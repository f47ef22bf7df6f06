// The vertices of a polytope of rank inequalities, by the double description method in exact integers.
//
// The polytope is the slice t = 1 of a cone in (t, x). The cone starts as the positive orthant, whose extreme rays are
// the unit vectors. Each inequality keeps the rays that meet it, and adds one wherever it cuts the face between two
// adjacent rays.
#pragma once

#include <span>

#include "core/bits.hpp"
#include "core/context.hpp"

namespace rainbow {

// With Hadamard's bound on the minors of a 0-1 matrix, no number in this dimension leaves 64 bits.
inline constexpr std::uint32_t max_polytope_dimension = 18;

// At most `limit` of the items.
struct RankInequality {
  Bits<1> items;
  std::uint32_t limit;
};

// Of the points x ≥ 0 that meet the inequalities, in which every coordinate must occur. Throws Stopped at a limit.
[[nodiscard]] bool has_whole_vertices(std::span<const RankInequality> inequalities, std::uint32_t dimension,
                                      const Context& context);

}  // namespace rainbow
