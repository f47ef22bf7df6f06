#include "matching/blocks/folding.hpp"

#include "core/backwards.hpp"
#include "matching/problem_model.hpp"

namespace rainbow {

Folding::Folding(const Instance& instance, const BlockTree& tree, const Context& context)
    : instance_(instance),
      tree_(tree),
      weights_(instance.edge_count()),
      choices_(instance.color_count()),
      detours_of_(tree.size()) {
  constexpr std::size_t grain = 1 << 18;  // about a huge page
  context.for_ranges(weights_.size(), grain, [&](std::size_t first, std::size_t end) {
    std::copy_n(instance.weights().data() + first, end - first, weights_.data() + first);
  });
  context.for_ranges(choices_.size(), grain, [&](std::size_t first, std::size_t end) {
    std::fill(choices_.data() + first, choices_.data() + end, unfolded);
  });
}

Model Folding::remainder(const Context& context) const {
  const auto start = instance_.color_start();
  ItemList edges;
  for (std::uint32_t color = 0; color < choices_.size(); ++color) {
    context.check_at(color);
    if (choices_[color] != unfolded) continue;
    for (std::uint32_t edge = start[color]; edge < start[color + 1]; ++edge) {
      if (weights_[edge] > 0) edges.push_back(edge);
    }
  }
  return model_of_edges(instance_, edges, weights_, context);
}

Weight Folding::simple_bound() const {
  Weight bound = total_;
  for (std::uint32_t color = 0; color < choices_.size(); ++color)
    bound += choices_[color] == unfolded ? heaviest_in_color(instance_, weights_, color) : 0;
  return bound;
}

ItemList Folding::unfold(Choices choices, const ItemList& edges) const {
  // The remainder's own choices are kept apart until the end, so that blocks folded since can still be told.
  std::vector<bool> in_remainder(edges.empty() ? 0 : instance_.edge_count());
  for (const std::uint32_t edge : edges) in_remainder[edge] = true;
  for (const std::uint32_t block : backwards(tree_.order())) {
    const auto [list, first, end] = detours_of_[block];
    if (first == end) continue;
    const std::uint32_t parent_edge = choices[index(tree_.parent_color(block))];
    for (const Detour& detour : std::span(*list).subspan(first, end - first)) {
      const bool taken = parent_edge == unfolded ? !edges.empty() && in_remainder[detour.parent_edge]
                                                 : detour.parent_edge == parent_edge;
      if (taken && choices[detour.color] != unfolded) choices[detour.color] = detour.edge;
    }
  }
  for (const std::uint32_t edge : edges) choices[index(instance_.edges()[edge].color)] = edge;
  ItemList matching;
  std::ranges::copy_if(choices, std::back_inserter(matching),
                       [](std::uint32_t choice) { return choice != none && choice != unfolded; });
  return matching;
}

Ledger::Ledger(Folding& folding) : folding_(folding) {
  const std::lock_guard lock(folding.lists_mutex_);
  detours_ = &folding.detour_lists_.emplace_back();
}

Outcome& Ledger::open(std::uint32_t block, const Packing& packing) {
  block_ = block;
  packing_ = &packing;
  first_detour_ = static_cast<std::uint32_t>(detours_->size());
  kept_ = 0;
  losses_.clear();
  base_edges_.clear();
  base_.value = 0;
  base_.bound = max_total_weight;
  base_.items.clear();
  return base_;
}

bool Ledger::matters(const Item& parent_edge) const {
  assert(base_.value == base_.bound);
  return folding_.instance_.weights()[parent_edge.origin] > 0 &&
         std::ranges::any_of(base_.items, [&](std::uint32_t item) { return parent_edge.meets((*packing_)[item]); });
}

Outcome& Ledger::start_around(const Item& parent_edge) {
  const auto compatible = [&](std::uint32_t item) { return !parent_edge.meets((*packing_)[item]); };
  Outcome& around = around_[kept_];
  around.value = 0;
  around.items.clear();
  around.bound = base_.value;
  // A loss of the edge's whole weight rules it out, and the exact figure no longer matters.
  around.cutoff = base_.value - folding_.instance_.weights()[parent_edge.origin];
  for (std::size_t i = 0; i <= kept_ && around.value < base_.value; ++i) {
    const ItemList& items = i == 0 ? base_.items : around_[i - 1].items;
    Weight value = 0;
    for (const std::uint32_t item : items) value += compatible(item) ? (*packing_)[item].weight : 0;
    if (value <= around.value) continue;
    around.value = value;
    around.items.clear();
    std::ranges::copy_if(items, std::back_inserter(around.items), compatible);
  }
  if (kept_ + 1 < around_.size()) ++kept_;
  return around;
}

void Ledger::choose_by_color(const Outcome& outcome, std::vector<std::uint32_t>& edges) const {
  edges.assign(folding_.tree_.own_colors(block_).size(), none);
  for (const std::uint32_t item : outcome.items) edges[(*packing_)[item].color_row() - 1] = (*packing_)[item].origin;
}

void Ledger::rule_out(std::uint32_t parent_edge) {
  losses_.emplace_back(parent_edge, folding_.instance_.weights()[parent_edge]);
}

void Ledger::charge(std::uint32_t parent_edge, const Outcome& around) {
  const Weight loss = base_.value - around.value;
  assert(loss >= 0);
  if (loss >= folding_.instance_.weights()[parent_edge]) return rule_out(parent_edge);
  losses_.emplace_back(parent_edge, loss);
  if (base_edges_.empty()) choose_by_color(base_, base_edges_);
  choose_by_color(around, other_edges_);
  const auto own = folding_.tree_.own_colors(block_);
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (other_edges_[i] != base_edges_[i]) detours_->push_back({parent_edge, index(own[i]), other_edges_[i]});
  }
}

void Ledger::commit() {
  assert(base_.value == base_.bound);
  const auto own = folding_.tree_.own_colors(block_);
  for (const ColorId color : own) folding_.choices_[index(color)] = none;
  for (const std::uint32_t item : base_.items)
    folding_.choices_[index(own[(*packing_)[item].color_row() - 1])] = (*packing_)[item].origin;
  for (const auto& [edge, loss] : losses_)
    std::atomic_ref(folding_.weights_[edge]).fetch_sub(loss, std::memory_order_relaxed);
  folding_.detours_of_[block_] = {detours_, first_detour_, static_cast<std::uint32_t>(detours_->size())};
  total_ += base_.value;
  if (!folding_.notes_blocks()) return;
  Folding::Noted noted{losses_, base_.value};
  for (const Item& item : packing_->items) noted.edges.emplace_back(item.origin, item.weight);
  const std::lock_guard lock(folding_.lists_mutex_);
  folding_.notes_->push_back(std::move(noted));
}

}  // namespace rainbow
