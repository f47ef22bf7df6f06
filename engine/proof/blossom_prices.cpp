#include "proof/blossom_prices.hpp"

#include "matching/ordinary/side_search.hpp"
#include "proof/rounding.hpp"

namespace rainbow {
namespace {

// With more of the items in three binding rows, or with few items, the LP and its cuts do as well.
constexpr double greatest_share_in_three_rows = 0.2;
constexpr std::uint32_t least_items_with_side_constraints = 200;

}  // namespace

std::optional<Prices> price_as_ordinary_graph(Frame& frame, Weight aim, Sum& sum, const Context& context) {
  if (frame.packing.capacitated()) return std::nullopt;
  const Packing packing = with_new_weights(frame.packing, std::identity());
  const double share = packing.size() >= least_items_with_side_constraints ? greatest_share_in_three_rows : 0;
  const std::optional<OrdinaryView> view = ordinary_view_of(packing, share, context);
  if (!view || packing.size() == 0) return std::nullopt;

  PricedMatching ordinary(packing, *view, context);
  SideTerms terms;
  Outcome outcome{0, max_total_weight, {}, aim};
  for (Steps steps = price_side_constraints(ordinary, terms, context, outcome); !steps.ended();) steps.advance(context);
  context.check();

  // The matcher's duals are doubled.
  Prices prices(frame, {}, Exact{2} * ordinary.fineness());
  for (std::size_t side = 0; side < terms.prices.size(); ++side)
    prices.by_constraint[view->rows_set_aside[side]] = Exact{2} * terms.prices[side];
  const BlossomForest& forest = ordinary.forest();
  for (std::uint32_t vertex = 0; vertex < view->vertices; ++vertex) {
    if (const std::uint32_t row = view->vertex_rows[vertex]; row != no_row)
      prices.by_constraint[row] = forest.dual(vertex);
  }
  sum.clear();
  forest.for_each_priced_blossom([&](std::uint32_t blossom, Weight dual) {
    context.check();
    forest.for_each_vertex(blossom,
                           [&](std::uint32_t vertex) { sum.add(frame.constraints[view->vertex_rows[vertex]], 1); });
    frame.constraints.push_back(divide_and_round(sum, 2));
    prices.by_constraint.push_back(dual);
  });

  frame.first_duals = prices.as_duals();
  frame.first_values.assign(frame.packing.size(), 0);
  for (const std::uint32_t item : ordinary.feasible_part()) frame.first_values[packing[item].origin] = 1;
  return prices;
}

}  // namespace rainbow
