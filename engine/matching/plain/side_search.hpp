// Solves a packing through its plain view: by one matching if it has no side row, and otherwise by pricing those rows,
// and in the end by branching on them.
#pragma once

#include "matching/plain/priced_matching.hpp"

namespace rainbow {

// For a view without side rows. Settles `best` in one step.
[[nodiscard]] Steps solve_plain(const Packing& packing, PlainView view, const Context& context, Outcome& best);

// Moves the prices towards the lowest bound, and mends the plain matchings on the way. Unless that settles `best`, it
// ends with `plain` solved for the best prices, which it leaves in `terms`.
[[nodiscard]] Steps price_side_rows(PricedMatching& plain, SideTerms& terms, const Context& context, Outcome& best);

// Branch and bound from those terms, depth first.
[[nodiscard]] Steps branch_on_side_rows(PricedMatching& plain, SideTerms terms, const Context& context, Outcome& best);

}  // namespace rainbow
