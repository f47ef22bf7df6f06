// Weights that are a large constant and a little, or more generally a multiple of a large unit and a small remainder.
//
// The LP has too few digits to see such remainders. But they are two objectives. Let K be the most units that any
// solution has. For a smaller unit u in place of the true one U, the optimum is at most that with unit u, plus
// (U - u) K; and if that optimum has K units, the two are equal. So K is found first, and then u rises until it does.
#pragma once

#include <optional>

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "search/techniques.hpp"

namespace rainbow {

struct LexicographicWeights {
  Weight unit = 1;
  Weight spread = 0;  // the greatest remainder
};

// For a model without lower limits. Nothing unless the unit is several times the spread.
[[nodiscard]] std::optional<LexicographicWeights> as_lexicographic(const Model& model);

// Ends without settling `best` if no unit well below the true one is enough.
[[nodiscard]] Steps solve_lexicographically(const Model& model, LexicographicWeights levels, Techniques techniques,
                                            const Context& context, Outcome& best);

}  // namespace rainbow
