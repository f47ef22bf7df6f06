// Solves as usual, with every technique, and then proves the result with those that VIPR can express.
#pragma once

#include "matching/techniques.hpp"
#include "matching/weights/rescaling.hpp"

namespace rainbow {

[[nodiscard]] HeldResult solve_with_proof(const Instance& instance, const SolveOptions& options,
                                          const Techniques& techniques);

}  // namespace rainbow
