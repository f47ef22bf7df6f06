// Presolves a model, and solves the components of what is left side by side.
//
// Every component has a greedy solution and a bound before any is searched. Then each gets a short turn, in which most
// finish, and the rest get growing turns by their share of the gap. A component's weights are divided by their greatest
// common divisor, so their unit does not matter.
#pragma once

#include <functional>

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "presolve/presolve.hpp"

namespace rainbow {

// Improves the outcome of a component, whose origins are positions in the model. It is not advanced once the outcome is
// settled. The last component is the largest, and in a proof it waits until the others are settled.
using ComponentSolver = std::function<Steps(const Model& component, bool is_last, Outcome& best)>;

[[nodiscard]] Steps solve_by_components(const Model& model, PresolveRules rules, ComponentSolver solve,
                                        const Context& context, Outcome& best);

}  // namespace rainbow
