// Counts over a tree decomposition, which includes the block-cut tree of small blocks.
//
// The load tables first run on sizes alone, and leave a circuit of only the partial matchings that lead to a wanted
// size. Long numbers are then computed just for those.
#pragma once

#include <optional>

#include "counting/size_counts.hpp"
#include "model/model.hpp"

namespace rainbow {

// For a model whose weights are all 1 or all 0, and stand for sizes. No solution may weigh more than `greatest`.
// Nothing if it is too wide. May throw Stopped.
[[nodiscard]] std::optional<SizeCounts> count_by_tables(const Model& model, SizeRange wanted, std::int64_t greatest,
                                                        const Context& context);

}  // namespace rainbow
