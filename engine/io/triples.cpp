#include "io/triples.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "io/input_fault.hpp"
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

}  // namespace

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

}  // namespace rainbow
