// The verifier's own view of a table's limits. It takes intervals from their ends, and not from the solvers' lists.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rainbow/problem.hpp"

namespace rainbow::verify {

// Each list is ascending.
[[nodiscard]] std::vector<std::vector<std::uint32_t>> edges_by_limit(const Instance& table);

// The first limit that the edges break, in words. `is_chosen` is by edge.
[[nodiscard]] std::optional<std::string> broken_limit(const Instance& table, const Problem& problem,
                                                      const std::vector<bool>& is_chosen);

}  // namespace rainbow::verify
