// From an instance and a Problem to a capacitated packing.
#pragma once

#include "rainbow/problem.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// Whether any budget is not 1, or anything is required.
[[nodiscard]] bool is_capacitated(const Problem& problem);

// The vertices that must be met, and have no edge.
[[nodiscard]] std::vector<VertexId> unmet_isolated_vertices(const Instance& instance, const Problem& problem);

// Item i is edge i, and costs become negative weights. It has the budgets, and no equality yet.
[[nodiscard]] Packing packing_with_budgets(const Instance& instance, const Problem& problem, const Context& context);

// Requires that size, as exact rows wherever it needs them all full: all vertices, one side of them, or all colors.
// Such rows imply the size, and unlike it they tie no distant items together. Every item must have three rows.
// False if those rows cannot hold so many items.
[[nodiscard]] bool require_size(Packing& packing, std::uint32_t size);

}  // namespace rainbow
