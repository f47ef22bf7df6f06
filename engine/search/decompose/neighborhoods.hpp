// Large neighborhood search: keeps most of the best solution, and solves the rest exactly.
//
// A neighborhood frees some chosen items, and with them whatever then fits. One kind frees those that the LP doubts
// most. The other grows from a row, along the chosen items and the items that the LP likes. Its size follows how hard
// the last were.
#pragma once

#include <vector>

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// `reduced_costs` are by item, and need be only near the LP's. It never ends, and proves nothing.
[[nodiscard]] Steps search_neighborhoods(const Model& model, const RowIndex& rows, std::vector<float> reduced_costs,
                                         Techniques techniques, const Context& context, Outcome& best);

}  // namespace rainbow
