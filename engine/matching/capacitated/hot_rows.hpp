// Solves a large capacitated packing whose LP is whole except in scattered places, as regions.hpp does for a unit one.
//
// Only the *hot* rows are kept. Every other row charges its dual instead, which gives a bound, and lets the rest fall
// into small components. If their optima overfill no row and fill each that has a price, they meet that bound.
// Otherwise those rows turn hot, and only their components are solved again.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

// For a packing without an exact size. `duals` by row and `values` by item need only be near the LP's optimum. Gives up
// once a component has more than that share of the items.
[[nodiscard]] Steps solve_by_hot_rows(const Packing& packing, std::vector<double> duals, std::vector<double> values,
                                      double greatest_share, Techniques techniques, const Context& context,
                                      Outcome& best);

}  // namespace rainbow
