#include "model/known_solution.hpp"

#include <algorithm>

namespace rainbow {
namespace {

ItemList listed(const std::vector<bool>& chosen) {
  ItemList items;
  for (std::uint32_t item = 0; item < chosen.size(); ++item) {
    if (chosen[item]) items.push_back(item);
  }
  return items;
}

}  // namespace

Weight known_weight(const Model& model) {
  if (model.known.empty()) return no_solution;
  const ItemList items = listed(model.known);
  return is_solution(model, items) ? total_weight(model, items) : no_solution;
}

bool keeps_known_solution(const Model& model, const Cut& cut) {
  if (known_weight(model) == no_solution) return true;
  std::int64_t load = 0;
  for (const auto [item, coefficient] : cut.terms) load += model.known[item] ? coefficient : 0;
  return load <= cut.limit;
}

bool holds_known_solution(const Domain& domain, Weight target) {
  const Model& model = domain.model();
  const auto agrees = [&](std::uint32_t item) { return domain.is_taken(item) == model.known[item]; };
  return !model.known.empty() && std::ranges::all_of(domain.trail(), agrees) &&
         known_weight(model) >= std::max(target, no_solution + 1);
}

KnownThroughPresolve::KnownThroughPresolve(const Domain& domain, const Buffer<Weight>& weights, const Weight& offset)
    : domain_(domain), weights_(weights), offset_(offset), weight_(known_weight(domain.model())) {
  if (weight_ != no_solution) chosen_ = domain.model().known;
}

void KnownThroughPresolve::exchange(std::uint32_t dominated, std::span<const std::uint32_t> better) {
  if (!is_known() || !chosen_[dominated]) return;
  chosen_[dominated] = false;
  const auto unused = std::ranges::find_if(better, [&](std::uint32_t item) { return !chosen_[item]; });
  if (unused != better.end()) chosen_[*unused] = true;
}

void KnownThroughPresolve::prefer(std::uint32_t item, std::span<const std::uint32_t> ranked) {
  if (!is_known() || chosen_[item]) return;
  const auto last = std::find_if(ranked.rbegin(), ranked.rend(),
                                 [&](std::uint32_t other) { return other == item || chosen_[other]; });
  chosen_[*last] = false;
  chosen_[item] = true;
}

bool KnownThroughPresolve::survives() {
  if (!is_known()) return true;
  const Model& model = domain_.model();
  for (; followed_ < domain_.trail().size(); ++followed_) {
    const std::uint32_t item = domain_.trail()[followed_];
    chosen_[item] = domain_.is_taken(item);
    for (const std::uint32_t row : model.rows(item)) {
      ItemList rivals(domain_.rows()[row].begin(), domain_.rows()[row].end());
      std::erase_if(rivals, [&](std::uint32_t other) { return !chosen_[other]; });
      if (std::ssize(rivals) <= model.range(row).max) continue;
      const auto strength = [&](std::uint32_t other) {
        const auto has_lower_limit = [&](std::uint32_t own) {
          return !model.is_in(item, own) && domain_.need(own) > 0;
        };
        return std::tuple(domain_.is_taken(other), std::ranges::any_of(model.rows(other), has_lower_limit),
                          weights_[other]);
      };
      chosen_[std::ranges::min(rivals, {}, strength)] = false;
    }
  }
  const ItemList items = listed(chosen_);
  Weight weight = offset_;
  for (const std::uint32_t item : items) weight += weights_[item];
  return weight >= weight_ && is_solution(model, items);
}

}  // namespace rainbow
