#include "matching/bounded/size_prices.hpp"

#include <set>

#include "core/disjoint_sets.hpp"
#include "matching/search/search.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

struct SizedMatching {
  ItemList items;  // ascending
  Weight weight = 0;

  [[nodiscard]] std::int64_t size() const { return std::ssize(items); }
};

SizedMatching sized(const Packing& packing, ItemList items) {
  std::ranges::sort(items);
  const Weight weight = total_weight(packing, items);
  return {std::move(items), weight};
}

// A part of the difference between two matchings that can be swapped whatever becomes of the others.
struct Swap {
  ItemList leaving;
  ItemList entering;
  Weight gain = 0;

  [[nodiscard]] std::int64_t growth() const { return std::ssize(entering) - std::ssize(leaving); }
};

std::vector<Swap> swaps_between(const Packing& packing, const ItemList& from, const ItemList& to) {
  ItemList different;
  std::ranges::set_symmetric_difference(from, to, std::back_inserter(different));
  ItemList either;
  std::ranges::set_union(from, to, std::back_inserter(either));
  std::vector<std::uint32_t> loads(packing.row_end);
  for (const std::uint32_t item : either) {
    for (const std::uint32_t row : packing[item].rows) ++loads[row];
  }
  // Only a row that cannot hold both ties its items together.
  DisjointSets sets(different.size());
  std::vector<std::uint32_t> last_in(packing.row_end, none);
  for (std::uint32_t at = 0; at < different.size(); ++at) {
    for (const std::uint32_t row : packing[different[at]].rows) {
      if (row == no_row || loads[row] <= packing.capacity(row).most) continue;
      if (const std::uint32_t last = std::exchange(last_in[row], at); last != none) sets.join(last, at);
    }
  }
  std::vector<Swap> swaps(different.size());
  for (std::uint32_t at = 0; at < different.size(); ++at) {
    Swap& swap = swaps[sets.find(at)];
    const bool leaves = std::ranges::binary_search(from, different[at]);
    (leaves ? swap.leaving : swap.entering).push_back(different[at]);
    swap.gain += (leaves ? -1 : 1) * packing[different[at]].weight;
  }
  std::erase_if(swaps, [](const Swap& swap) { return swap.leaving.empty() && swap.entering.empty(); });
  return swaps;
}

// Moves from `few` towards `many` by the best swaps first, and then drops the lightest items that are too many.
ItemList blend(const Packing& packing, const SizedMatching& few, const SizedMatching& many, std::int64_t size) {
  std::vector<Swap> swaps = swaps_between(packing, few.items, many.items);
  std::erase_if(swaps, [](const Swap& swap) { return swap.growth() < 0 || (swap.growth() == 0 && swap.gain <= 0); });
  std::ranges::stable_sort(swaps, std::greater(), [](const Swap& swap) {
    return std::pair(static_cast<double>(swap.gain) / static_cast<double>(swap.growth()), swap.growth());
  });
  ItemList items = few.items;
  Bits<0> gone(packing.size());
  std::int64_t missing = size - few.size();
  for (const bool may_overshoot : {false, true}) {
    for (Swap& swap : swaps) {
      if (may_overshoot ? missing <= 0 : swap.growth() > missing) continue;
      missing -= swap.growth();
      for (const std::uint32_t item : swap.leaving) gone.insert(item);
      items.insert(items.end(), swap.entering.begin(), swap.entering.end());
      swap = {};
    }
  }
  std::erase_if(items, [&](std::uint32_t item) { return gone.contains(item); });
  assert(std::ssize(items) >= size);
  std::ranges::nth_element(items, items.begin() + size, std::greater(),
                           [&](std::uint32_t item) { return std::pair(packing[item].weight, item); });
  items.resize(size);
  return items;
}

// A whole number next to the tie, or else `least`, that has not been tried and keeps the weights within their limit.
std::optional<Weight> next_bonus(const Packing& packing, const SizedMatching& few, const SizedMatching& many,
                                 __int128_t least, std::set<Weight>& tried) {
  const Weight loss = few.weight - many.weight;
  const std::int64_t growth = many.size() - few.size();
  const Weight below = loss / growth - (loss % growth < 0 ? 1 : 0);
  for (const __int128_t bonus : std::array<__int128_t, 3>{std::max<__int128_t>(least, below + 1), below + 1, below}) {
    __int128_t total = 0;
    for (const Item& item : packing.items) total += std::max<__int128_t>(item.weight + bonus, 0);
    if (total <= max_total_weight && tried.insert(static_cast<Weight>(bonus)).second) return static_cast<Weight>(bonus);
  }
  return std::nullopt;
}

}  // namespace

Packing without_demands(const Packing& packing, const std::function<Weight(Weight)>& new_weight) {
  Packing result{packing.row_end, {}, packing.capacities};
  for (Capacity& capacity : result.capacities) capacity.exact = false;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (const Weight weight = new_weight(packing[item].weight); weight > 0)
      result.items.push_back({packing[item].rows, item, weight});
  }
  drop_unit_capacities(result);
  return result;
}

Steps price_the_size(const Packing& packing, std::uint32_t size, bool is_greatest, Techniques techniques,
                     const Budget& budget, Outcome& best) {
  constexpr Work trial_work_an_item = 100;
  assert(best.items.size() == size);
  SizedMatching few;
  SizedMatching many = sized(packing, best.items);
  if (size == 0) co_return;
  std::set<Weight> tried;
  // No bonus is too high for the greatest size, and a few times the spread of the weights is mostly enough.
  constexpr int overshoot = 4;
  const Weight lightest = std::ranges::min(packing.items, {}, &Item::weight).weight;
  __int128_t ample = std::ranges::max(packing.items, {}, &Item::weight).weight - lightest;
  for (;;) {
    ample = std::min<__int128_t>(overshoot * ample, max_total_weight);
    const std::optional<Weight> bonus =
        next_bonus(packing, few, many, is_greatest ? ample - lightest : no_matching, tried);
    if (!bonus) co_return;
    Search search(without_demands(packing, [&](Weight weight) { return weight + *bonus; }), techniques, budget);
    do {
      const Work work = search.ended() ? 0 : search.advance();
      if (search.best().items.size() == size) best.offer(packing, search.chosen_origins());
      const __int128_t bound = search.best().bound - __int128_t{*bonus} * size;
      if (bound < best.bound) best.tighten(static_cast<Weight>(bound));
      co_yield work;
    } while (!search.ended());
    SizedMatching optimum = sized(packing, search.chosen_origins());
    (optimum.size() < size ? few : many) = std::move(optimum);
    best.offer(packing, blend(packing, few, many, size));
    const Work work = trial_work_an_item * packing.size();
    co_yield work;
  }
}

}  // namespace rainbow
