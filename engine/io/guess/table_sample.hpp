// The first rows of delimited text, and the delimiter that splits them best.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "io/guess/column_choice.hpp"
#include "io/input_fault.hpp"

namespace rainbow {

// The first rows as one delimiter splits them.
struct TableSample {
  char delimiter = ',';
  std::vector<SampleRow> rows;
  std::optional<InputFault> fault;  // what ended the sample
  bool known_header = false;
  bool rows_open_with_quotes = true;
  std::size_t least_width = 3;  // of a row that is an edge

  [[nodiscard]] std::size_t width() const { return rows.empty() ? 0 : rows.front().size(); }
  [[nodiscard]] bool is_regular() const {
    return !fault && std::ranges::all_of(rows, [&](const SampleRow& row) { return row.size() == width(); });
  }
  // Spaces are common inside labels, so any other delimiter that gives enough columns is likelier, even if a row
  // then turns out ragged. Among equals, the earlier candidate wins.
  [[nodiscard]] auto likelihood() const {
    const bool enough = width() >= least_width;
    return std::tuple(known_header, enough, enough && delimiter != ' ', enough && is_regular(), width() == 2);
  }
};

[[nodiscard]] TableSample take_sample(std::string_view text, bool is_last, char delimiter, const ReadOptions& options);
// Nothing if the first row needs more text. Throws InputFault if two delimiters fit.
[[nodiscard]] std::optional<TableSample> best_sample(std::string_view text, bool is_last, const ReadOptions& options);

// The one that was given, or else all that are detected.
[[nodiscard]] std::string candidate_delimiters(const ReadOptions& options);
// Such as "comma-separated".
[[nodiscard]] std::string format_name(char delimiter);
[[nodiscard]] Hint delimiter_hint(char delimiter);

}  // namespace rainbow
