// Solves a packing through its ordinary view: by one matching if it has no side constraint, and otherwise by pricing
// those rows, and in the end by branching on them.
#pragma once

#include "matching/ordinary/priced_matching.hpp"

namespace rainbow {

// For a view without side constraints. Settles `best` in one step.
[[nodiscard]] Steps solve_ordinary(const Packing& packing, OrdinaryView view, const Context& context, Outcome& best);

// Moves the prices towards the lowest bound, and mends the ordinary matchings on the way. Unless that settles `best`,
// it ends with `ordinary` solved for the best prices, which it leaves in `terms`.
[[nodiscard]] Steps price_side_constraints(PricedMatching& ordinary, SideTerms& terms, const Context& context,
                                           Outcome& best);

// Branch and bound from those terms, depth first.
[[nodiscard]] Steps branch_on_side_constraints(PricedMatching& ordinary, SideTerms terms, const Context& context,
                                               Outcome& best);

}  // namespace rainbow
