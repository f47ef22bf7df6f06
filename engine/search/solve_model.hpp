// Solves a model, perhaps with a size.
//
// Without lower limits, whether a size can be reached is a question of the most items, which has no weights either, so
// every method applies to it. That comes first. The weights then start from a solution of that size.
#pragma once

#include <optional>

#include "model/outcome.hpp"
#include "search/techniques.hpp"

namespace rainbow {

struct SizeWanted {
  std::optional<std::uint32_t> exactly = {};
  bool greatest = false;
};

struct ModelOutcome {
  Outcome outcome{no_solution, max_total_weight, {}, no_solution};
  bool infeasible = false;
  // If the size is to blame for that, no solution has more items than this. Otherwise it is set while the size of the
  // solution is not proved to be the greatest, and the bound then covers every size up to this.
  std::optional<std::uint32_t> size_bound = {};
};

// Reports progress to the context, and does not throw at a limit.
[[nodiscard]] ModelOutcome solve_model(Model model, SizeWanted size, const Techniques& techniques,
                                       const Context& context);

// Looks for the solution with the most items, whatever their weights. With `enough`, it ends once it knows whether
// there are so many.
[[nodiscard]] Outcome most_items(Model model, std::optional<std::uint32_t> enough, const Techniques& techniques,
                                 const Context& context);

}  // namespace rainbow
