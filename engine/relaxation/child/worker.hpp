// Hands the ladder to a child process, and watches the bounds that it proves.
#pragma once

#include "relaxation/semidefinite/ladder.hpp"

namespace rainbow {

// As climb(), for those that are not solved. Their bounds improve meanwhile, and `on_bounds` is called when they have.
// Throws as run_in_child() does, with the bounds kept.
void climb_in_child(std::span<Climber> climbers, const LadderPlan& plan, const std::string& worker,
                    const Context& context, const std::function<void()>& on_bounds);

}  // namespace rainbow
