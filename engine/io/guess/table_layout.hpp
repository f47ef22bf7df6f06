// Finds how delimited text is laid out, from its first rows: the comments and titles on top, the delimiter and the
// columns.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "io/guess/column_choice.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

// A file's word that its endpoints are the numbers from 1 up to these, all of which are vertices.
struct NumberedEnds {
  std::array<std::uint64_t, 2> greatest{};  // for u and for v
  bool binding = false;                     // Any other endpoint is an error. If not, it voids the word.
};

struct TableLayout {
  char delimiter = ',';
  ColumnChoice columns;
  std::uint64_t comments = 0;  // lines skipped above the table
  bool row_names = false;      // the first field of each row is no column
  bool mirrored = false;       // each row also stands for the one with its endpoints swapped
  std::optional<NumberedEnds> numbered_ends;
  std::string header_text;  // as the file has it
  Hints other_layouts;      // for when a row does not fit
};

// Moves the window to the first row of data. Nothing if the text has no row at all. Throws InputFault.
[[nodiscard]] std::optional<TableLayout> detect_layout(TextWindow& window, ReadOptions options);

}  // namespace rainbow
