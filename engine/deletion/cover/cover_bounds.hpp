// Lower bounds on the size of a cover, cheapest first.
#pragma once

#include "deletion/cover/cover_kernel.hpp"

namespace rainbow {

struct CoverBound {
  std::int64_t size = 0;
  Decisions forced;  // on every cover within the allowance
  Work work = 0;     // of the subgradient steps
};

// Stops as soon as a bound exceeds `allowance`. The first is a packing of cliques of pairs and of disjoint sets. The
// second starts from the efficiency bound and moves towards the LP's value in up to `passes` subgradient steps.
[[nodiscard]] CoverBound bound_cover(const SetSystem& sets, std::int64_t allowance, int passes, const Context& context);

}  // namespace rainbow
