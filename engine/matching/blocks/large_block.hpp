// Folds a block that is too large for the bitset search, by the general search.
//
// The price is a search for each parent edge that touches the block's optimum. But a parent edge that touches no other
// block is private: the rest of the instance cannot tell two of them apart, so one search finds the only one to keep.
#pragma once

#include "core/steps.hpp"
#include "matching/blocks/folding.hpp"
#include "search/techniques.hpp"
#include "structure/block_view.hpp"

namespace rainbow {

// At most how many searches the loaded block takes.
[[nodiscard]] std::size_t searches_to_fold(const Folding& folding, const BlockView& view);

// The block is folded once the steps end, unless a limit ended them.
[[nodiscard]] Steps fold_large_block(Folding& folding, std::uint32_t block, Techniques techniques,
                                     const Context& context);

}  // namespace rainbow
