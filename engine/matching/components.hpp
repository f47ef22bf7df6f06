// Reduces a packing, and solves the components of what is left side by side.
//
// Every component has a greedy matching and a bound before any is searched. Then each gets a short turn, in which most
// finish, and the rest get growing turns by their share of the gap. A component's weights are divided by their greatest
// common divisor, so their unit does not matter. An exact size ties all items into one component.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"

namespace rainbow {

// Improves the outcome of a component, whose origins are positions in the packing that was reduced. It is not advanced
// once the outcome is settled.
using ComponentSolver = std::function<Steps(const Packing& component, Outcome& best)>;

[[nodiscard]] Steps solve_by_components(const Packing& packing, bool reduce, ComponentSolver solve,
                                        const Context& context, Outcome& best);

}  // namespace rainbow
