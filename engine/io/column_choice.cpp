#include "io/column_choice.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "io/header_guess.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

using Positions = std::vector<std::size_t>;

std::optional<std::size_t> column_number(std::string_view text) { return parse_number<std::size_t>(text); }

bool is_column_name(const std::string& column) { return !column_number(column); }

std::string columns_found(const SampleRow& row) {
  constexpr std::size_t most_shown = 30;
  std::string text = "found " + std::to_string(row.size()) + (row.size() == 1 ? " column: " : " columns: ");
  for (std::size_t i = 0; i < std::min(row.size(), most_shown); ++i) {
    text += (i > 0 ? ", " : "") + std::to_string(i + 1) + " " + excerpt(row[i]);
  }
  return row.size() > most_shown ? text + ", ..." : text;
}

std::array<Positions, 4> columns_by_role(const SampleRow& row) {
  std::array<Positions, 4> columns;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (const auto role = role_of_name(row[i])) columns[*role].push_back(i);
  }
  return columns;
}

bool has_usual_names(const SampleRow& row) {
  const auto columns = columns_by_role(row);
  return !columns[0].empty() && !columns[1].empty() && !columns[2].empty();
}

constexpr const char* how_to_choose = ". Choose with --columns U,V,COLOR[,WEIGHT], by name or position";

[[noreturn]] void refuse_columns(const std::string& cause, const SampleRow& row, Hints hints = {}) {
  throw InputFault(0, cause + "; " + columns_found(row) + (row.size() < 3 ? "" : how_to_choose), std::move(hints));
}

bool is_empty_column(std::span<const SampleRow> rows, std::size_t column) {
  return std::ranges::all_of(rows, [&](const SampleRow& row) { return column >= row.size() || row[column].empty(); });
}

// Those that are not empty throughout. R and pandas write an index first, under an empty name.
Positions useful_columns(const std::vector<SampleRow>& rows, bool header) {
  const SampleRow& first = rows.front();
  Positions positions;
  for (std::size_t i = header && first.size() > 3 && first[0].empty() ? 1 : 0; i < first.size(); ++i) {
    if (first.size() == 3 || !is_empty_column(rows, i)) positions.push_back(i);
  }
  return positions;
}

// The likeliest choice, where there are just enough columns.
Hints likely_columns(const std::vector<SampleRow>& rows, bool header) {
  const Positions useful = useful_columns(rows, header);
  if (useful.size() != 3 && useful.size() != 4) return {};
  std::vector<std::string> columns;
  for (std::size_t i = 0; i < useful.size(); ++i) {
    if (header && role_of_name(rows[0][useful[i]]).value_or(i) != i) return {};
    columns.push_back(std::to_string(useful[i] + 1));
  }
  if (header && useful.size() == 3 && is_relation_name(rows[0][useful[1]]))
    return {columns_hint("if the middle one is the color", {columns[0], columns[2], columns[1]})};
  return {
      columns_hint(useful.size() == 3 ? "if they are u, v and color" : "if they are u, v, color and weight", columns)};
}

Positions given_positions(const SampleRow& first, const std::vector<std::string>& columns) {
  Positions positions;
  for (const std::string& column : columns) {
    if (const auto number = column_number(column)) {
      if (*number > first.size()) refuse_columns("there is no column " + column, first);
      positions.push_back(*number - 1);
      continue;
    }
    const Positions named = columns_named(first, column);
    if (named.empty()) refuse_columns("no column is named " + excerpt(column), first);
    if (named.size() > 1) refuse_columns("several columns are named " + excerpt(column), first);
    positions.push_back(named.front());
  }
  if (positions[0] == positions[1]) refuse_columns("--columns gives one column for both endpoints", first);
  return positions;
}

Positions usual_positions(const SampleRow& header) {
  Positions positions;
  for (const Positions& columns : columns_by_role(header)) {
    if (columns.size() > 1) {
      refuse_columns(excerpt(header[columns[0]]) + " and " + excerpt(header[columns[1]]) + " could play the same role",
                     header);
    }
    if (!columns.empty()) positions.push_back(columns.front());
  }
  return positions;
}

// Whether the rows have no more to offer than two endpoints, and perhaps what is named as a weight.
bool lacks_color(const std::vector<SampleRow>& rows, bool header) {
  Positions useful = useful_columns(rows, header);
  if (header) std::erase_if(useful, [&](std::size_t i) { return role_of_name(rows[0][i]) == 3U; });
  return useful.size() < 3;
}

[[noreturn]] void refuse_colorless(const SampleRow& first) {
  throw Error("there is no color column: an edge needs three columns, u, v and color; " + columns_found(first));
}

// Three columns are u, v and color, unless their names say otherwise.
Positions default_positions(const std::vector<SampleRow>& rows, bool header) {
  const SampleRow& first = rows.front();
  if (lacks_color(rows, header)) refuse_colorless(first);
  Positions positions = useful_columns(rows, header);
  bool in_order = positions.size() == 3;
  for (std::size_t i = 0; header && in_order && i < 3; ++i)
    in_order = role_of_name(first[positions[i]]).value_or(i) == i;
  if (!in_order)
    refuse_columns("it is ambiguous which columns are u, v and color", first, likely_columns(rows, header));
  return positions;
}

[[noreturn]] void refuse_unknown_header(const std::vector<SampleRow>& rows) {
  const SampleRow& first = rows.front();
  if (lacks_color(rows, true)) refuse_colorless(first);
  Hints hints = likely_columns(rows, true);
  const auto columns = columns_by_role(first);
  if (!columns[0].empty() && !columns[1].empty())
    refuse_columns("the header has no color column, named color, label or layer", first, std::move(hints));
  hints.push_back(header_hint("if the row is an edge", false));
  refuse_columns("the first row looks like a header, but its names do not say which columns are u, v and color", first,
                 std::move(hints));
}

bool detect_header(const std::vector<SampleRow>& rows, const ReadOptions& options, std::vector<Doubt>& doubts) {
  if (options.header) return *options.header;
  if (std::ranges::any_of(options.columns, is_column_name) || has_usual_names(rows.front())) return true;
  const auto doubt = [&](const char* text, const char* otherwise, bool header) {
    doubts.push_back({"header", text, {header_hint(otherwise, !header)}});
    return header;
  };
  switch (guess_header(rows)) {
    case HeaderGuess::data:
      return false;
    case HeaderGuess::doubtful:
      return doubt("the first row was read as an edge, but its labels do not return in the rows after it",
                   "if it is a header", false);
    case HeaderGuess::counting:
      return doubt("the first row was read as an edge, but it counts from 0, as pandas numbers its columns",
                   "if it is a header", false);
    case HeaderGuess::header:
      if (options.columns.empty()) refuse_unknown_header(rows);
      break;
    case HeaderGuess::numbered:
      break;
  }
  return doubt("the first row was read as a header", "if it is an edge", true);
}

void warn_of_unused(const SampleRow& header, ColumnChoice& choice) {
  std::string unused;
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (header[i].empty() || std::ranges::count(choice.positions, i) > 0) continue;
    unused += (unused.empty() ? "" : ", ") + excerpt(header[i]);
  }
  if (unused.empty() || choice.positions.size() == 4) return;
  choice.warnings.push_back("all weights are 1, and " + unused + " went unused; --columns can name a weight");
}

}  // namespace

std::vector<std::size_t> columns_named(const SampleRow& row, const std::string& given) {
  const std::string name = clean_text(given);
  Positions exact;
  Positions similar;
  const std::string folded = folded_name(name);
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] == name) exact.push_back(i);
    if (!folded.empty() && folded_name(row[i]) == folded) similar.push_back(i);
  }
  return exact.empty() ? similar : exact;
}

void check_column_options(const ReadOptions& options) {
  const std::size_t count = options.columns.size();
  if (count != 0 && count != 3 && count != 4) {
    throw Error("--columns takes three or four columns, U,V,COLOR[,WEIGHT], but has " + std::to_string(count));
  }
  for (const std::string& column : options.columns) {
    if (column.empty()) throw Error("--columns has an empty name");
    if (column_number(column) == 0U) throw Error("--columns counts positions from 1, so there is no column 0");
    if (options.header == false && is_column_name(column)) {
      throw Error("with --no-header, --columns takes positions, and not a name such as " + excerpt(column));
    }
  }
}

bool is_known_header(const SampleRow& row, const ReadOptions& options) {
  if (options.header == false) return false;
  if (std::ranges::none_of(options.columns, is_column_name)) return has_usual_names(row);
  return std::ranges::all_of(options.columns, [&](const std::string& column) {
    return !is_column_name(column) || !columns_named(row, column).empty();
  });
}

ColumnChoice choose_columns(const std::vector<SampleRow>& rows, const ReadOptions& options) {
  const SampleRow& first = rows.front();
  ColumnChoice choice;
  choice.width = first.size();
  // A delimiter at the end of a line makes no column.
  choice.least_width = first.size();
  while (choice.least_width > 0 && is_empty_column(rows, choice.least_width - 1)) --choice.least_width;
  choice.header = detect_header(rows, options, choice.doubts);
  if (!options.columns.empty()) {
    choice.positions = given_positions(first, options.columns);
  } else if (choice.header && has_usual_names(first)) {
    choice.positions = usual_positions(first);
    warn_of_unused(first, choice);
  } else {
    choice.positions = default_positions(rows, choice.header);
  }
  for (const std::size_t position : choice.positions) {
    choice.least_width = std::max(choice.least_width, position + 1);
    choice.names.push_back(choice.header && !first[position].empty() ? first[position] : std::to_string(position + 1));
    const std::span<const SampleRow> data = std::span(rows).subspan(choice.header ? 1 : 0);
    std::string& emptiness = choice.emptiness.emplace_back();
    if (data.empty() || !is_empty_column(data, position)) continue;
    emptiness = data.size() == 1 ? "is empty throughout"
                                 : "is empty in each of the first " + std::to_string(data.size()) + " rows";
    if (first.size() > choice.positions.size()) emptiness += "; " + columns_found(first) + how_to_choose;
  }
  return choice;
}

}  // namespace rainbow
