// The residual solvers of the classes. Only the chordal ones set prices.
#pragma once

#include "matching/branch/residual.hpp"

namespace rainbow {

// Null if the part is not chordal.
[[nodiscard]] std::unique_ptr<ResidualSolver> chordal_residual(const ResidualPart& part, const Context& context);
// What that gives for a table. The items are in a perfect elimination order.
[[nodiscard]] std::unique_ptr<ResidualSolver> wide_chordal_residual(const ResidualPart& part, const Context& context);
[[nodiscard]] std::unique_ptr<ResidualSolver> bipartite_residual(const ResidualPart& part, const Context& context);
[[nodiscard]] std::unique_ptr<ResidualSolver> cograph_residual(const ResidualPart& part, const Context& context);
// Exponential at worst.
[[nodiscard]] std::unique_ptr<ResidualSolver> perfect_residual(const ResidualPart& part, const Context& context);

}  // namespace rainbow
