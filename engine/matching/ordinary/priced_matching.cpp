#include "matching/ordinary/priced_matching.hpp"

#include <algorithm>
#include <cassert>

namespace rainbow {
namespace {

// The best price of a row is seldom a whole weight, and the errors of many rows add up, so prices need finer units.
Weight fineness_for(const OrdinaryView& view) {
  constexpr Weight finest = 1 << 12;
  return std::min(finest, greatest_ordinary_weight / std::ranges::max(view.edges, {}, &OrdinaryEdge::weight).weight);
}

std::vector<OrdinaryEdge> in_fine_units(std::vector<OrdinaryEdge> edges, Weight fineness) {
  for (OrdinaryEdge& edge : edges) edge.weight *= fineness;
  return edges;
}

}  // namespace

PricedMatching::PricedMatching(const Packing& packing, OrdinaryView view, const Context& context)
    : packing_(packing),
      side_constraints_(view.side_constraints),
      fineness_(fineness_for(view)),
      matcher_(view.vertices, in_fine_units(std::move(view.edges), fineness_), context),
      priced_weights_(packing.size()) {
  for (const ItemList& row : side_constraints_) side_items_.insert(side_items_.end(), row.begin(), row.end());
}

Work PricedMatching::solve(const SideTerms& terms) {
  constexpr Work work_of_a_side_item = 20;
  doubled_total_ = 0;
  for (const std::uint32_t item : side_items_) priced_weights_[item] = packing_[item].weight * fineness_;
  for (std::size_t row = 0; row < side_constraints_.size(); ++row) {
    assert(terms.prices[row] >= 0);
    doubled_total_ += __int128_t{2} * terms.prices[row];
    for (const std::uint32_t item : side_constraints_[row])
      priced_weights_[item] = std::max<Weight>(0, priced_weights_[item] - terms.prices[row]);
  }
  for (const std::uint32_t item : terms.barred) priced_weights_[item] = 0;
  for (const std::uint32_t item : side_items_) matcher_.set_weight(item, priced_weights_[item]);

  const Work work = matcher_.solve();
  doubled_total_ += matcher_.doubled_bound();
  matching_ = matcher_.matching();
  taken_.assign(packing_.size(), false);
  for (const std::uint32_t item : matching_) taken_[item] = true;
  // An edge without weight is in the matching only by chance.
  for (const std::uint32_t item : side_items_) taken_[item] = taken_[item] && priced_weights_[item] > 0;
  std::erase_if(matching_, [&](std::uint32_t item) { return !taken_[item]; });
  return work + work_of_a_side_item * std::ssize(side_items_);
}

Weight PricedMatching::bound() const {
  return static_cast<Weight>(std::min<__int128_t>(fine_bound() / fineness_, max_total_weight));
}

ItemList PricedMatching::taken_from(std::size_t side_constraint) const {
  ItemList items;
  std::ranges::copy_if(side_constraints_[side_constraint], std::back_inserter(items),
                       [&](std::uint32_t item) { return taken_[item]; });
  return items;
}

ItemList PricedMatching::feasible_part() const {
  UsedRows used(packing_);
  ItemList items;
  for (const std::uint32_t item : matching_) {
    if (used.take_if_free(packing_[item])) items.push_back(item);
  }
  return items;
}

ItemList PricedMatching::usable_items(Weight target) const {
  const __int128_t room = doubled_total_ - __int128_t{2} * target * fineness_;
  const std::vector<Weight> slacks = matcher_.doubled_slacks();
  ItemList items;
  for (std::uint32_t item = 0; item < packing_.size(); ++item) {
    if (slacks[item] <= room) items.push_back(item);
  }
  return items;
}

}  // namespace rainbow
