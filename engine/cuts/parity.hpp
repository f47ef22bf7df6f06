// Refutes a target that the LP allows, by arithmetic modulo prime powers.
//
// Where reaching the target takes every row of some set to one of its limits, A x = b must hold on those rows in
// integers. It cannot if some multipliers sum to zero on each usable item and not on the right-hand side. That is how
// cyclic Latin squares of even order lack a transversal.
#pragma once

#include <vector>

#include "core/steps.hpp"
#include "relax/dual_bound.hpp"

namespace rainbow {

struct ParityObstacle {
  std::uint32_t modulus = 0;  // zero if there is none
  std::vector<Cut::Side> tight_rows;
  std::vector<std::uint32_t> multipliers;  // of those
};

// If it finds one, no solution weighs `target` or more. The bound must leave that a slack of at least zero.
[[nodiscard]] Steps find_parity_obstacle(const Model& model, const DualBound& bound, Weight target,
                                         const Context& context, ParityObstacle& obstacle);

}  // namespace rainbow
