// Solves a model whose items each lie in at most two rows, with any ranges, by Edmonds' algorithm on Tutte's gadget.
//
// A row becomes a vertex for each place in it, and the places below its lower limit earn a bonus that outweighs all
// else. An item between two rows of several places becomes two vertices, which are either matched to each other or each
// to a place. Only the items that are promising for their rows go in at first. The duals of the places then show which
// others are needed.
#pragma once

#include "core/steps.hpp"
#include "model/outcome.hpp"

namespace rainbow {

// Whether the model is of that kind, and its gadget not too large.
[[nodiscard]] bool is_b_matching(const Model& model, const RowIndex& rows);

// Settles `best`.
[[nodiscard]] Steps solve_b_matching(const Model& model, const RowIndex& rows, const Context& context, Outcome& best);

}  // namespace rainbow
