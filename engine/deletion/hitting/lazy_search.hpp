// The hitting-set search on one part that cannot be split further.
#pragma once

#include "deletion/deletion.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// Colors are the oracle's. Throws Stopped only if a limit comes before it has begun.
[[nodiscard]] Deletion search_lazily(const Oracle& oracle, const DeletionGoal& goal, const Budget& budget);

}  // namespace rainbow
