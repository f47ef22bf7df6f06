// Reduces a packing, and solves the connected parts of what is left side by side.
//
// Every part has a greedy matching and a bound before any is searched. Then each gets a short turn, in which most
// finish, and the rest get growing turns by their share of the gap. A part's weights are divided by their greatest
// common divisor, so their unit does not matter. An exact size ties all items into one part.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"

namespace rainbow {

// Improves the outcome of a part, whose origins are positions in the packing that was reduced. It is not advanced once
// the outcome is settled.
using PartSolver = std::function<Steps(const Packing& part, Outcome& best)>;

[[nodiscard]] Steps solve_in_parts(const Packing& packing, bool reduce, PartSolver solve, const Context& context,
                                   Outcome& best);

}  // namespace rainbow
