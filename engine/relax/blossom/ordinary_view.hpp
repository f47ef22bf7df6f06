// A unit model seen as an ordinary graph and a few side constraints.
//
// An item that lies in at most two binding rows is an edge between them. Any other has rows set aside until it does.
// With a dual on each side constraint, a heaviest ordinary matching gives a bound that has every odd set in it. If
// there is no side constraint, that matching is the optimum.
#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"
#include "relax/blossom/weighted_graph.hpp"

namespace rainbow {

struct OrdinaryView {
  std::uint32_t vertices = 0;
  std::vector<OrdinaryEdge> edges;  // by item
  std::vector<ItemList> side_constraints;
  // The model's rows, by vertex and by side constraint. A loose end of an edge has no_row.
  std::vector<std::uint32_t> vertex_rows = {};
  std::vector<std::uint32_t> rows_set_aside = {};
};

// Nothing if the model is not unit, more than that share of its items lie in three binding rows or more, or a weight is
// above greatest_ordinary_weight.
[[nodiscard]] std::optional<OrdinaryView> ordinary_view_of(const Model& model, double greatest_share,
                                                           const Context& context);

}  // namespace rainbow
