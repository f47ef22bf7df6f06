// Which rows of a table lie under which limits, from both sides, for finding its blocks.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

struct TableIncidence {
  TableIncidence(const Instance& table, const Context& context)
      : packing(packing_of(table, context)), items(packing, context) {}

  Packing packing;
  RowIndex items;
};

// A graph with the table's colors and the same color-intersection graph: each limit is a vertex, with a loop of each
// color that has a row under it. It has no labels and no weights, and so serves only BlockSearch.
[[nodiscard]] Instance loops_at_limits(const Instance& table, const Packing& packing, const Context& context);

}  // namespace rainbow
