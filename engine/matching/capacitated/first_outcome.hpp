// quick_outcome() for a capacitated packing.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

// It has no matching if the greedy one fails the equalities. Never polls.
[[nodiscard]] Outcome first_capacitated_outcome(const Packing& packing);

}  // namespace rainbow
