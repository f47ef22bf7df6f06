#include "heuristics/dive.hpp"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "model/tuning.hpp"

namespace rainbow {
namespace {

// All the items that are nearly whole, and the highest few of the rest.
ItemList items_to_round(const Iterate& point, Random& random) {
  std::vector<std::pair<double, std::uint32_t>> ranked;
  ranked.reserve(point.open.size());
  double fractional = 0;
  std::ptrdiff_t whole = 0;
  for (const auto [item, value] : point.open) {
    ranked.emplace_back(value * (1 + tuning::dive_noise * random.unit()), item);
    if (value < tuning::nearly_whole) {
      fractional += value;
    } else {
      ++whole;
    }
  }
  const auto count =
      std::min(std::ssize(ranked), whole + 1 + static_cast<std::ptrdiff_t>(fractional * tuning::share_rounded));
  std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end(), std::greater());
  ItemList items;
  for (const auto& [rank, item] : std::span(ranked).first(count)) items.push_back(item);
  return items;
}

// A dive proves nothing, so the reduced costs need no certificate.
void fix_by_reduced_costs(const Relaxation& relaxation, const Iterate& point, double slack, Domain& domain) {
  const std::span<const double> costs = relaxation.reduced_costs();
  for (std::size_t at = 0; at < costs.size(); ++at) {
    if (costs[at] < -slack) domain.drop(point.open[at].item);
    if (costs[at] > slack) domain.take(point.open[at].item);
  }
}

// Takes the item, or drops it if that fails at once. False if both do.
bool take_or_drop(Domain& domain, std::uint32_t item) {
  const std::size_t before = domain.trail().size();
  domain.take(item);
  if (domain.propagate()) return true;
  domain.undo(before);
  domain.drop(item);
  return domain.propagate();
}

}  // namespace

bool dive_deeper(Relaxation& relaxation, Domain& domain, Iterate& point, Weight to_beat, Random& random) {
  relaxation.load(domain, point);
  for (int round = 0; round < tuning::rounds_between_steps && !relaxation.has_converged(); ++round)
    relaxation.improve(static_cast<double>(to_beat));
  const double slack = relaxation.bound() - static_cast<double>(to_beat) - 1 + tuning::dive_tolerance;
  if (slack < 0) return false;
  relaxation.store(point);
  fix_by_reduced_costs(relaxation, point, slack, domain);
  if (!domain.propagate()) return false;
  const auto is_settled = [&](std::uint32_t item) {
    return !domain.is_open(item) || (domain.fix_by_sign(item, domain.model().weight(item)) && domain.propagate());
  };
  std::erase_if(point.open, [&](const Iterate::Open& entry) { return is_settled(entry.item); });
  for (const std::uint32_t item : items_to_round(point, random)) {
    if (!is_settled(item) && !take_or_drop(domain, item)) return false;
  }
  point.keep_open_items(domain);
  return true;
}

}  // namespace rainbow
