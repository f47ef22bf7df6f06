// quick_outcome() for a bounded packing.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

// It has no matching if the greedy one fails the demands. Never polls.
[[nodiscard]] Outcome first_bounded_outcome(const Packing& packing);

}  // namespace rainbow
