// Parallel branch and bound, with a few dozen sweeps of the LP at each node.
//
// It searches depth first for a matching of a target weight, which starts at the bound and comes down in steps that
// multiply the work. A pass that fails lowers the proved bound, and high targets fix many items, so the search does not
// depend on a good first matching. Dives and local search get a share of the time throughout.
#pragma once

#include "lp/sweep_program.hpp"
#include "matching/local_search.hpp"

namespace rainbow {

// Rounds the point a few items at a time, solving again in between. Returns no items once it cannot beat `to_beat`.
[[nodiscard]] ItemList dive(SweepProgram& program, const Packing& packing, SweepPoint point, Weight to_beat,
                            Random& random);

// Improves `outcome` until it settles the goal or a limit stops the search. `walk` is a local search under way, if any.
void search_sweep_tree(const SweepModel& model, const SweepPoint& root, LocalSearch* walk, const Goal& goal,
                       const Techniques& techniques, const Budget& budget, Outcome& outcome);

}  // namespace rainbow
