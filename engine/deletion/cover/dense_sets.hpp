// The search for a cover of few elements, with sets as bit masks.
#pragma once

#include "deletion/cover/cover_race.hpp"

namespace rainbow {

inline constexpr std::uint32_t max_dense_elements = 512;

// For up to max_dense_elements elements. Offers covers to the race until it is over or none better exists.
[[nodiscard]] Steps cover_sets_densely(const SetSystem& sets, CoverRace& race);

}  // namespace rainbow
