// The log of folding the blocks of Γ.
//
// A folded block's own edges, with each parent edge weighing its loss, weigh at most what the block added to the total.
// That is proved by a search, as is the bound of the remainder, and these lemmas add up to exactly the optimum.
#pragma once

#include <optional>

#include "search/proof_pass.hpp"

namespace rainbow {

// For the model of an instance under unit budgets, whose weights may be the instance's divided by a common factor.
// Nothing if the blocks do not pay. After a limit the bound may be above the aim.
[[nodiscard]] std::optional<ProvedBound> prove_by_blocks(const Instance& instance, const Model& model,
                                                         const FramePointer& frame, Weight aim, const ProofPass& pass,
                                                         const Context& context);

}  // namespace rainbow
