// Maximum weight matching through the block-cut tree: folds blocks into their parents, and searches the remainder.
//
// Folding a large block takes several searches and shows nothing until it is done. Leaving it joined to its parent
// takes one search, whose work may be the product of theirs. So while large blocks are left, both go on by turns, and
// the price of folding decides their shares.
#pragma once

#include "model/outcome.hpp"
#include "search/techniques.hpp"

namespace rainbow {

struct BlocksOutcome {
  Outcome outcome;  // Its items are edges.
  std::uint32_t blocks = 0;
};

// With `always_fold`, the joined search gets only the little that keeps the answer good at a limit. Reports progress to
// the context. Throws Stopped if a limit comes before the blocks are known.
[[nodiscard]] BlocksOutcome solve_by_blocks(const Instance& instance, bool always_fold, const Techniques& techniques,
                                            const Context& context);

}  // namespace rainbow
