// Holds a result to the exact weights, where the instance has only rounded ones.
//
// A few huge losses, such as a cost of 1e300 for "forbidden", leave no decimals for the other weights. A first matching
// shows how large a loss can matter. Larger ones are then cut down to that, which frees decimals, and the instance is
// solved again. The cut only makes matchings look better, so bounds stay true, and an optimum that has no cut edge is
// one of the whole instance.
#pragma once

#include <functional>

#include "rainbow/solve.hpp"

namespace rainbow {

// The result takes the instance's weights as they are held.
struct HeldResult {
  Instance instance;
  SolveResult result;
};

using HeldSolver = std::function<SolveResult(const Instance&, const SolveOptions&)>;

// Calls the solver once, and again for as long as its answer needs more decimals and they can be had.
[[nodiscard]] HeldResult solve_with_enough_decimals(const Instance& instance, const SolveOptions& options,
                                                    const HeldSolver& solver);

// Makes the status and the bound true of the exact weights, and gives the figures in the units of `instance`.
[[nodiscard]] SolveResult for_exact_weights(const Instance& instance, const Problem& problem, HeldResult held);

}  // namespace rainbow
