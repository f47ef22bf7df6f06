#include "search/decompose/size_prices.hpp"

#include <set>

#include "core/disjoint_sets.hpp"
#include "core/floor_divide.hpp"
#include "model/size_row.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

struct SizedSolution {
  ItemList items;  // ascending
  Weight weight = 0;

  [[nodiscard]] std::int64_t size() const { return std::ssize(items); }
};

SizedSolution sized(const Model& model, ItemList items) {
  std::ranges::sort(items);
  const Weight weight = total_weight(model, items);
  return {std::move(items), weight};
}

// A part of the difference between two solutions that can be swapped whatever becomes of the others.
struct Swap {
  ItemList leaving;
  ItemList entering;
  Weight gain = 0;

  [[nodiscard]] std::int64_t growth() const { return std::ssize(entering) - std::ssize(leaving); }
};

std::vector<Swap> swaps_between(const Model& model, const ItemList& from, const ItemList& to) {
  ItemList different;
  std::ranges::set_symmetric_difference(from, to, std::back_inserter(different));
  ItemList either;
  std::ranges::set_union(from, to, std::back_inserter(either));
  const std::uint32_t size_row = size_row_of(model);
  std::vector<std::int32_t> loads(model.row_end);
  for (const std::uint32_t item : either) {
    for (const std::uint32_t row : model.rows(item)) ++loads[row];
  }
  // Only a row that cannot hold both ties its items together.
  DisjointSets sets(different.size());
  std::vector<std::uint32_t> last_in(model.row_end, none);
  for (std::uint32_t at = 0; at < different.size(); ++at) {
    for (const std::uint32_t row : model.rows(different[at])) {
      if (row == size_row || loads[row] <= model.range(row).max) continue;
      if (const std::uint32_t last = std::exchange(last_in[row], at); last != none) sets.join(last, at);
    }
  }
  std::vector<Swap> swaps(different.size());
  for (std::uint32_t at = 0; at < different.size(); ++at) {
    Swap& swap = swaps[sets.find(at)];
    const bool leaves = std::ranges::binary_search(from, different[at]);
    (leaves ? swap.leaving : swap.entering).push_back(different[at]);
    swap.gain += (leaves ? -1 : 1) * model.weight(different[at]);
  }
  std::erase_if(swaps, [](const Swap& swap) { return swap.leaving.empty() && swap.entering.empty(); });
  return swaps;
}

// Moves from `few` towards `many` by the best swaps first, and then drops the lightest items that are too many.
ItemList blend(const Model& model, const SizedSolution& few, const SizedSolution& many, std::int64_t size) {
  std::vector<Swap> swaps = swaps_between(model, few.items, many.items);
  std::erase_if(swaps, [](const Swap& swap) { return swap.growth() < 0 || (swap.growth() == 0 && swap.gain <= 0); });
  std::ranges::stable_sort(swaps, std::greater(), [](const Swap& swap) {
    return std::pair(static_cast<double>(swap.gain) / static_cast<double>(swap.growth()), swap.growth());
  });
  ItemList items = few.items;
  Bits<0> gone(model.size());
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
                           [&](std::uint32_t item) { return std::pair(model.weight(item), item); });
  items.resize(size);
  return items;
}

// `least` or a whole number next to the tie, that has not been tried. One that would take the weights past their limit
// gives way to a smaller one.
std::optional<Weight> next_bonus(const Model& model, const SizedSolution& few, const SizedSolution& many,
                                 __int128_t least, std::set<Weight>& tried) {
  const Weight loss = few.weight - many.weight;
  const std::int64_t growth = many.size() - few.size();
  const Weight below = floor_divide(loss, growth);
  __int128_t gains = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) gains += std::max<Weight>(model.weight(item), 0);
  const __int128_t surely_fits = (max_total_weight - gains) / model.size();
  const auto fits = [&](__int128_t bonus) {
    __int128_t total = 0;
    for (std::uint32_t item = 0; item < model.size(); ++item)
      total += std::max<__int128_t>(model.weight(item) + bonus, 0);
    return total <= max_total_weight;
  };
  for (const __int128_t wanted : std::array<__int128_t, 3>{std::max<__int128_t>(least, below + 1), below + 1, below}) {
    const auto bonus = static_cast<Weight>(fits(wanted) ? wanted : surely_fits);
    if (tried.insert(bonus).second) return bonus;
  }
  return std::nullopt;
}

class SizePricing {
 public:
  SizePricing(const Model& model, std::uint32_t size, const Techniques& techniques, const Context& context,
              Outcome& best)
      : model_(model),
        size_(size),
        techniques_(techniques),
        context_(context),
        best_(best),
        many_(sized(model, best.items)) {}

  Steps run(bool is_greatest) {
    // No bonus is too high for the greatest size, and a few times the spread of the weights is mostly enough.
    constexpr int growth = 4;
    Weight lightest = max_total_weight;
    Weight heaviest = no_solution;
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      lightest = std::min(lightest, model_.weight(item));
      heaviest = std::max(heaviest, model_.weight(item));
    }
    const Weight spread = heaviest - lightest;
    // The bonus is already as small as is likely to do.
    techniques_.greatest_unit = std::min(techniques_.greatest_unit, spread);
    for (int patience = 1; std::exchange(cut_short_, false);
         patience = std::min(growth * patience, greatest_patience)) {
      std::set<Weight> tried;
      for (__int128_t ample = spread;;) {
        ample = std::min<__int128_t>(growth * ample, max_total_weight);
        const auto bonus = next_bonus(model_, few_, many_, is_greatest ? ample - lightest : no_solution, tried);
        if (!bonus) break;
        co_yield try_bonus(*bonus, patience);
        // A search that was cut short says nothing about whether its bonus was enough.
        if (cut_short_ && is_greatest) break;
      }
    }
  }

 private:
  // A proof can take far longer than a solution that is good enough to go on with. So a search ends once it has had an
  // allowance and is within a part of its bound, and all is repeated with more patience afterwards.
  static constexpr Work first_allowance_an_item = 10 * microsecond;
  static constexpr Weight first_part_of_bound = 8;
  static constexpr int greatest_patience = 1 << 18;
  static constexpr Work blend_work_an_item = 100;

  Steps try_bonus(Weight bonus, int patience) {
    Work allowance = first_allowance_an_item * model_.size() * patience;
    Search search(without_size(
                      model_, [&](Weight weight) { return weight + bonus; }, context_),
                  techniques_, context_);
    const Outcome& found = search.best();
    for (Weight used = 0;;) {
      Work work = 0;
      while (!search.ended() && work < blend_work_an_item * model_.size()) work += search.advance();
      const __int128_t bound = found.bound - __int128_t{bonus} * size_;
      if (bound < best_.bound) best_.tighten(static_cast<Weight>(bound));
      if (std::exchange(used, found.value) < found.value || search.ended())
        work += use(sized(model_, search.chosen_origins()), bonus);
      co_yield work;
      if (search.ended()) co_return;
      allowance -= work;
      if (allowance < 0 && found.bound - found.value <= found.bound / first_part_of_bound / patience) break;
    }
    cut_short_ = true;
  }

  Work use(SizedSolution solution, Weight bonus) {
    const auto worth = [&](const SizedSolution& one) { return one.weight + __int128_t{bonus} * one.size(); };
    SizedSolution& rival = solution.size() < size_ ? few_ : many_;
    if (worth(solution) >= worth(rival)) rival = std::move(solution);
    best_.offer(model_, blend(model_, few_, many_, size_));
    if (many_.size() == size_) best_.offer(model_, many_.items);
    return blend_work_an_item * model_.size();
  }

  const Model& model_;
  std::uint32_t size_;
  Techniques techniques_;
  const Context& context_;
  Outcome& best_;
  SizedSolution few_;   // of less than the size
  SizedSolution many_;  // of at least the size
  bool cut_short_ = true;
};

}  // namespace

Model without_size(const Model& model, const std::function<Weight(Weight)>& new_weight, const Context& context) {
  const std::uint32_t size_row = size_row_of(model);
  return reweighed(model, new_weight, context, [&](std::uint32_t row) {
    return row == size_row && model.range(row).min > 0 ? any_number : Range{0, model.range(row).max};
  });
}

Steps price_the_size(const Model& model, std::uint32_t size, bool is_greatest, Techniques techniques,
                     const Context& context, Outcome& best) {
  assert(best.items.size() == size);
  if (size == 0) co_return;
  SizePricing pricing(model, size, techniques, context, best);
  co_yield pricing.run(is_greatest);
}

}  // namespace rainbow
