// Solves a table with intervals without listing every row at every busy moment, which may take quadratic room.
//
// A flow solves the intervals alone. If the other limits are in its way, the search starts with the moments that bind
// the flow, and adds those at which its own optimum has too many rows, until there are none.
#pragma once

#include "rainbow/problem.hpp"
#include "search/solve_model.hpp"

namespace rainbow {

// Whether the intervals are all that limits the rows, or overlap too much to be listed.
[[nodiscard]] bool suits_intervals(const Instance& instance, const Problem& problem, const Techniques& techniques);

// The items are edges. Does not throw at a limit.
[[nodiscard]] ModelOutcome solve_intervals(const Instance& instance, const Problem& problem, SizeWanted size,
                                           const Techniques& techniques, const Context& context);

}  // namespace rainbow
