// The LP of any problem: with budgets, lower limits, a size, fixed edges, and weights of any sign.
#pragma once

#include <optional>

#include "rainbow/problem.hpp"
#include "relaxation/linear_relaxation.hpp"

namespace rainbow {

// Costs count as negative weights, and the point is by edge. Returns nothing if the LP is proved to have no solution.
// The problem must not ask for `max_size` without `perfect`. Throws Stopped at a limit, and SolverFailure.
[[nodiscard]] std::optional<Fractional> ranged_relaxation(const Instance& instance, const Problem& problem,
                                                          const Context& context);

}  // namespace rainbow
