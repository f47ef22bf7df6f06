// Tells from a square's first rows whether its first row and its first column hold titles instead of symbols.
#pragma once

#include <string_view>
#include <vector>

#include "io/grid.hpp"

namespace rainbow {

[[nodiscard]] bool is_hole(std::string_view cell, const ReadOptions& options);

// Takes titles without being told only if the corner is empty, and they cannot be symbols. Other signs become doubts.
[[nodiscard]] GridTitles find_titles(std::vector<SampleRow> rows, const ReadOptions& options, Findings& findings);

}  // namespace rainbow
