// The plan for one connected, reduced packing: which methods to try, in what order, and with how much work.
//
// Most real files have an optimum at or near a simple bound, or a structure that makes them easy, so the steps come in
// order of cost, and the plan is left as soon as a matching meets a bound. Where it cannot be told which of two methods
// will be faster, they race.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

// Not to be advanced once `best` is settled.
[[nodiscard]] Steps search_component(const Packing& packing, Techniques techniques, const Context& context,
                                     Outcome& best);

}  // namespace rainbow
