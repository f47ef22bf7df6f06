// Parallel branch and reduce for hitting set, on a system that no longer changes.
//
// Each node reduces, bounds, forces elements by the bound and splits off components. Small or dense remainders go to a
// bitset engine; the others branch on an element of greatest weight.
#pragma once

#include "deletion/cover/cover_bounds.hpp"
#include "deletion/deletion.hpp"

namespace rainbow {

// Offers covers to the race until it is over or none better exists.
[[nodiscard]] Steps search_covers(CoverKernel kernel, const DeletionTechniques& techniques, CoverRace& race);

// A cover of the original system has at least this many elements. For a kernel that is reduced.
[[nodiscard]] CoverBound least_cover(const CoverKernel& kernel, const DeletionTechniques& techniques,
                                     const Context& context);

}  // namespace rainbow
