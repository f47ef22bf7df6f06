// The first obstructions of a pool: those of few colors, or a few short ones around each item.
#pragma once

#include "deletion/obstructions/obstruction_pool.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// May throw Stopped.
void seed_pool(const Oracle& oracle, const RowIndex& rows, ObstructionPool& pool, const Context& context);

}  // namespace rainbow
