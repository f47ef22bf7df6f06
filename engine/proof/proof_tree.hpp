// Parallel branch and bound that writes each node to the proof.
//
// A node is closed by one sum: the goal and the LP's prices, with so much of each full row and of each fixing on its
// path that the closed items count for nothing. When both children of a node are closed, a step joins the two.
#pragma once

#include "lp/descent.hpp"
#include "proof/sum.hpp"

namespace rainbow {

// A contradiction from the goal, which no matching may meet. `root` has every item open. Throws Stopped at a limit.
[[nodiscard]] ConstraintNumber refute_by_tree(const Frame& frame, const LpModel& model, const LpPoint& root,
                                              const Inequality& goal, bool fixing, Proof proof, const Context& context);

}  // namespace rainbow
