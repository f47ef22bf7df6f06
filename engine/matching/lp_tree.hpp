// Parallel branch and bound with an LP at each node.
//
// A thread takes the open node of greatest bound and plunges from it, leaving the siblings in a shared queue. It picks
// the item to branch on by pseudocosts, which strong branching makes reliable first. Each bound is recomputed safely
// from the duals, and each matching is rebuilt from the values, so a numerical fault can cost time but not the answer.
#pragma once

#include "lp/linear_program.hpp"
#include "matching/outcome.hpp"

namespace rainbow {

struct LpTreeRoot {
  const Packing& packing;
  const RowIndex& rows;
  std::span<const Cut> cuts;
  const LinearProgram& program;  // solved, with every item as a column and those cuts
};

// Improves `outcome` until it settles the goal or a limit stops the search.
void search_lp_tree(const LpTreeRoot& root, const Goal& goal, const Techniques& techniques, const Budget& budget,
                    Outcome& outcome);

}  // namespace rainbow
