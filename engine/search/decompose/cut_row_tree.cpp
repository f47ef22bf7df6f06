#include "search/decompose/cut_row_tree.hpp"

#include <algorithm>
#include <cassert>

namespace rainbow {
namespace {

// Hopcroft and Tarjan's depth-first search, on a graph whose nodes are the items and then the rows.
CutRowTree pieces_from(std::uint32_t root, const Model& model, const RowIndex& rows, const Context& context) {
  struct Visit {
    std::uint32_t parent = none;
    std::uint32_t time = none;
    std::uint32_t earliest = none;  // that its subtree touches
    std::uint32_t next = 0;         // of its neighbors
    std::uint32_t items_below = 0;
    std::uint32_t piece = 0;
  };
  const std::uint32_t items = model.size();
  std::vector<Visit> visits(items + model.row_end);
  std::vector<std::uint32_t> order{root};
  visits[root] = {none, 0, 0, 0, 1};
  for (std::uint32_t node = root, steps = 0; node != none; ++steps) {
    context.check_at(steps);
    Visit& visit = visits[node];
    const auto neighbors = node < items ? model.rows(node) : rows[node - items];
    if (visit.next == neighbors.size()) {
      node = visit.parent;
      if (node == none) break;
      visits[node].earliest = std::min(visits[node].earliest, visit.earliest);
      visits[node].items_below += visit.items_below;
      continue;
    }
    const std::uint32_t other = neighbors[visit.next++] + (node < items ? items : 0);

    visit.earliest = std::min(visit.earliest, visits[other].time);
    if (visits[other].time != none) continue;
    const auto time = static_cast<std::uint32_t>(order.size());
    visits[other] = {node, time, time, 0, other < items ? 1U : 0U};
    order.push_back(node = other);
  }
  assert(visits[root].items_below == items);

  CutRowTree tree(1);
  for (const std::uint32_t node : order) {
    Visit& visit = visits[node];
    if (node != root) visit.piece = visits[visit.parent].piece;
    if (node >= items) continue;
    // A single item is as simple as folding could make it.
    if (node != root && visit.earliest >= visits[visit.parent].time && visit.items_below > 1 &&
        model.range(visit.parent - items).min == 0) {
      tree.push_back({visit.parent - items, visit.piece, {}});
      visit.piece = static_cast<std::uint32_t>(tree.size() - 1);
    }
    tree[visit.piece].items.push_back(node);
  }
  return tree;
}

}  // namespace

std::optional<CutRowTree> cut_row_tree(const Model& model, const RowIndex& rows, double greatest_share,
                                       const Context& context) {
  const CutRowTree trial = pieces_from(0, model, rows, context);
  const ItemList& largest =
      std::ranges::max_element(trial, {}, [](const CutRowPiece& piece) { return piece.items.size(); })->items;
  if (static_cast<double>(largest.size()) > greatest_share * model.size()) return std::nullopt;
  return pieces_from(largest[0], model, rows, context);
}

}  // namespace rainbow
