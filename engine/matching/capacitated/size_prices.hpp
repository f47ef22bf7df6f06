// Meets an exact size by a price on every item, which leaves a packing without equalities. Blocks, small width and
// ordinary matching then hold again, which a row over all items would have tied together.
//
// For any bonus b, no matching of k items weighs more than the optimum with b added to each weight, less k b. Two
// optima, one too small and one large enough, give the next bonus: that at which they tie. Their differences can be
// swapped piece by piece to reach k. For ordinary matching this always ends with a proof, and otherwise mostly.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

// The matchings of `packing` are those of `size` items, and `best` has one. `is_greatest` says that no more items fit.
// Ends once the bonus has nothing to add.
[[nodiscard]] Steps price_the_size(const Packing& packing, std::uint32_t size, bool is_greatest, Techniques techniques,
                                   const Context& context, Outcome& best);

// The packing without its equalities, and with these weights where they are positive. Origins are positions in it.
[[nodiscard]] Packing without_equalities(const Packing& packing, const std::function<Weight(Weight)>& new_weight);

}  // namespace rainbow
