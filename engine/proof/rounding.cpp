#include "proof/rounding.hpp"

#include <cassert>

#include "matching/search/parity.hpp"

namespace rainbow {

Inequality divide_and_round(Sum& sum, Exact divisor) {
  Inequality rounded;
  for (const std::uint32_t item : sum.items()) {
    assert(sum.coefficient(item) >= 0);
    if (sum.coefficient(item) < divisor) continue;
    rounded.items.push_back(item);
    rounded.coefficients.push_back(static_cast<Weight>(sum.coefficient(item) / divisor));
  }
  sum.derive(rounded, divisor);
  return rounded;
}

Inequality derive_zero_half(const Frame& frame, const Cut& cut, Sum& sum) {
  sum.clear();
  for (const std::uint32_t row : cut.halved) sum.add(frame.constraints[row], 1);
  Inequality derived{{cut.items.begin(), cut.items.end()}};
  for (const double coefficient : cut.coefficients) derived.coefficients.push_back(static_cast<Weight>(coefficient));
  sum.derive(derived, 2);
  assert(derived.limit == cut.limit);
  return derived;
}

// With the obstacle's multipliers m and its modulus q, rounding (Σ m row) / q loses nothing on the usable items, and
// something on the right. Adding (Σ (q - m) row) / q and rounding again gives the sum of the tight rows with a limit
// that is less by one. In place of those rows, at a price above the slack, it contradicts the goal.
std::optional<ConstraintNumber> refute_by_parity(const Frame& frame, const Prices& prices, const Inequality& goal,
                                                 Sum& sum, const Context& context) {
  prices.add_up(frame, goal, sum);
  const Exact slack = sum.slack();
  assert(slack >= 0);
  std::vector<std::uint32_t> tight;
  for (std::uint32_t row = 1; row < frame.packing.row_end; ++row) {
    const Inequality& constraint = frame.constraints[row];
    if ((prices.by_constraint[row] > slack || constraint.reverse) && constraint.limit <= max_edges)
      tight.push_back(row);
  }
  const auto is_usable = [&](std::uint32_t item) { return sum.coefficient(item) <= slack; };
  Work work = 0;
  const std::optional<ParityObstacle> obstacle = parity_obstacle(frame.packing, tight, is_usable, context, work);
  sum.clear();
  if (!obstacle) return std::nullopt;

  const Exact modulus = obstacle->modulus;
  for (std::size_t i = 0; i < tight.size(); ++i) sum.add(frame.constraints[tight[i]], obstacle->multipliers[i]);
  const Inequality rounded = divide_and_round(sum, modulus);
  sum.add(rounded, modulus);
  for (std::size_t i = 0; i < tight.size(); ++i)
    sum.add(frame.constraints[tight[i]], modulus - obstacle->multipliers[i]);
  const Inequality one_short = divide_and_round(sum, modulus);

  Prices lowered = prices;
  for (const std::uint32_t row : tight) lowered.by_constraint[row] -= slack + 1;
  lowered.add_up(frame, goal, sum);
  sum.add(one_short, slack + 1);
  return sum.contradiction();
}

}  // namespace rainbow
