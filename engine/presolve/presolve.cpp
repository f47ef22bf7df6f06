#include "presolve/presolve.hpp"

#include <cassert>

#include "core/backwards.hpp"
#include "model/locality.hpp"
#include "model/tuning.hpp"
#include "presolve/rules.hpp"

namespace rainbow {
namespace {

Model component_of(const Presolved& state, const ItemList& items, const Context& context) {
  const Domain& domain = state.domain;
  Model component = submodel(domain.model(), items, context, [&](std::uint32_t row) { return domain.range(row); });
  for (std::uint32_t item = 0; item < component.size(); ++item) {
    component.set_weight(item, state.weights[items[item]]);
    if (state.known.is_known()) component.known[item] = state.known.has(items[item]);
  }
  return component;
}

}  // namespace

Presolved::Presolved(const Model& model, const Context& context)
    : rows(model, context), domain(model, rows), weights(model.size()), known(domain, weights, handed_over) {
  for (std::uint32_t item = 0; item < model.size(); ++item) weights[item] = model.weight(item);
}

Presolve::Presolve(const Model& model, PresolveRules rules, const Context& context) : model_(model) {
  const bool reorder = model.size() >= tuning::least_items_to_reorder && model.is_unit();
  const Model reordered = reorder ? in_breadth_first_order(model, context) : Model();
  Presolved state(reorder ? reordered : model, context);
  apply_rules(state, rules, context);
  const Domain& domain = state.domain;
  context.tally().add(Counter::reduced_edges, domain.trail().size());
  impossible_ = state.impossible;
  assert(!impossible_ || !state.known.is_known());
  if (impossible_) return;

  taken_ = domain.taken();
  simplicial_ = std::move(state.simplicial);
  offset_ = state.handed_over;
  for (const std::uint32_t item : taken_) offset_ += state.weights[item];
  const auto is_open = [&](std::uint32_t item) { return domain.is_open(item); };
  const auto binds = [&](std::uint32_t row) { return domain.binds(row); };
  if (domain.open_count() > 0) {
    for (const ItemList& items : components_of(domain.model(), context, is_open, binds))
      components_.push_back(component_of(state, items, context));
  }
  if (!reorder) return;
  to_origins(reordered, taken_);
  to_origins(reordered, simplicial_);
  for (Model& component : components_) refer_to_origins_of(reordered, component);
}

ItemList Presolve::postsolve(ItemList items) const {
  items.insert(items.end(), taken_.begin(), taken_.end());
  if (simplicial_.empty()) return items;
  RowRoom room(model_, items);
  for (const std::uint32_t item : backwards(simplicial_)) {
    if (room.take_if_fits(item)) items.push_back(item);
  }
  return items;
}

}  // namespace rainbow
