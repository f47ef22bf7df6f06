// Solves a large packing whose LP is whole except in scattered places, in time about linear in its size.
//
// One tree would multiply the work of all those places, and the sum of their gaps keeps the LP from ruling items out.
// So the rows are split into regions. An item that spans several gives each a share of its weight, guided by the
// duals; for any shares, the regions' optima add up to a bound. If no region wants a share of a spanning item, their
// matchings together meet that bound. Otherwise the regions of such an item merge, and only they are solved again.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

// `duals` by row and `values` by item need only be near the LP's optimum. Gives up once a region has more than
// that share of the rows.
[[nodiscard]] Steps solve_by_regions(const Packing& packing, std::vector<double> duals, std::vector<double> values,
                                     double greatest_share, Techniques techniques, const Context& context,
                                     Outcome& best);

}  // namespace rainbow
