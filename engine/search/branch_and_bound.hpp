// The tree's goal of finding the best solution, or the K best.
//
// It searches for a solution of a target weight, which starts at the bound and comes down in steps that multiply the
// work. A try that fails lowers the proved bound, and high targets fix many items, so the search does not depend on a
// good first solution. Dives and local search get a share of the time throughout.
#pragma once

#include <vector>

#include "heuristics/local_search.hpp"
#include "search/techniques.hpp"
#include "search/tree.hpp"

namespace rainbow {

// What helps the tree, or follows it. All must outlast the steps.
struct TreeHelpers {
  LocalSearch* local = nullptr;  // under way
  bool dives = false;
  FramePointer frame = {};  // of a proof, which then also needs the relaxation's cuts
  const CutPool* cuts = nullptr;
};

// Settles `best`.
[[nodiscard]] Steps branch_and_bound(TreeSetup setup, TreeHelpers helpers, Techniques techniques,
                                     const Context& context, Outcome& best);

struct BestSeveral {
  std::vector<ItemList> solutions;  // distinct, the best first
  bool proved = false;              // No other solution is better than the last, and there is none if they are too few.
};

// Does not throw at a limit.
[[nodiscard]] BestSeveral best_solutions(const Model& model, std::size_t count, const Context& context);

}  // namespace rainbow
