// Cells by row and column, as a Latin square and a matrix have them. Each row and each column is a vertex.
#pragma once

#include <functional>

#include "core/instance_rows.hpp"
#include "io/guess/column_choice.hpp"
#include "io/text_window.hpp"

namespace rainbow {

// Row i is the vertex ri and column j is cj, unless they have titles.
struct GridTitles {
  bool of_columns = false;  // in the first row
  bool of_rows = false;     // in the first column
  bool has_corner = true;   // R leaves out the cell where the two meet
};

struct GridLayout {
  char delimiter = ',';
  GridTitles titles = {};
  std::optional<std::size_t> order = {};  // the rows and the columns, if the file says so
  const char* empty_cell = "";            // how to write one, for messages
  bool must_be_square = true;             // If not, the empty rows and columns at the end may have been meant.
};

struct GridCell {
  std::string_view row;
  std::string_view column;
  std::string_view text;  // never empty
  std::uint64_t line;
};

// Cells are apart by blanks unless the line has one of the other delimiters.
[[nodiscard]] char delimiter_of_grid(std::string_view line);

// At least a few, and no more than make some thousands of cells. A fault ends them, and is met again in the reading.
[[nodiscard]] std::vector<SampleRow> first_rows(std::string_view text, char delimiter, bool is_last);

// The ways to say that a grid has titles.
[[nodiscard]] Hints title_hints();

// Reads to the end of the text, and lets `add_cell` add the edge of each cell, if it is one. Fills in the report's
// header, rows and warnings. Throws InputFault and Stopped.
void read_grid(TextWindow& window, const GridLayout& layout,
               const std::function<void(const GridCell&, RowBuffer&)>& add_cell, const Context& context,
               RowCollector& collector, ReadReport& report);

}  // namespace rainbow
