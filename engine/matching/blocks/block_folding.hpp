// Maximum weight matching block by block, up the block-cut tree and in parallel.
//
// Let R be the edges of a block's own colors, at their current weights. The block adds opt(R) to the total, and each
// edge e of its parent color loses opt(R) - opt(R without the edges that touch e). At most one edge of that color is
// chosen, so the losses from all its blocks add up exactly. A pass back down picks each block's matching.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

struct Folded {
  Outcome outcome;
  std::uint32_t blocks = 0;
};

// The items of the result are edges. After a limit, the colors that no block got to have none. Throws Stopped if a
// limit comes before the blocks are known.
[[nodiscard]] Folded solve_by_blocks(const Instance& instance, const Techniques& techniques, const Budget& budget);

}  // namespace rainbow
