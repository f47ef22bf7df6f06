// Runs the blocks of a block-cut tree from the leaves up, as a oneTBB flow graph.
//
// Tiny blocks are batched, so that a node of the graph is worth its overhead. Small subtrees that lie side by side
// share a batch that waits for nothing; what is above them is cut into connected pieces.
#pragma once

#include <functional>
#include <span>

#include "structure/block_tree.hpp"

namespace rainbow {

// Calls run(blocks) for batches that hold every block once. A block's children come earlier in its own batch, or in a
// batch that has finished. `run` must not throw.
void run_bottom_up(const BlockTree& tree, const Context& context,
                   const std::function<void(std::span<const std::uint32_t>)>& run);

}  // namespace rainbow
