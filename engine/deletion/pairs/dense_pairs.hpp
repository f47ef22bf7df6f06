// Vertex cover on a small graph, as a search for a large stable set with bitsets.
#pragma once

#include "deletion/cover/cover_race.hpp"

namespace rainbow {

// For up to 512 vertices. Offers covers to the race until it is over or none better exists.
[[nodiscard]] Steps cover_pairs_densely(const SetSystem& pairs, CoverRace& race);

}  // namespace rainbow
