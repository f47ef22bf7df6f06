// The LP's duals as whole multipliers, and what they prove.
#pragma once

#include "proof/sum.hpp"

namespace rainbow {

// Halves and thirds are exact at this scale, and so are the duals of many LPs.
inline constexpr Exact coarse_scale = 6;

struct Prices {
  // Rounds to multiples of 1 / scale. Missing duals are zero.
  Prices(const Frame& frame, std::span<const double> duals, Exact scale);

  // Makes `sum` the goal and the constraints, at these prices. An item's coefficient is then what taking it would
  // lose, and the slack is what a matching that meets the goal may lose in all.
  void add_up(const Frame& frame, const Inequality& goal, Sum& sum) const;
  [[nodiscard]] std::vector<double> as_duals() const;

  Exact scale;
  std::vector<Exact> by_constraint;
};

// The least scale, and so the shortest numbers, at which rounding is likely to cost less than `margin`.
[[nodiscard]] Exact scale_for(std::span<const double> duals, double margin);

// Duals that need no LP, and often meet the optimum: none, by colors, by vertices, and by even shares.
[[nodiscard]] std::vector<std::vector<double>> simple_duals(const Frame& frame);

// From a sum with a slack of at least zero: the listed items that it rules out, and with `also_in` those that it rules
// in. The result has a coefficient of 1 or -1 for each, and a limit that leaves them no choice. It is not derived yet.
[[nodiscard]] Inequality decided_items(const Sum& sum, std::span<const std::uint32_t> items, bool also_in);

// Adds so much of such a *fixing* that its items cost the sum's slack nothing.
void add_fixing(Sum& sum, const Inequality& fixing);

}  // namespace rainbow
