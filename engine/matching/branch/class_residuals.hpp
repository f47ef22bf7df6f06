// The residual solvers of the classes. Only the chordal one sets prices.
#pragma once

#include "matching/branch/residual.hpp"

namespace rainbow {

// Null if the part is not chordal.
[[nodiscard]] std::unique_ptr<ResidualSolver> chordal_residual(const ResidualPart& part, const Context& context);
[[nodiscard]] std::unique_ptr<ResidualSolver> bipartite_residual(const ResidualPart& part, const Context& context);
[[nodiscard]] std::unique_ptr<ResidualSolver> cograph_residual(const ResidualPart& part, const Context& context);
// Exponential at worst.
[[nodiscard]] std::unique_ptr<ResidualSolver> perfect_residual(const ResidualPart& part, const Context& context);

}  // namespace rainbow
