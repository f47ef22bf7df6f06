// The plan for one component: which methods to try, in what order, and with how much work.
//
// Most real files have an optimum at or near a simple bound, or a structure that makes them easy, so the steps come in
// order of cost, and the plan is left as soon as a solution meets a bound. Where it cannot be told which of two methods
// will be faster, they race.
#pragma once

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "proof/frame.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// Not to be advanced once `best` is settled. The model must be a component from presolve, unless it comes with its
// frame. The plan then keeps to the methods that a proof can follow.
[[nodiscard]] Steps search_component(const Model& model, Techniques techniques, const Context& context, Outcome& best,
                                     FramePointer frame = {});

}  // namespace rainbow
