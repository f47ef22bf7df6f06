// Folding the blocks of Γ, as steps of a proof.
//
// Let a leaf block's own edges weigh at most V. An edge of its articulation color lowers that optimum by some loss. So
// the own edges, with each of those edges weighing its loss, still weigh at most V: that is proved as a part. The
// losses come off the weights that the parent sees, and the parts' dual bounds add up to exactly the optimum.
#pragma once

#include "proof/prover.hpp"
#include "structure/block_tree.hpp"

namespace rainbow {

// Whether enough of the instance lies outside its largest block.
[[nodiscard]] bool blocks_pay(const Instance& instance, const BlockTree& tree);

// For a unit frame whose item i is edge i. It is above the aim only after a limit, which may also throw Stopped.
[[nodiscard]] ProvedBound prove_by_blocks(const Frame& frame, const Instance& instance, const BlockTree& tree,
                                          Weight aim, const ProverPlan& plan, Sum& sum, const Context& context);

}  // namespace rainbow
