// Solves a moment program with CSDP's interior-point method, which is the most accurate but keeps a dense matrix over
// the moments. It gives a bound only at its end.
#pragma once

#include "relaxation/semidefinite/first_order.hpp"

namespace rainbow {

[[nodiscard]] double csdp_bytes(const MomentProgram& program);

// Leaves its multipliers in `warm`. Nothing if CSDP gives up.
[[nodiscard]] std::optional<Estimate> solve_by_csdp(const MomentProgram& program, const Goal& goal,
                                                    const Solvers& solvers, WarmStart& warm);

}  // namespace rainbow
