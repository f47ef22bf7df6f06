// Solves as usual, with every technique, and then proves the result with those that VIPR can express.
#pragma once

#include "matching/techniques.hpp"
#include "matching/weights/rescaling.hpp"

namespace rainbow {

// `search` solves without a proof.
[[nodiscard]] HeldResult solve_with_proof(const std::function<HeldResult(const SolveOptions&)>& search,
                                          const SolveOptions& options, const Techniques& techniques);

}  // namespace rainbow
