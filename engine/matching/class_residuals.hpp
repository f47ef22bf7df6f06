// The residual solvers for the classes that do not lie within the chordal graphs. They leave all prices at zero.
#pragma once

#include "matching/residual.hpp"

namespace rainbow {

[[nodiscard]] std::unique_ptr<ResidualSolver> bipartite_residual(const ResidualPart& part, const Budget& budget);
[[nodiscard]] std::unique_ptr<ResidualSolver> cograph_residual(const ResidualPart& part, const Budget& budget);
// Exponential at worst.
[[nodiscard]] std::unique_ptr<ResidualSolver> perfect_residual(const ResidualPart& part, const Budget& budget);

}  // namespace rainbow
