// Fewest colors whose deletion leaves the conflict graph in the target class (Theorem 4, Corollary 4).
//
// An obstruction never crosses an articulation color, so subtrees of the block-cut tree interact only through whether
// that one color is deleted, and they run in parallel. Needs a clique-sum local target.
#pragma once

#include "classes/target_class.hpp"
#include "deletion/deletion.hpp"

namespace rainbow {

// Returns the instance's color numbers. It aims at the optimum whatever `goal.at_most` says, and reports to the
// context.
[[nodiscard]] Deletion delete_by_blocks(const Instance& instance, const TargetClass& target, const DeletionGoal& goal,
                                        const Context& context);

}  // namespace rainbow
