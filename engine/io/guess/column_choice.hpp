// Decides from a table's first rows whether it has a header, and which columns are u, v, color and weight.
//
// Where the evidence leaves doubt it refuses, and names the option that settles it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "io/guess/hint.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

using SampleRow = std::vector<std::string>;

struct ColumnChoice {
  bool header = false;
  std::size_t width = 0;        // fields in a row
  std::size_t least_width = 0;  // without the empty ones at its end
  // Of u, v, color and perhaps weight, from 0. Where there is no color, u stands in its place, with an empty name.
  std::vector<std::size_t> positions;
  std::vector<std::string> names;     // of the same, for people
  std::vector<Diagnostic> emptiness;  // of the same: what to say if it is empty in all the rows seen, or nothing
  std::vector<Diagnostic> warnings;
  std::vector<Doubt> doubts;
  SampleRow first_row;               // A table of choices has this, and no positions.
  std::optional<std::size_t> fixed;  // of a graph; it does not count a row's name
};

// The fewest columns that make an edge.
[[nodiscard]] inline std::size_t least_columns(const ReadOptions& options) {
  return options.uncolored || options.asks_for_choices() ? 2 : 3;
}

// Throws Error if --columns is wrong whatever the file holds.
void check_column_options(const ReadOptions& options);

// Such as "found 2 columns: 1 'a', 2 'b'".
[[nodiscard]] std::string columns_found(const SampleRow& row);

// The columns of exactly this name, or else those that differ in letter case and punctuation.
[[nodiscard]] std::vector<std::size_t> columns_named(const SampleRow& row, const std::string& given);

// Whether the row holds the names that --columns gives, or else the usual names of u, v and any color.
[[nodiscard]] bool is_known_header(const SampleRow& row, const ReadOptions& options);

// Needs a row at least. Throws Error about the first row.
[[nodiscard]] ColumnChoice choose_columns(const std::vector<SampleRow>& rows, const ReadOptions& options);

}  // namespace rainbow
