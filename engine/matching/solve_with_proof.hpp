// Solves as usual, with every technique, and then proves the result with those that VIPR can express.
#pragma once

#include "matching/rescaling.hpp"
#include "search/techniques.hpp"

namespace rainbow {

[[nodiscard]] HeldResult solve_with_proof(const Instance& instance, const SolveOptions& options,
                                          const Techniques& techniques);

}  // namespace rainbow
