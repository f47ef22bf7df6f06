// The d^k branching of Theorem 6, without bounds or reductions: take an obstruction, and try each of its colors.
#pragma once

#include "deletion/cover/cover_race.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// A sufficient set of at most `size` colors, if there is one. May throw Stopped.
[[nodiscard]] std::optional<Cover> branch_plainly(const Oracle& oracle, std::uint32_t size, const Context& context);

}  // namespace rainbow
