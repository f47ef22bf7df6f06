// The order in which a first growth tries the colors.
#pragma once

#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

// Small colors first, since each counts the same and they stand least in the way. Among equals, those whose edges have
// many parallel ones, which are twins and so come nearly free with them. May throw Stopped.
[[nodiscard]] ColorList growth_order(const Oracle& oracle, const Context& context);

}  // namespace rainbow
