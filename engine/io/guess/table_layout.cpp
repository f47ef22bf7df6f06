#include "io/guess/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string_view>
#include <vector>

#include "core/settings.hpp"
#include "io/guess/header_guess.hpp"
#include "io/guess/other_formats.hpp"
#include "io/guess/table_doubts.hpp"
#include "io/guess/table_sample.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/row_scanner.hpp"
#include "io/table_preamble.hpp"

namespace rainbow {
namespace {

void drop_row_names(std::vector<SampleRow>& rows, bool header) {
  for (SampleRow& row : std::span(rows).subspan(header ? 1 : 0)) {
    row.erase(row.begin());
    if (row.empty()) row.emplace_back();
  }
}

// How many lines at the top are a title: those above a recognized header, or else one line of a single cell.
std::size_t count_title_lines(std::string_view text, bool is_last, const ReadOptions& options) {
  const auto sample_line = [&](std::string_view line, char delimiter) {
    return take_sample(first_line(line), true, delimiter, options);
  };
  const auto filled_cells = [&](std::string_view line, char delimiter) {
    const TableSample sample = sample_line(line, delimiter);
    return sample.rows.empty()
               ? 0
               : std::ranges::count_if(sample.rows[0], [](const std::string& cell) { return !cell.empty(); });
  };
  std::string_view rest = text;
  for (std::size_t lines = 0; lines <= most_title_lines && !rest.empty(); ++lines, rest = after_first_line(rest)) {
    for (const char delimiter : candidate_delimiters(options)) {
      if (!sample_line(rest, delimiter).known_header) continue;
      // Lines as full as the header may be edges, and the "header" one more of them.
      std::string_view above = text;
      for (std::size_t i = 0; i < lines; ++i, above = after_first_line(above)) {
        if (filled_cells(above, delimiter) == filled_cells(rest, delimiter) && !is_comment(above)) return 0;
      }
      return lines;
    }
  }
  std::size_t lines = 1;
  for (rest = after_first_line(text);
       !rest.empty() && first_line(rest).find_first_not_of(" \t,;|") == std::string_view::npos; ++lines)
    rest = after_first_line(rest);
  if (rest.empty() || filled_cells(text, ' ') == 0) return 0;
  for (const char delimiter : candidate_delimiters(options)) {
    if (delimiter == ' ' || filled_cells(text, delimiter) != 1) continue;
    const TableSample below = take_sample(rest, is_last, delimiter, options);
    if (below.width() >= below.least_width && below.is_regular()) return lines;
  }
  return 0;
}

// Many programs write the header as the last comment: "# source target layer".
std::optional<SampleRow> commented_header(const std::string& comment, const TableSample& table,
                                          const ReadOptions& options) {
  if (comment.empty() || table.known_header) return std::nullopt;
  for (const char delimiter : {table.delimiter, ',', ' '}) {
    const TableSample sample = take_sample(comment, true, delimiter, options);
    if (sample.known_header && sample.width() == table.width()) return sample.rows.front();
  }
  return std::nullopt;
}

// R's write.table() opens each row with a name of its own, which the header lacks. A header that merely forgot its last
// column looks much the same, so the names must be as R writes them: in quotes like the header, or counting from 1.
bool has_row_names(const TableSample& sample, const ReadOptions& options) {
  const std::span<const SampleRow> below = std::span(sample.rows).subspan(1);
  if (options.header == false || below.empty()) return false;
  std::set<std::string_view> names;
  bool counting = below.size() > 1;
  for (const SampleRow& row : below) {
    if (row.size() != sample.width() + 1 || !names.insert(row[0]).second) return false;
    counting = counting && row[0] == std::to_string(names.size());
  }
  if (!counting && !sample.rows_open_with_quotes) return false;
  std::vector<SampleRow> rows = sample.rows;
  drop_row_names(rows, true);
  const HeaderGuess guess = guess_header(rows);
  return sample.rows_open_with_quotes || sample.known_header || options.header || guess == HeaderGuess::header ||
         guess == HeaderGuess::numbered;
}

// What else the text might be, if this layout does not fit it.
Hints other_layouts(const TableSample& sample, std::uint64_t first_line, const ReadOptions& options) {
  Hints hints;
  if (sample.rows.size() > 1 && sample.rows[1].size() == sample.width() + 1 && !options.row_names) {
    hints.push_back({"if each row opens with a name that the header lacks, give " + setting("row_names", true),
                     [](ReadOptions& changed) { changed.row_names = true; }, true});
  }
  // A title has another shape than the table below it.
  const auto odd =
      std::ranges::find_if(sample.rows, [&](const SampleRow& row) { return row.size() != sample.width(); });
  const bool titled = !sample.known_header && (sample.width() < sample.least_width || odd == sample.rows.begin() + 1);
  for (std::uint64_t last = first_line; titled && last < first_line + most_title_lines; ++last) {
    hints.push_back(
        {fmt::format("if {} a title, give ", last == first_line ? fmt::format("line {} is", last)
                                                                : fmt::format("lines {} to {} are", first_line, last)) +
             setting("skip_lines", Setting::Figure{std::to_string(last)}),
         [last](ReadOptions& changed) { changed.skip_lines = last; }, last > first_line});
  }
  for (const char delimiter : candidate_delimiters({})) {
    if (delimiter == sample.delimiter || delimiter == ' ') continue;
    hints.push_back(delimiter_hint(delimiter));
    hints.back().last_resort = true;
  }
  return hints;
}

TableSample chosen_sample(TextWindow& window, const ReadOptions& options) {
  std::optional<TableSample> sample = best_sample(window.text(), window.is_last(), options);
  while (!sample) {
    window.extend();
    sample = best_sample(window.text(), window.is_last(), options);
  }
  if (sample->rows.empty()) throw Error(sample->fault ? sample->fault->diagnostic() : "the row cannot be read");
  return *std::move(sample);
}

void choose_beside_row_names(std::vector<SampleRow> rows, ReadOptions options, TableLayout& layout) {
  const bool header = rows.size() > 1 && rows[1].size() > rows[0].size();
  if (header) options.header = true;
  drop_row_names(rows, header);
  layout.columns = choose_columns(rows, options);
  for (std::size_t& position : layout.columns.positions) ++position;
  ++layout.columns.width;
  ++layout.columns.least_width;
  if (!options.row_names)
    layout.columns.warnings.emplace_back("the header is one field short, so each row's first was skipped as its name");
}

TableLayout lay_out_table(TextWindow& window, const Preamble& preamble, const ReadOptions& options) {
  const TableSample sample = chosen_sample(window, options);
  TableLayout layout;
  layout.delimiter = sample.delimiter;
  layout.comments = preamble.comments;
  layout.other_layouts = other_layouts(sample, window.line(), options);
  if (const auto header = commented_header(preamble.last_comment, sample, options)) {
    layout.columns = choose_columns({*header}, options);
    --layout.comments;
    for (const std::string& name : *header)
      layout.header_text += (layout.header_text.empty() ? "" : std::string(1, layout.delimiter)) + name;
    return layout;
  }
  try {
    layout.row_names = options.row_names || has_row_names(sample, options);
    if (layout.row_names) {
      choose_beside_row_names(sample.rows, options, layout);
    } else {
      layout.columns = choose_columns(sample.rows, options);
    }
  } catch (const Error& error) {
    Hints hints = InputFault::placed(error, 0).hints();
    if (!sample.known_header && options.columns.empty() && !options.asks_for_choices())
      add_grid_hints(sample.rows, hints);
    hints.insert(hints.end(), layout.other_layouts.begin(), layout.other_layouts.end());
    throw InputFault(0, error.diagnostic(), std::move(hints));
  }
  RowScanner scanner(window.text(), layout.delimiter, window.is_last());
  while (layout.columns.header && scanner.next() &&
         (is_empty_row(scanner.fields()) || is_comment_row(scanner.fields(), 0))) {
  }
  if (layout.columns.header) layout.header_text = scanner.row_text();
  window.consume(scanner.position(), scanner.lines());
  if (options.columns.empty() && !sample.known_header && !options.asks_for_choices())
    doubt_bare_columns(window, sample.rows, options, layout);
  return layout;
}

}  // namespace

std::optional<TableLayout> detect_layout(TextWindow& window, ReadOptions options) {
  Preamble preamble = skip_preamble(window);
  if (const auto advice = other_format_advice(window.text())) throw InputFault(window.line(), *advice);
  if (!options.delimiter) options.delimiter = preamble.delimiter;
  std::string title;
  if (const std::size_t lines = count_title_lines(window.text(), window.is_last(), options); lines > 0) {
    title = "line " + std::to_string(window.line()) + ", " + excerpt(clean_text(first_line(window.text()))) +
            ", was skipped as a title";
    if (lines > 1) title += ", with all down to line " + std::to_string(window.line() + lines - 1);
    for (std::size_t i = 0; i < lines; ++i) consume_line(window);
    preamble.last_comment.clear();
  }
  if (window.text().empty()) return std::nullopt;
  try {
    TableLayout layout = lay_out_table(window, preamble, options);
    if (!title.empty()) layout.columns.warnings.push_back(title);
    return layout;
  } catch (const Error& error) {
    throw InputFault::placed(error, window.line());
  }
}

}  // namespace rainbow
