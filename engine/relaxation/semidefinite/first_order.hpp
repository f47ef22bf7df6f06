// The alternating direction method of multipliers, for programs with too many moments for a matrix over them.
//
// Its state is one symmetric matrix V for each block. The positive part of V estimates the block, and the negative part
// its multiplier. An iteration splits every V by its eigenvectors, a block to a task; finds the moments that best fit
// both parts; and moves V by what they fail to fit. The result does not depend on the number of threads.
#pragma once

#include "relaxation/semidefinite/solving.hpp"

namespace rainbow {

// The multipliers that a level ended with. With zeros added, they are feasible one level up.
struct WarmStart {
  std::vector<MomentProgram::Block> blocks;
  std::vector<double> multipliers;  // by entry
};

// Starts from `warm` if that has the same blocks but for their orders, and leaves its own end there.
[[nodiscard]] Estimate solve_by_first_order(const MomentProgram& program, const Goal& goal, const Solvers& solvers,
                                            WarmStart& warm);

}  // namespace rainbow
