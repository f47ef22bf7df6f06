// Fewest colors whose deletion leaves a packing in the target class, as a hitting set of its obstructions (Theorem 6).
//
// The obstructions are found lazily. A bound holds for the pool as it stands, and a set is accepted only once the
// class's own test has passed it, so any reduction that is right for the pool is safe.
#pragma once

#include "classes/target_class.hpp"
#include "deletion/deletion.hpp"

namespace rainbow {

// Every item must have its color's row. Colors are numbered from 0 in the order of their items. Does not throw at a
// limit.
[[nodiscard]] Deletion delete_by_hitting_set(const Packing& packing, const TargetClass& target,
                                             const DeletionGoal& goal, const Budget& budget);

}  // namespace rainbow
