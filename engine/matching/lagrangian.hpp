// Multipliers close to the LP's duals, at the cost of a few passes over the items.
//
// The endpoint rows move into the objective, and each color then simply takes its best item. Deflected subgradient
// steps aim at the weight of a known matching. On large inputs this often proves the optimum, or fixes most items,
// before an LP is needed.
#pragma once

#include <vector>

#include "structure/packing.hpp"

namespace rainbow {

// By row. Returns the best found when a limit stops it.
[[nodiscard]] std::vector<double> lagrangian_duals(const Packing& packing, Weight to_beat, int passes,
                                                   const Budget& budget);

}  // namespace rainbow
