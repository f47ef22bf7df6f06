// Solves *cores*: what a target a little below the LP's value leaves open. Each either has the optimum, or lowers the
// bound to its target and mostly gives a good solution on the way. The next is then about twice as large.
//
// A restart has to wait for a good solution, and a core does not. And its weights are shifted, so that the LP's digits
// go to what is still open.
#pragma once

#include "relax/dual_bound.hpp"
#include "search/search.hpp"

namespace rainbow {

struct CoreSource {
  CutPool cuts;
  DualBound bound;
  double estimate;  // of the LP's value
  std::size_t fractional_items;
};

// Ends once a core would be most of the model.
[[nodiscard]] Steps search_cores(const Model& model, const RowIndex& rows, CoreSource source, Techniques techniques,
                                 const Context& context, Outcome& best);

}  // namespace rainbow
