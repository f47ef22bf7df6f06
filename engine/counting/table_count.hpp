// Counts over a tree decomposition, which includes the block-cut tree of small blocks.
//
// The load tables first run on sizes alone, and leave a circuit of only the partial matchings that lead to a wanted
// size. Long numbers are then computed just for those.
#pragma once

#include <optional>

#include "counting/size_counts.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// For a capacitated packing with weights of 1 and no exact size, whose matchings have at most `greatest` items. Nothing
// if it is too wide. May throw Stopped.
[[nodiscard]] std::optional<SizeCounts> count_by_tables(const Packing& packing, SizeRange wanted, std::int64_t greatest,
                                                        const Context& context);

}  // namespace rainbow
