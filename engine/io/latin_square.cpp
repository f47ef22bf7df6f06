#include "io/latin_square.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/header_guess.hpp"
#include "io/label_text.hpp"
#include "io/latin_titles.hpp"
#include "io/table_preamble.hpp"
#include "io/window_rows.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

std::optional<std::size_t> announced_order(std::string_view text) {
  const std::string words = folded_name(first_line(text).substr(0, 100));
  return words.starts_with("order") ? parse_number<std::size_t>(std::string_view(words).substr(5)) : std::nullopt;
}

// Cells are apart by blanks unless the first line has one of the other delimiters.
char delimiter_of_square(std::string_view line) {
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    if (line.find(delimiter) != std::string_view::npos) return delimiter;
  }
  return ' ';
}

// At least a few, and no more than make some thousands of cells. A fault ends them, and is met again in the reading.
std::vector<SampleRow> first_rows(std::string_view text, char delimiter, bool is_last) {
  constexpr std::size_t least_rows = 4;
  constexpr std::size_t enough_cells = 2048;
  std::vector<SampleRow> rows;
  RowScanner scanner(text, delimiter, is_last);
  std::string scratch;
  try {
    for (std::size_t cells = 0; (rows.size() < least_rows || cells < enough_cells) && scanner.next();) {
      SampleRow& row = rows.emplace_back();
      for (const Field& field : scanner.fields()) row.push_back(clean_text(field.value(scratch)));
      cells += row.size();
    }
  } catch (const InputFault&) {
    return rows;
  }
  return rows;
}

// Row i is the vertex ri and column j is cj, unless they have titles.
class SquareReader {
 public:
  SquareReader(std::optional<std::size_t> order, SquareTitles titles, const ReadOptions& options,
               RowCollector& collector)
      : order_(order),
        width_(order),
        titles_(titles),
        options_(options),
        collector_(collector),
        cells_(collector.two_sided()) {}

  void take_row(std::span<const Field> fields) {
    const bool is_top = titles_.of_columns && columns_.empty();
    const bool has_title = titles_.of_rows && (!is_top || titles_.has_corner);
    const std::span<const Field> cells = fitted(fields.subspan(has_title ? 1 : 0));
    if (is_top) {
      std::set<std::string> taken;
      for (const Field& cell : cells) columns_.push_back(new_title(cell, "column", taken));
      return;
    }
    while (columns_.size() < cells.size()) columns_.push_back(fmt::format("c{}", columns_.size() + 1));
    ++rows_;
    const std::string row = has_title ? new_title(fields[0], "row", row_titles_) : fmt::format("r{}", rows_);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string_view symbol = text_of(cells[column]);
      if (!is_hole(symbol, options_)) cells_.add(row, columns_[column], symbol, unit_weight);
    }
    if (order_ && rows_ > *order_ && cells_.size() > 0)
      throw InputFault(0, fmt::format("there are more rows than the order, {}", *order_), title_hints());
    collector_.append(collector_.seal(cells_));
    cells_.clear();
  }

  void sum_up(ReadReport& report) const {
    report.format = "Latin square";
    report.header = titles_.of_columns;
    report.rows = rows_;
    if (width_ == 1 && rows_ > 1)
      report.warnings.emplace_back("each row is one cell; put blanks or commas between the symbols");
    if (order_ && rows_ < *order_)
      report.warnings.push_back(fmt::format("the order is {}, but there are only {} rows", *order_, rows_));
    if (not_utf8_) report.warnings.emplace_back(not_utf8_warning);
  }

 private:
  std::string_view text_of(const Field& field) { return clean_text(field.value(scratch_), scratch_, not_utf8_); }

  std::span<const Field> fitted(std::span<const Field> cells) {
    // Some programs end each row with the delimiter.
    while (width_ && cells.size() > *width_ && cells.back().raw.empty()) cells = cells.first(cells.size() - 1);
    if (cells.size() != width_.value_or(cells.size())) {
      throw InputFault(0,
                       fmt::format("the row has {} cells, but {} {}; write . for a hole", cells.size(),
                                   order_ ? "the order is" : "the first has", *width_),
                       title_hints());
    }
    width_ = cells.size();
    return cells;
  }

  std::string new_title(const Field& field, const char* kind, std::set<std::string>& taken) {
    std::string title(text_of(field));
    if (title.empty()) throw Error(fmt::format("a {} has no title", kind));
    if (!taken.insert(title).second) throw Error(fmt::format("two {}s have the title {}", kind, excerpt(title)));
    return title;
  }

  std::optional<std::size_t> order_;
  std::optional<std::size_t> width_;
  SquareTitles titles_;
  const ReadOptions& options_;
  RowCollector& collector_;
  RowBuffer cells_;
  std::vector<std::string> columns_;
  std::set<std::string> row_titles_;
  std::uint64_t rows_ = 0;
  std::string scratch_;
  bool not_utf8_ = false;
};

}  // namespace

bool looks_like_latin_square(std::string_view text, const ReadOptions& options) {
  text = without_leading_blanks(text);
  while (is_comment(text)) text = without_leading_blanks(after_first_line(text));
  const std::optional<std::size_t> order = announced_order(text);
  if (!order || words_of(first_line(text)).size() > 2) return false;
  // "Order 66" may be the title of a table.
  text = after_first_line(text);
  const char delimiter = options.delimiter.value_or(delimiter_of_square(first_line(without_leading_blanks(text))));
  const std::vector<SampleRow> rows = first_rows(text, delimiter, false);
  if (rows.empty() || is_known_header(rows[0], options)) return false;
  const std::size_t width = rows[0].size();
  return (width == *order || (width == *order + 1 && (rows[0].front().empty() || rows[0].back().empty()))) &&
         rows.size() <= width;
}

Findings read_latin_square(TextWindow& window, const ReadOptions& options, const Budget& budget,
                           RowCollector& collector) {
  // A row of empty cells is a row of holes here, so only lines without cells are passed over.
  const Preamble preamble = skip_preamble(window, false);
  const std::optional<std::size_t> order = announced_order(window.text());
  if (order) consume_line(window);
  static_cast<void>(skip_preamble(window, false));
  const char delimiter =
      options.delimiter.value_or(preamble.delimiter.value_or(delimiter_of_square(first_line(window.text()))));

  Findings findings;
  const SquareTitles titles = find_titles(first_rows(window.text(), delimiter, window.is_last()), options, findings);
  // A row and a column may have the same title.
  if (titles.of_columns || titles.of_rows) collector.make_two_sided();
  SquareReader reader(order, titles, options, collector);
  for_each_row(window, delimiter, budget,
               [&](std::span<const Field> fields, std::uint64_t /*line*/) { reader.take_row(fields); });
  reader.sum_up(findings.report);
  return findings;
}

void doubt_repeated_symbols(const Instance& square, const Budget& budget, Findings& findings) {
  // Edges are numbered color by color, so the cells of one symbol are neighbors among a vertex's incidences.
  std::vector<std::uint32_t> repeats(square.color_count());
  std::vector<VertexId> place(square.color_count());
  for (std::uint32_t vertex = 0; vertex < square.vertex_count(); ++vertex) {
    budget.check();
    const std::span<const Incidence> cells = square.incidences(VertexId{vertex});
    for (std::size_t i = 1; i < cells.size(); ++i) {
      if (cells[i].color == cells[i - 1].color && repeats[index(cells[i].color)]++ == 0)
        place[index(cells[i].color)] = VertexId{vertex};
    }
  }
  const auto most = std::ranges::max_element(repeats);
  if (most == repeats.end() || *most == 0) return;
  const auto color = static_cast<std::uint32_t>(most - repeats.begin());
  const std::string symbol(square.label(ColorId{color}));
  const VertexId vertex = place[color];
  const bool in_row = square.edge(square.incidences(vertex).front().edge).u == vertex;
  Hints hints = title_hints();
  hints.insert(hints.begin(), {"if it marks a hole, give --missing " + shell_word(symbol),
                               [symbol](ReadOptions& options) { options.missing.push_back(symbol); }});
  findings.doubts.push_back({"repeated symbol",
                             fmt::format("the symbol {} is repeated in the {} {}, so this is no Latin square",
                                         excerpt(symbol), in_row ? "row" : "column", excerpt(square.label(vertex))),
                             std::move(hints)});
}

}  // namespace rainbow
