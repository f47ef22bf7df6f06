// The pieces of a connected model that hang from the rest by a single row.
#pragma once

#include <optional>

#include "model/model.hpp"

namespace rainbow {

struct CutRowPiece {
  std::uint32_t row = no_row;  // by which it hangs; never one with a lower limit
  std::uint32_t parent = none;
  ItemList items;  // without those of the pieces that hang from it
};

// Each piece comes after its parent. The first is the root, which has the most items.
using CutRowTree = std::vector<CutRowPiece>;

// Nothing if the root would have more than that share of the items.
[[nodiscard]] std::optional<CutRowTree> cut_row_tree(const Model& model, const RowIndex& rows, double greatest_share,
                                                     const Context& context);

}  // namespace rainbow
