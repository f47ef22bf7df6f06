// Duals that need no LP, and often meet the optimum.
//
// Each item spreads its weight evenly over some of its rows, and each row's dual is the least share that it can hold.
#pragma once

#include <vector>

#include "relax/dual_bound.hpp"

namespace rainbow {

// In a graph: over its color, its vertices, or all three.
enum class Spread { last_row, other_rows, all_rows };

// Never polls.
[[nodiscard]] std::vector<double> simple_duals(const Model& model, Spread spread);

// The dual that gives the least bound for one row with these limits, whose items have these reduced costs without it,
// each less `level`. It reorders them.
[[nodiscard]] double best_dual(std::span<double> costs, std::int64_t min, std::int64_t max, double level = 0);

}  // namespace rainbow
