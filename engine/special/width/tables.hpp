// Maximum weight solution by dynamic programming over a tree decomposition.
//
// A bag's table gives, for each set of the rows in its scope, the heaviest solution below the bag that uses no others
// of them. It carries the block DP on from separators of one color to separators of any few rows. A bag starts from
// its widest child's table, joins the others', and then lets its row take one item or none. Only a bit for each
// comparison is kept, and the solution is read back from those.
//
// Subtrees run side by side, and so do the parts of a large table.
#pragma once

#include "core/word_kernels.hpp"
#include "model/outcome.hpp"
#include "special/width/decomposition.hpp"

namespace rainbow {

// For a unit model. Settles `best`.
[[nodiscard]] Steps solve_by_tables(const Model& model, const Decomposition& tree, const Context& context,
                                    Outcome& best, InstructionSet instructions = best_instruction_set());

}  // namespace rainbow
