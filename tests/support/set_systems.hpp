// Small set systems and their smallest covers, for testing one piece of the search for κ on its own.
#pragma once

#include "deletion/cover/cover_step.hpp"
#include "deletion/cover/set_system.hpp"

namespace rainbow::testing {

// `count` sets of two to `largest` elements, which may repeat.
[[nodiscard]] SetSystem random_system(std::uint64_t seed, std::uint32_t elements, std::uint32_t count,
                                      std::uint32_t largest);

// For up to 64 elements if all sets are pairs, and about 20 otherwise.
[[nodiscard]] std::int64_t brute_force_cover(const SetSystem& sets);

[[nodiscard]] bool is_cover(const SetSystem& sets, const Cover& cover);

}  // namespace rainbow::testing
