// Solves as usual, with every technique, and then proves the result with those that VIPR can express.
#pragma once

#include "matching/techniques.hpp"
#include "rainbow/solve.hpp"

namespace rainbow {

// For options that name a proof. `techniques` are what they leave switched on.
[[nodiscard]] SolveResult solve_with_proof(const Instance& instance, const SolveOptions& options,
                                           const Techniques& techniques);

}  // namespace rainbow
