// The entry point of this folder: checks the options, runs a method, and completes its result.
#pragma once

#include "matching/rescaling.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// Throws Error on a name that is no technique.
[[nodiscard]] Techniques techniques_without(const std::vector<std::string>& names);

// It writes no proof.
[[nodiscard]] HeldResult heaviest_matching(const Instance& instance, const SolveOptions& options,
                                           const Techniques& techniques);

}  // namespace rainbow
