// Solves a large model whose LP is whole except in scattered places, in time about linear in its size.
//
// One tree would multiply the work of all those places, and the sum of their gaps keeps the LP from ruling items out.
// So only the rows of those places are *kept*. Every other row charges its dual instead, which gives a Lagrangian
// bound, and lets the rest fall into small components, the regions. If their optima leave each of those rows within its
// range, and at the limit that its dual charges, they meet that bound. Otherwise such rows are kept too, and only their
// regions are solved again.
#pragma once

#include <vector>

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// `duals` by row and `values` by item need only be near the LP's optimum. Gives up once a region has more than that
// share of the items.
[[nodiscard]] Steps solve_by_regions(const Model& model, std::vector<double> duals, std::vector<double> values,
                                     double greatest_share, Techniques techniques, const Context& context,
                                     Outcome& best);

}  // namespace rainbow
