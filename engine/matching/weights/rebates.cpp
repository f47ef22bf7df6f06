#include "matching/weights/rebates.hpp"

namespace rainbow {

Subproblem subproblem_reaching(Weight target, const Packing& packing, std::span<const Cut> cuts, const DualBound& bound,
                               const Budget& budget) {
  // Starting over repeats the root, which has to gain about a digit to pay. Weights this small need no more digits.
  constexpr Weight least_shrinking = 16;
  constexpr Weight small_enough = 1000;
  const DualBound::Fine slack = bound.slack(target);
  ItemList usable;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (-bound.gain(item) <= slack) usable.push_back(item);
  }
  Subproblem plain{subpacking(packing, usable, budget)};
  const Weight heaviest = heaviest_weight(plain.packing);
  if (heaviest <= small_enough || slack < 0) return plain;

  const auto rebate = [&](std::uint32_t row) {
    return std::max<DualBound::Fine>(0, bound.price(row) - slack - 1) >> DualBound::fine_bits;
  };
  DualBound::Fine total = 0;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) total += rebate(row);
  std::vector<DualBound::Fine> by_cuts(packing.size());
  for (std::uint32_t number = 0; number < cuts.size(); ++number) {
    const Cut& cut = cuts[number];
    const DualBound::Fine own = rebate(packing.row_end + number);
    total += own * cut.limit;
    for (std::size_t i = 0; i < cut.items.size(); ++i)
      by_cuts[cut.items[i]] += own * static_cast<int>(cut.coefficients[i]);
  }
  if (total > target) return plain;
  Subproblem lighter{plain.packing, static_cast<Weight>(total)};
  for (Item& item : lighter.packing.items) {
    const auto [u, v, color] = packing[item.origin].rows;
    item.weight -= static_cast<Weight>(rebate(u) + rebate(v) + rebate(color) + by_cuts[item.origin]);
    assert(item.weight > 0);
  }
  return heaviest_weight(lighter.packing) <= heaviest / least_shrinking ? std::move(lighter) : std::move(plain);
}

}  // namespace rainbow
