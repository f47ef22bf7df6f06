// An order for instances shaped like trees: always the row with the fewest neighbors, which then become a clique.
#pragma once

#include "special/width/row_graph.hpp"

namespace rainbow {

struct PartialOrder {
  RowOrder order;
  RowGraph rest;  // with the cliques that the eliminated rows left
};

// Goes on while some row has at most `widest` neighbors.
[[nodiscard]] PartialOrder degree_order(const RowGraph& graph, std::uint32_t widest, const Context& context);

}  // namespace rainbow
