// Reduces a packing, solves the components of what is left, and puts the answers together.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

// Solves a connected, reduced packing. Its origins are positions in the packing that was reduced.
using ComponentSolver = std::function<Outcome(const Packing& component, const Goal& goal)>;

// Does not throw at a limit, provided that `solve` does not.
[[nodiscard]] Outcome solve_by_components(const Packing& packing, const Goal& goal, bool reduce, const Budget& budget,
                                          const ComponentSolver& solve);

}  // namespace rainbow
