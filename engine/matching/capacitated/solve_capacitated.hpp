// Solves a Problem with budgets or equalities.
//
// Whether a size can be reached is a question of the most edges, which has no equality and no weights, so every method
// applies to it. That comes first. The weights then start from a matching that meets the equalities.
#pragma once

#include "matching/outcome.hpp"
#include "matching/techniques.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

struct CapacitatedOutcome {
  Outcome outcome{no_matching, max_total_weight, {}, no_matching};  // Its items are edges, and costs are negative.
  std::optional<std::string> infeasible;                            // why
  // Set while the size of the matching is not proved to be the greatest. The bound then covers every size up to this.
  std::optional<std::uint32_t> size_bound;
};

// Reports progress to the context, and does not throw at a limit.
[[nodiscard]] CapacitatedOutcome solve_capacitated(const Instance& instance, const Problem& problem,
                                                   const Techniques& techniques, const Context& context);

// Looks for the most items of a packing, whatever their weights and its equalities. With `enough`, it ends once it
// knows whether there are so many. The outcome's items are positions in the packing.
[[nodiscard]] Outcome most_items(const Packing& packing, std::optional<std::uint32_t> enough,
                                 const Techniques& techniques, const Context& context);

}  // namespace rainbow
