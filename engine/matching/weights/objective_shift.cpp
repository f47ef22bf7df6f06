#include "matching/weights/objective_shift.hpp"

#include "structure/row_room.hpp"

namespace rainbow {
namespace {

using Fine = DualBound::Fine;

// A restart repeats the root, which has to gain about a digit to pay. Weights this small need no more digits.
constexpr Weight least_shrinking = 16;
constexpr Weight small_enough = 1000;

Subproblem usable_part(const Packing& packing, const DualBound& bound, Fine slack, const Context& context) {
  if (!packing.capacitated()) {
    ItemList usable;
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      if (-bound.reduced_cost(item) <= slack) usable.push_back(item);
    }
    return {subpacking(packing, usable, context)};
  }
  // The rows stay, since an exact one must not vanish with its last item.
  Subproblem rest{{packing.row_end, {}, packing.capacities}};
  RowRoom room(packing);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    // If an item that the target needs does not fit, the target is out of reach, and any subproblem will do.
    if (bound.reduced_cost(item) > slack && room.take_if_free(packing[item])) rest.taken.push_back(item);
  }
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    const Fine gain = bound.reduced_cost(item);
    if (gain <= slack && -gain <= slack && room.fits(packing[item]))
      rest.packing.items.push_back({packing[item].rows, item, packing[item].weight});
  }
  for (std::uint32_t row = 1; row < packing.row_end; ++row) rest.packing.capacities[row].most = room[row];
  if (packing.exact_size) rest.packing.exact_size = room.size_room();
  rest.shift = total_weight(packing, rest.taken);
  return rest;
}

// Nothing if the new weights or their total would be too large.
std::optional<Subproblem> with_shifts(Subproblem rest, const Packing& packing, std::span<const Cut> cuts,
                                      const DualBound& bound, Fine slack) {
  const auto shift = [&](std::uint32_t row, bool exact) {
    return (exact ? bound.dual(row) : std::max<Fine>(0, bound.dual(row) - slack - 1)) >> DualBound::fine_bits;
  };
  Fine total = rest.shift;
  std::vector<Fine> by_row(packing.row_end);
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    by_row[row] = shift(row, packing.capacity(row).exact);
    total += by_row[row] * packing.capacity(row).most;
  }
  std::vector<Fine> by_cuts(packing.size());
  for (std::uint32_t number = 0; number < cuts.size(); ++number) {
    const Cut& cut = cuts[number];
    const Fine own = shift(packing.row_end + number, cut.exact);
    total += own * cut.limit;
    for (std::size_t i = 0; i < cut.items.size(); ++i)
      by_cuts[cut.items[i]] += own * static_cast<int>(cut.coefficients[i]);
  }
  const auto shift_on = [&](std::uint32_t item) {
    const auto [u, v, color] = packing[item].rows;
    return by_row[u] + by_row[v] + by_row[color] + by_cuts[item];
  };
  const auto fits = [](Fine amount) { return -max_total_weight <= amount && amount <= max_total_weight; };
  for (const std::uint32_t item : rest.taken) total -= shift_on(item);
  for (Item& item : rest.packing.items) {
    const Fine weight = item.weight - shift_on(item.origin);
    if (!fits(weight)) return std::nullopt;
    item.weight = static_cast<Weight>(weight);
  }
  if (!fits(total) || !weights_fit(rest.packing)) return std::nullopt;
  rest.shift = static_cast<Weight>(total);
  return rest;
}

}  // namespace

Subproblem subproblem_reaching(Weight target, const Packing& packing, std::span<const Cut> cuts, const DualBound& bound,
                               const Context& context) {
  const Fine slack = bound.slack(target);
  Subproblem ordinary = usable_part(packing, bound, slack, context);
  const Weight heaviest = heaviest_weight(ordinary.packing);
  if (heaviest <= small_enough || slack < 0) return ordinary;
  std::optional<Subproblem> lighter = with_shifts(ordinary, packing, cuts, bound, slack);
  if (!lighter || heaviest_weight(lighter->packing) > heaviest / least_shrinking) return ordinary;
  if (!packing.capacitated() && lighter->shift > target) return ordinary;
  assert(packing.capacitated() ||
         std::ranges::all_of(lighter->packing.items, [](const Item& item) { return item.weight > 0; }));
  lighter->far_lighter = true;
  return std::move(*lighter);
}

}  // namespace rainbow
