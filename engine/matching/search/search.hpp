// The general search, for packings with no useful structure: branch and reduce with local search and LP bounds.
//
// Most real files have an optimum at or near a simple bound, so the steps come in order of cost, and the search ends as
// soon as a matching meets a bound. Whenever a bound rules out many items, it starts over on the rest.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

// Does not throw at a limit.
[[nodiscard]] Outcome search_packing(const Packing& packing, const Goal& goal, const Techniques& techniques,
                                     const Budget& budget);

}  // namespace rainbow
