// Parallel branch and bound, with a few dozen passes of the LP at each node.
//
// It searches depth first for a matching of a target weight, which starts at the bound and comes down in steps that
// multiply the work. A try that fails lowers the proved bound, and high targets fix many items, so the search does not
// depend on a good first matching. Dives and local search get a share of the time throughout.
#pragma once

#include "lp/descent.hpp"
#include "matching/search/local_search.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

// Keeps the references. `local` is a local search under way, if any.
[[nodiscard]] Steps branch_and_bound(const LpModel& model, const LpPoint& root, LocalSearch* local,
                                     const Techniques& techniques, const Context& context, Outcome& outcome);

}  // namespace rainbow
