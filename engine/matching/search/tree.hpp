// Parallel branch and bound, with a few dozen passes of the LP at each node.
//
// It searches depth first for a matching of a target weight, which starts at the bound and comes down in steps that
// multiply the work. A try that fails lowers the proved bound, and high targets fix many items, so the search does not
// depend on a good first matching. Dives and local search get a share of the time throughout.
#pragma once

#include "lp/descent.hpp"
#include "matching/search/local_search.hpp"

namespace rainbow {

// Improves `outcome` until it settles the goal or a limit stops the search. `local` is a local search under way, if
// any.
void search_tree(const LpModel& model, const LpPoint& root, LocalSearch* local, const Goal& goal,
                 const Techniques& techniques, const Budget& budget, Outcome& outcome);

}  // namespace rainbow
