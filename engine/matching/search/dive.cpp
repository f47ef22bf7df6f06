#include "matching/search/dive.hpp"

namespace rainbow {
namespace {

// An item at this value is as good as chosen, so taking it costs the LP nothing.
constexpr double nearly_whole = 0.95;
// Of the fractional mass, the share rounded up in one step. It keeps the number of steps logarithmic.
constexpr double share_rounded = 0.06;
// Relative noise on the values, so that two dives from one point differ.
constexpr double dive_noise = 0.1;
// The point moves little in one step, so the LP needs few rounds to follow.
constexpr int rounds_between_steps = 2;

// All the items that are nearly whole, and the highest few of the rest.
ItemList items_to_round(const LpPoint& point, Random& random) {
  std::vector<std::pair<double, std::uint32_t>> ranked;
  ranked.reserve(point.open.size());
  double fractional = 0;
  std::ptrdiff_t whole = 0;
  for (const auto [item, value] : point.open) {
    ranked.emplace_back(value * (1 + dive_noise * random.unit()), item);
    if (value < nearly_whole) {
      fractional += value;
    } else {
      ++whole;
    }
  }
  const auto count = std::min(std::ssize(ranked), whole + 1 + static_cast<std::ptrdiff_t>(fractional * share_rounded));
  std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end(), std::greater());
  ItemList items;
  for (const auto& [rank, item] : std::span(ranked).first(count)) items.push_back(item);
  return items;
}

}  // namespace

void dive_deeper(Descent& descent, const Packing& packing, LpPoint& point, Weight to_beat, Random& random) {
  descent.load(point);
  for (int round = 0; round < rounds_between_steps; ++round) descent.improve();
  if (descent.rules_out(to_beat + 1)) {
    point = {};
    return;
  }
  descent.store(point, to_beat + 1);
  point.take(packing, items_to_round(point, random));
}

}  // namespace rainbow
