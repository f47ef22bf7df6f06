// Refutes a target that the LP allows, by arithmetic modulo prime powers.
//
// Where reaching the target takes every row of some set, A x = b must hold on those rows in integers. It cannot if
// some multipliers sum to zero on each usable item and not on the right-hand side. That is how cyclic Latin squares of
// even order lack a transversal.
#pragma once

#include "core/steps.hpp"
#include "lp/dual_bound.hpp"

namespace rainbow {

struct ParityObstacle {
  std::uint32_t modulus;
  std::vector<std::uint32_t> multipliers;  // by tight row
};

// Shows that no choice of usable items fills exactly the tight rows. Both add their work to `spent`.
[[nodiscard]] std::optional<ParityObstacle> parity_obstacle(const Packing& packing,
                                                            std::span<const std::uint32_t> tight_rows,
                                                            const std::function<bool(std::uint32_t)>& is_usable,
                                                            const Context& context, Work& spent);

// True only if no matching weighs `target` or more.
[[nodiscard]] bool parity_refutes(const Packing& packing, const DualBound& bound, Weight target, const Context& context,
                                  Work& spent);

}  // namespace rainbow
