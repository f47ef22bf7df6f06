#include "deletion/hitting/hitting_set.hpp"

#include <algorithm>
#include <numeric>

#include "deletion/hitting/lazy_search.hpp"

namespace rainbow {
namespace {

// Colors are those of the whole packing, which `color_of` gives by item.
Deletion delete_from_part(const Packing& whole, const std::vector<std::uint32_t>& color_of, const ItemList& items,
                          const TargetClass& target, const DeletionGoal& goal, const Budget& budget) {
  std::vector<std::uint32_t> colors;
  for (const std::uint32_t item : items) {
    if (colors.empty() || colors.back() != color_of[item]) colors.push_back(color_of[item]);
  }
  Deletion deletion{colors, 0};
  if (budget.exhausted()) return deletion;
  budget.attempt([&] {
    const Packing part = subpacking(whole, items, budget);
    Oracle oracle(target, budget);
    oracle.assign(part);
    deletion = search_lazily(oracle, goal, budget);
    for (std::uint32_t& color : deletion.colors) color = colors[color];
    for (auto& obstruction : deletion.obstructions) {
      for (std::uint32_t& color : obstruction) color = colors[color];
    }
  });
  return deletion;
}

std::vector<ItemList> independent_parts(const Packing& packing, const TargetClass& target, Effort effort,
                                        const Budget& budget) {
  if (effort == Effort::plain) return {all_items(packing)};
  ItemList relevant = target.relevant_items(packing, budget);
  if (target.locality() == Locality::whole) return {std::move(relevant)};
  const Packing core = subpacking(packing, relevant, budget);
  std::vector<ItemList> parts = components_of(core, budget);
  for (ItemList& items : parts) to_origins(core, items);
  return parts;
}

}  // namespace

Deletion delete_by_hitting_set(const Packing& packing, const TargetClass& target, const DeletionGoal& goal,
                               const Budget& budget) {
  Deletion result;
  std::vector<std::uint32_t> color_of;
  std::vector<std::uint32_t> starts;
  number_colors(packing, color_of, starts);
  result.colors.resize(starts.size() - 1);
  std::iota(result.colors.begin(), result.colors.end(), 0U);
  budget.attempt([&] {
    std::vector<ItemList> parts = independent_parts(packing, target, goal.effort, budget);
    std::erase_if(parts, [](const ItemList& items) { return items.empty(); });
    Deletion sum;
    const auto add = [&](const Deletion& part) {
      sum.colors.insert(sum.colors.end(), part.colors.begin(), part.colors.end());
      sum.lower_bound += part.lower_bound;
      sum.obstructions.insert(sum.obstructions.end(), part.obstructions.begin(), part.obstructions.end());
    };
    if (!parts.empty()) {
      // The largest goes last, when the others have told what is left for it.
      std::swap(*std::ranges::max_element(parts, {}, &ItemList::size), parts.back());
      DeletionGoal last{goal.effort, goal.techniques, {}, {}, goal.list_obstructions};
      std::vector<Deletion> others(parts.size() - 1);
      budget.for_each(others.size(), [&](std::size_t i) {
        others[i] = delete_from_part(packing, color_of, parts[i], target, last, budget);
      });
      for (const Deletion& part : others) add(part);
      const auto spent = static_cast<std::uint32_t>(sum.colors.size());

      if (goal.at_most) last.at_most = *goal.at_most - std::min(*goal.at_most, spent);
      if (goal.report)
        last.report = [&](std::uint32_t size, std::uint32_t bound) {
          goal.report(spent + size, sum.lower_bound + bound);
        };
      add(delete_from_part(packing, color_of, parts.back(), target, last, budget));
    }
    std::ranges::sort(sum.colors);
    result = std::move(sum);
  });
  return result;
}

}  // namespace rainbow
