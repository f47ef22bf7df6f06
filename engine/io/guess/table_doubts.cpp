#include "io/guess/table_doubts.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "io/guess/latin_titles.hpp"
#include "io/input_fault.hpp"
#include "io/matrix.hpp"
#include "io/row_scanner.hpp"
#include "io/weight_text.hpp"

namespace rainbow {
namespace {

using ColumnValues = std::unordered_set<std::string_view>;

bool share_a_value(const ColumnValues& a, const ColumnValues& b) {
  return std::ranges::any_of(a, [&](std::string_view value) { return b.contains(value); });
}

// A relation is never an end, and there are fewer relations than ends. Either the ends are of one kind, or there are
// far fewer.
bool middle_is_relation(const std::array<ColumnValues, 3>& values) {
  constexpr std::size_t far_fewer = 4;
  const auto& [first, middle, last] = values;
  if (middle.empty() || middle.size() > last.size() || share_a_value(middle, first) || share_a_value(middle, last))
    return false;
  return share_a_value(first, last) ||
         (far_fewer * middle.size() <= std::min(first.size(), last.size()) && !is_number(*middle.begin()));
}

void doubt_triples(const TextWindow& window, TableLayout& layout) {
  constexpr std::size_t most_rows = 1000;
  const std::vector<std::size_t>& positions = layout.columns.positions;
  std::array<ColumnValues, 3> values;
  RowScanner scanner(window.text(), layout.delimiter, window.is_last());
  try {
    for (std::size_t row = 0; row < most_rows && scanner.next(); ++row) {
      if (scanner.fields().size() <= positions[2]) continue;
      for (std::size_t role = 0; role < values.size(); ++role)
        values[role].insert(scanner.fields()[positions[role]].raw);
      if (values[0].contains(scanner.fields()[positions[1]].raw)) return;
    }
  } catch (const InputFault&) {
    return;  // The reading will meet it too.
  }
  if (!middle_is_relation(values)) return;
  const auto number = [&](std::size_t role) { return std::to_string(positions[role] + (layout.row_names ? 0 : 1)); };
  layout.columns.doubts.push_back(
      {"triples",
       "the third column was read as the color, but the middle one looks like the relation of a triple",
       {columns_hint("if that is the color", {number(0), number(2), number(1)})}});
}

// Each symbol is at most once in a row and in a column, and there are no more symbols than columns.
bool is_latin(std::span<const SampleRow> rows) {
  const std::size_t order = rows.front().size();
  std::vector<ColumnValues> in_column(order);
  ColumnValues symbols;
  for (const SampleRow& row : rows) {
    if (row.size() != order) return false;
    ColumnValues in_row;
    for (std::size_t column = 0; column < order; ++column) {
      if (is_hole(row[column], {})) continue;
      if (!in_row.insert(row[column]).second || !in_column[column].insert(row[column]).second) return false;
    }
    symbols.merge(in_row);
  }
  return rows.size() > 1 && symbols.size() <= order;
}

bool doubt_square(const std::vector<SampleRow>& sample, TableLayout& layout) {
  constexpr std::size_t order = 3;
  const bool numbered = sample.size() == order + 1 && sample.front() == SampleRow{"0", "1", "2"};
  const std::span<const SampleRow> rows = std::span(sample).subspan(layout.columns.header || numbered ? 1 : 0);
  if (rows.size() != order || rows.front().size() < order) return false;
  Hints hints;
  if (is_latin(rows)) hints.push_back(format_hint("if it is a Latin square", InputFormat::latin));
  const auto has_only_weights = [](const SampleRow& row) {
    return row.size() >= order && std::all_of(row.end() - order, row.end(), can_be_in_matrix);
  };
  if (std::ranges::all_of(rows, has_only_weights))
    hints.push_back(format_hint("if it is a matrix of weights", InputFormat::matrix));
  if (hints.empty()) return false;
  layout.columns.doubts.push_back({"square", "the 3 by 3 cells were read as three edges", std::move(hints)});
  return true;
}

// Whole numbers are as good colors as weights. A date such as 24.12.2026 is no number.
void doubt_weights_as_colors(const std::vector<SampleRow>& sample, TableLayout& layout) {
  const std::size_t column = layout.columns.positions[2];
  std::string_view fraction;
  for (const SampleRow& row : std::span(sample).subspan(layout.columns.header ? 1 : 0)) {
    if (column >= row.size() || row[column].empty()) continue;
    if (!can_be_in_matrix(row[column])) return;
    const bool whole = row[column].find_first_of(".,") == std::string::npos && !is_infinity(row[column]);
    if (!whole && fraction.empty()) fraction = row[column];
  }
  if (fraction.empty()) return;
  layout.columns.doubts.push_back(
      {weights_topic,
       "the third column was read as the color, and every weight is 1, but it has numbers such as " + excerpt(fraction),
       {uncolored_hint("if those are weights")}});
}

}  // namespace

void doubt_bare_columns(const TextWindow& window, const std::vector<SampleRow>& sample, const ReadOptions& options,
                        TableLayout& layout) {
  if (doubt_square(sample, layout) || options.uncolored) return;
  doubt_weights_as_colors(sample, layout);
  doubt_triples(window, layout);
}

void add_grid_hints(const std::vector<SampleRow>& sample, Hints& hints) {
  if (is_latin(sample)) hints.push_back(format_hint("if it is a Latin square", InputFormat::latin));
  // Its trial tells whether the cells are numbers. Two columns are hardly a matrix, unless it is square.
  if (sample.front().size() > 2 || sample.size() == 2)
    hints.push_back(format_hint("if it is a matrix of weights", InputFormat::matrix));
}

}  // namespace rainbow
