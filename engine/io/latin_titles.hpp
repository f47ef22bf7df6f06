// Tells from a square's first rows whether its first row and its first column hold titles instead of symbols.
#pragma once

#include <string_view>
#include <vector>

#include "io/column_choice.hpp"
#include "io/hint.hpp"

namespace rainbow {

struct SquareTitles {
  bool of_columns = false;  // in the first row
  bool of_rows = false;     // in the first column
  bool has_corner = true;   // R leaves out the cell where the two meet
};

[[nodiscard]] bool is_hole(std::string_view cell, const ReadOptions& options);

// Takes titles without being told only if the corner is empty, and they cannot be symbols. Other signs become doubts.
[[nodiscard]] SquareTitles find_titles(std::vector<SampleRow> rows, const ReadOptions& options, Findings& findings);

// The ways to say that a square has titles.
[[nodiscard]] Hints title_hints();

}  // namespace rainbow
