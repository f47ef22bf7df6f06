// Meets an exact size by a price on every item, which leaves a model without lower limits. Blocks, small width and
// ordinary matching then hold again, which a row over all items would have tied together.
//
// For any bonus b, no solution of k items weighs more than the optimum with b added to each weight, less k b. Two
// optima, one too small and one large enough, give the next bonus: that at which they tie. Their differences can be
// swapped piece by piece to reach k. For ordinary matching this always ends with a proof, and otherwise mostly.
#pragma once

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// The solutions of `model` are those of `size` items that keep to its upper limits, and `best` has one. `is_greatest`
// says that no more items fit. Ends once the bonus has nothing to add.
[[nodiscard]] Steps price_the_size(const Model& model, std::uint32_t size, bool is_greatest, Techniques techniques,
                                   const Context& context, Outcome& best);

// The model without the lower limits that require its size, and with these weights where they are positive. Origins are
// positions in it.
[[nodiscard]] Model without_size(const Model& model, const std::function<Weight(Weight)>& new_weight,
                                 const Context& context);

}  // namespace rainbow
