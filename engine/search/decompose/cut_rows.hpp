// Folds the pieces that hang by one row, from the tips of their tree to its root, and searches what is left.
//
// Let f(j) be a piece's optimum with at most j items in that row. If each further item gains no more than the one
// before, the piece is worth f(0) and leaves that weigh those gains, since a solution takes the heaviest leaves first.
// That always holds for a row of one item. Any other piece stays joined to its parent.
#pragma once

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "search/decompose/cut_row_tree.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// Settles `best`.
[[nodiscard]] Steps solve_by_cut_rows(const Model& model, CutRowTree tree, Techniques techniques,
                                      const Context& context, Outcome& best);

}  // namespace rainbow
