#include "matching/capacitated/first_outcome.hpp"

#include <numeric>

#include "structure/row_room.hpp"

namespace rainbow {
namespace {

// Of each row in these slots, the heaviest items that it can hold; and every item once for each slot that it leaves
// empty. A matching takes one place here for each of its items and slots, and can do no better than these.
Buffer<std::uint32_t> best_places(const Packing& packing, std::size_t first_slot, std::size_t end_slot) {
  Buffer<std::uint32_t> starts(packing.row_end + 2, 0);
  for (const Item& item : packing.items) {
    for (std::size_t slot = first_slot; slot < end_slot; ++slot) ++starts[item.rows[slot] + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<std::uint32_t> members(starts.back());
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    for (std::size_t slot = first_slot; slot < end_slot; ++slot) members[starts[packing[item].rows[slot] + 1]++] = item;
  }
  const auto is_heavier = [&](std::uint32_t a, std::uint32_t b) { return packing[a].weight > packing[b].weight; };
  Buffer<std::uint32_t> places;
  places.reserve(members.size());
  for (std::uint32_t row = 0; row < packing.row_end; ++row) {
    const std::span all = std::span(members).subspan(starts[row], starts[row + 1] - starts[row]);
    const std::span held =
        row == no_row ? all : all.first(std::min<std::size_t>(all.size(), packing.capacities[row].most));
    if (held.size() < all.size()) std::nth_element(all.begin(), held.end(), all.end(), is_heavier);
    places.insert(places.end(), held.begin(), held.end());
  }
  return places;
}

Weight bound_by_places(const Packing& packing, std::span<const std::uint32_t> places, std::uint32_t slots) {
  Buffer<Weight> weights;
  weights.reserve(places.size());
  for (const std::uint32_t item : places) weights.push_back(packing[item].weight);
  if (packing.exact_size) {
    const std::size_t taken = std::size_t{slots} * *packing.exact_size;
    if (taken > weights.size()) return no_matching;
    std::ranges::nth_element(weights, weights.begin() + static_cast<std::ptrdiff_t>(taken), std::greater());
    weights.resize(taken);
  } else {
    std::erase_if(weights, [](Weight weight) { return weight < 0; });
  }
  const Weight total = std::accumulate(weights.begin(), weights.end(), Weight{0});
  return slots == 1 ? total : total >> 1;
}

Weight below_every_matching(const Packing& packing) {
  Weight negative = 0;
  Weight lightest = max_total_weight;
  for (const Item& item : packing.items) {
    negative += std::min<Weight>(item.weight, 0);
    lightest = std::min(lightest, item.weight);
  }
  if (!packing.exact_size || *packing.exact_size > packing.size()) return negative - 1;
  return static_cast<Weight>(std::max<__int128_t>(negative, __int128_t{lightest} * *packing.exact_size)) - 1;
}

}  // namespace

Outcome first_capacitated_outcome(const Packing& packing) {
  const Buffer<std::uint32_t> by_color = best_places(packing, 2, 3);
  Outcome outcome{no_matching, bound_by_places(packing, by_color, 1), {}, below_every_matching(packing)};
  const bool equalities = has_equalities(packing);
  RowRoom room(packing);
  Bits<0> taken(packing.size());
  ItemList matching;
  const auto take = [&](std::uint32_t item) {
    if ((packing[item].weight <= 0 && !equalities) || taken.contains(item) || !room.take_if_free(packing[item])) return;
    taken.insert(item);
    matching.push_back(item);
  };
  std::ranges::for_each(by_color, take);
  for (std::uint32_t item = 0; item < packing.size(); ++item) take(item);
  outcome.offer(packing, std::move(matching));
  if (!outcome.settled()) outcome.tighten(bound_by_places(packing, best_places(packing, 0, 2), 2));
  return outcome;
}

}  // namespace rainbow
