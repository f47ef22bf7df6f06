// A good deletion set, soon. Branching over any sufficient set is correct, so it never waits for a smallest one.
#pragma once

#include "classes/target_class.hpp"

namespace rainbow {

// Throws Stopped at a limit.
[[nodiscard]] std::vector<ColorId> quick_deletion(const Instance& instance, const TargetClass& target,
                                                  const Context& context);

}  // namespace rainbow
