// Finds how delimited text is laid out, from its first rows: the comments and titles on top, the delimiter and the
// columns.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/column_choice.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

struct TableLayout {
  char delimiter = ',';
  ColumnChoice columns;
  std::uint64_t comments = 0;  // lines skipped above the table
};

// Moves the window to the first row of data. Nothing if the text has no row at all. Throws InputFault.
[[nodiscard]] std::optional<TableLayout> detect_layout(TextWindow& window, ReadOptions options);

// Such as "comma-separated".
[[nodiscard]] std::string format_name(char delimiter);

}  // namespace rainbow
