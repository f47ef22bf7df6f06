// Leaves out most cells of a dense assignment before it becomes a model. See dense_assignment.hpp.
#pragma once

#include <optional>

#include "model/outcome.hpp"
#include "rainbow/problem.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// Nothing unless the graph is dense and two-sided, its colors do not bind, its budgets are 1, and any size is that of
// the smaller side and can be reached. The items are edges.
[[nodiscard]] std::optional<Outcome> solve_dense_assignment(const Instance& instance, const Problem& problem,
                                                            const Techniques& techniques, const Context& context);

}  // namespace rainbow
