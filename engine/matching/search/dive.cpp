#include "matching/search/dive.hpp"
#include "matching/tuning.hpp"

namespace rainbow {
namespace {

// All the items that are nearly whole, and the highest few of the rest.
ItemList items_to_round(const LpPoint& point, Random& random) {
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

}  // namespace

void dive_deeper(Descent& descent, const Packing& packing, LpPoint& point, Weight to_beat, Random& random) {
  descent.load(point);
  for (int round = 0; round < tuning::rounds_between_steps; ++round) descent.improve();
  if (descent.rules_out(to_beat + 1)) {
    point = {};
    return;
  }
  descent.store(point, to_beat + 1);
  point.take(packing, items_to_round(point, random));
}

}  // namespace rainbow
