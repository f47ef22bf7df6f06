#include "io/guess/column_choice.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "core/settings.hpp"
#include "io/guess/choice_columns.hpp"
#include "io/guess/header_guess.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

using Positions = std::vector<std::size_t>;

std::optional<std::size_t> column_number(std::string_view text) { return parse_number<std::size_t>(text); }

bool is_column_name(const std::string& column) { return !column_number(column); }

std::array<Positions, 4> columns_by_role(const SampleRow& row) {
  std::array<Positions, 4> columns;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (const auto role = role_of_name(row[i])) columns[*role].push_back(i);
  }
  return columns;
}

bool has_usual_names(const SampleRow& row, const ReadOptions& options) {
  const auto columns = columns_by_role(row);
  return !columns[0].empty() && !columns[1].empty() && (options.uncolored || !columns[2].empty());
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

// The steps of choose_columns(). Their positions leave out the color where there is none.
class ColumnChooser {
 public:
  ColumnChooser(const std::vector<SampleRow>& rows, const ReadOptions& options)
      : rows_(rows), first_(rows.front()), options_(options) {}

  bool detect_header(std::vector<Doubt>& doubts) const {
    if (options_.header) return *options_.header;
    if (std::ranges::any_of(options_.columns, is_column_name) || has_usual_names(first_, options_) ||
        names_a_column(options_))
      return true;
    const auto doubt = [&](const char* text, const char* otherwise, bool header) {
      doubts.push_back({"header", text, {header_hint(otherwise, !header)}});
      return header;
    };
    switch (guess_header(rows_)) {
      case HeaderGuess::data:
        return false;
      case HeaderGuess::doubtful:
        return doubt("the first row was read as an edge, but its labels do not return in the rows after it",
                     "if it is a header", false);
      case HeaderGuess::counting:
        return doubt("the first row was read as an edge, but it counts from 0, as pandas numbers its columns",
                     "if it is a header", false);
      case HeaderGuess::header:
        // Without colors, the order of so few columns leaves nothing to choose.
        if (options_.columns.empty() && !options_.uncolored && !options_.asks_for_choices()) refuse_unknown_header();
        break;
      case HeaderGuess::numbered:
        break;
    }
    return doubt("the first row was read as a header", "if it is an edge", true);
  }

  [[nodiscard]] Positions given_positions() const {
    Positions positions;
    for (const std::string& column : options_.columns) {
      if (const auto number = column_number(column)) {
        if (*number > first_.size()) refuse("there is no column " + column);
        positions.push_back(*number - 1);
        continue;
      }
      const Positions named = columns_named(first_, column);
      if (named.empty()) refuse("no column is named " + excerpt(column));
      if (named.size() > 1) refuse("several columns are named " + excerpt(column));
      positions.push_back(named.front());
    }
    if (positions[0] == positions[1]) refuse(setting("columns") + " gives one column for both endpoints");
    return positions;
  }

  [[nodiscard]] Positions usual_positions() const {
    std::array<Positions, 4> by_role = columns_by_role(first_);
    if (options_.uncolored) by_role[2].clear();
    Positions positions;
    for (const Positions& columns : by_role) {
      if (columns.size() > 1)
        refuse(excerpt(first_[columns[0]]) + " and " + excerpt(first_[columns[1]]) + " could play the same role");
      if (!columns.empty()) positions.push_back(columns.front());
    }
    return positions;
  }

  // Three columns are u, v and color, or without colors u, v and weight, unless their names say otherwise.
  [[nodiscard]] Positions default_positions(bool header) const {
    refuse_too_few(header);
    Positions positions = useful_columns(rows_, header);
    if (positions.size() > 3 || (header && !names_allow(positions))) {
      refuse(options_.uncolored ? "it is ambiguous which columns are u, v and weight"
                                : "it is ambiguous which columns are u, v and color",
             likely_columns(header));
    }
    return positions;
  }

  [[nodiscard]] Diagnostic how_to_choose() const {
    return ". Choose with " + setting("columns") + (options_.uncolored ? " U,V[,WEIGHT]" : " U,V,COLOR[,WEIGHT]") +
           ", by name or position";
  }

 private:
  [[noreturn]] void refuse(const Diagnostic& cause, Hints hints = {}) const {
    throw InputFault(0,
                     cause + "; " + columns_found(first_) +
                         (first_.size() < least_columns(options_) ? Diagnostic() : how_to_choose()),
                     std::move(hints));
  }

  // Whether no name in the header gives one of these columns another role than its place does.
  [[nodiscard]] bool names_allow(const Positions& positions) const {
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const std::size_t role = options_.uncolored && i >= 2 ? i + 1 : i;
      if (role_of_name(first_[positions[i]]).value_or(role) != role) return false;
    }
    return true;
  }

  // The likeliest choices, where there are just enough columns.
  [[nodiscard]] Hints likely_columns(bool header) const {
    const Positions useful = useful_columns(rows_, header);
    if (options_.uncolored || (useful.size() != 3 && useful.size() != 4) || (header && !names_allow(useful))) return {};
    std::vector<std::string> columns;
    for (const std::size_t position : useful) columns.push_back(std::to_string(position + 1));
    if (useful.size() == 4) return {columns_hint("if they are u, v, color and weight", columns)};
    if (header && is_relation_name(first_[useful[1]]))
      return {columns_hint("if the middle one is the color", {columns[0], columns[2], columns[1]})};
    return {columns_hint("if they are u, v and color", columns),
            uncolored_hint("if they are u, v and weight", columns)};
  }

  // If the rows have no more to offer than two endpoints, and perhaps what is named as a weight, there is no color.
  void refuse_too_few(bool header) const {
    Positions useful = useful_columns(rows_, header);
    if (header) std::erase_if(useful, [&](std::size_t i) { return role_of_name(first_[i]) == 3U; });
    if (useful.size() >= least_columns(options_)) return;
    if (options_.uncolored) throw Error("an edge needs two columns, u and v; " + columns_found(first_));
    throw InputFault(0,
                     "there is no color column: an edge needs three columns, u, v and color; " + columns_found(first_),
                     {uncolored_hint("if the edges have no colors")});
  }

  [[noreturn]] void refuse_unknown_header() const {
    refuse_too_few(true);
    Hints hints = likely_columns(true);
    const auto columns = columns_by_role(first_);
    if (!columns[0].empty() && !columns[1].empty()) {
      hints.push_back(uncolored_hint("if the edges have no colors"));
      hints.back().last_resort = true;
      refuse("the header has no color column, named color, label or layer", std::move(hints));
    }
    hints.push_back(header_hint("if the row is an edge", false));
    refuse("the first row looks like a header, but its names do not say which columns are u, v and color",
           std::move(hints));
  }

  const std::vector<SampleRow>& rows_;
  const SampleRow& first_;
  const ReadOptions& options_;
};

void warn_of_unused(const SampleRow& header, ColumnChoice& choice) {
  std::string unused;
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (header[i].empty() || std::ranges::count(choice.positions, i) > 0 || choice.fixed == i) continue;
    unused += (unused.empty() ? "" : ", ") + excerpt(header[i]);
  }
  if (unused.empty() || choice.positions.size() == 4) return;
  choice.warnings.push_back("all weights are 1, and " + unused + " went unused; " + setting("columns") +
                            " can name a weight");
}

}  // namespace

std::string columns_found(const SampleRow& row) {
  constexpr std::size_t most_shown = 30;
  std::string text = "found " + std::to_string(row.size()) + (row.size() == 1 ? " column: " : " columns: ");
  for (std::size_t i = 0; i < std::min(row.size(), most_shown); ++i) {
    text += (i > 0 ? ", " : "") + std::to_string(i + 1) + " " + excerpt(row[i]);
  }
  return row.size() > most_shown ? text + ", ..." : text;
}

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
  if (count != 0 && count != least_columns(options) && count != least_columns(options) + 1) {
    Diagnostic cause = options.uncolored ? "with " + setting("uncolored", true) + ", " + setting("columns") +
                                               " takes two or three columns, U,V[,WEIGHT]"
                                         : setting("columns") + " takes three or four columns, U,V,COLOR[,WEIGHT]";
    cause += ", but has " + std::to_string(count);
    if (count == 2) cause += "; if the edges have no colors, give " + setting("uncolored", true);
    throw Error(cause);
  }
  for (const std::string& column : options.columns) {
    if (column.empty()) throw Error(setting("columns") + " has an empty name");
    if (column_number(column) == 0U)
      throw Error(setting("columns") + " counts positions from 1, so there is no column 0");
    if (options.header == false && is_column_name(column)) {
      throw Error("with " + setting("header", false) + ", " + setting("columns") +
                  " takes positions, and not a name such as " + excerpt(column));
    }
  }
}

bool is_known_header(const SampleRow& row, const ReadOptions& options) {
  if (options.header == false) return false;
  if (options.asks_for_choices()) return has_names_of_choices(row, options);
  if (std::ranges::none_of(options.columns, is_column_name)) return has_usual_names(row, options);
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
  const ColumnChooser chooser(rows, options);
  choice.header = chooser.detect_header(choice.doubts);
  choice.first_row = first;
  if (options.asks_for_choices()) {
    static_cast<void>(shape_for(first, choice.header, options));
    return choice;
  }
  if (!options.fixed.empty()) choice.fixed = column_for(options.fixed, first, choice.header);
  const bool by_usual_names = options.columns.empty() && choice.header && has_usual_names(first, options);
  choice.positions = by_usual_names            ? chooser.usual_positions()
                     : options.columns.empty() ? chooser.default_positions(choice.header)
                                               : chooser.given_positions();
  const std::size_t chosen = choice.positions.size();
  if (options.uncolored) choice.positions.insert(choice.positions.begin() + 2, choice.positions[0]);
  if (by_usual_names) warn_of_unused(first, choice);
  for (const std::size_t position : choice.positions) {
    choice.least_width = std::max(choice.least_width, position + 1);
    choice.names.push_back(choice.header && !first[position].empty() ? first[position] : std::to_string(position + 1));
    const std::span<const SampleRow> data = std::span(rows).subspan(choice.header ? 1 : 0);
    Diagnostic& emptiness = choice.emptiness.emplace_back();
    if (data.empty() || !is_empty_column(data, position)) continue;
    emptiness = data.size() == 1 ? "is empty throughout"
                                 : "is empty in each of the first " + std::to_string(data.size()) + " rows";
    if (first.size() > chosen) emptiness += "; " + columns_found(first) + chooser.how_to_choose();
  }
  if (options.uncolored) choice.names[2].clear();
  return choice;
}

}  // namespace rainbow
