// A lower bound for a large part: κ of groups of colors, added up, since a deletion set must serve each group.
//
// It sees all that lies within a group, where a packing of obstructions counts one color for each.
#pragma once

#include "deletion/deletion.hpp"
#include "deletion/growth/color_groups.hpp"
#include "deletion/hitting/standing.hpp"

namespace rainbow {

// Gives each group a search of limited work, and raises the bound to the sum so far at each step. That shows late, so
// `promising` says whether the groups so far are on course to raise it. It gives up once they clearly are not.
[[nodiscard]] Steps bound_by_groups(const Oracle& oracle, std::vector<ColorList> groups, Work work_a_group,
                                    DeletionTechniques techniques, Standing& standing, bool& promising,
                                    const Context& context);

}  // namespace rainbow
