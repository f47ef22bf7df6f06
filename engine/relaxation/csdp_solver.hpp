// Solves moment programs with CSDP.
#pragma once

#include "relaxation/moment_program.hpp"

namespace rainbow {

struct MomentSolution {
  double value = 0;     // the greater of the two objectives
  double accuracy = 0;  // the distance between them
  std::vector<double> moments;
};

// All in one child process. Throws as run_in_child() does, and SolverFailure unless each is solved to five digits.
[[nodiscard]] std::vector<MomentSolution> solve_moment_programs(std::span<const MomentProgram> programs,
                                                                const std::string& worker, const Budget& budget);

}  // namespace rainbow
