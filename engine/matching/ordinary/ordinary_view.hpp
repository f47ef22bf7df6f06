// A packing seen as an ordinary graph and a few rows on the side.
//
// An item that lies in at most two binding rows is an edge between them. Any other has one of its rows set aside. With
// a price on each side constraint, a heaviest ordinary matching gives a bound that has every odd set in it. If there is
// no side row, that matching is the optimum.
#pragma once

#include <optional>

#include "matching/ordinary/weighted_graph.hpp"
#include "structure/packing.hpp"

namespace rainbow {

struct OrdinaryView {
  std::uint32_t vertices = 0;
  std::vector<OrdinaryEdge> edges;  // by item
  std::vector<ItemList> side_constraints;
  // The packing's rows, by vertex and by side constraint. A loose end of an edge has no_row.
  std::vector<std::uint32_t> vertex_rows = {};
  std::vector<std::uint32_t> rows_set_aside = {};
};

// Nothing if more than that share of the items lie in three binding rows, or a weight is above greatest_plain_weight.
[[nodiscard]] std::optional<OrdinaryView> ordinary_view_of(const Packing& packing, double greatest_share,
                                                           const Context& context);

}  // namespace rainbow
