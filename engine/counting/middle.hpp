// Counts by meeting in the middle, for dense packings such as Latin squares.
//
// Two quarters make a half, and the halves must cover complementary sets of vertices. Neither is ever listed whole
// (after Schroeppel and Shamir). For each pattern on a few vertices, the part of one half that has it goes into a hash
// table that fits the cache, and the part of the other that has its complement is looked up. Patterns run in parallel.
#pragma once

#include <functional>

#include "counting/natural.hpp"
#include "counting/quarters.hpp"

namespace rainbow {

// Calls found() from any thread with parts of the count, which add up to all of it unless it throws Stopped.
void meet_in_the_middle(Quarters quarters, const std::function<void(const Natural&)>& found, const Context& context);

}  // namespace rainbow
