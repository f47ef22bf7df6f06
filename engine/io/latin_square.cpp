#include "io/latin_square.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/guess/header_guess.hpp"
#include "io/guess/latin_titles.hpp"
#include "io/input_fault.hpp"
#include "io/row_scanner.hpp"
#include "io/table_preamble.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

std::optional<std::size_t> announced_order(std::string_view text) {
  const std::string words = folded_name(first_line(text).substr(0, 100));
  return words.starts_with("order") ? parse_number<std::size_t>(std::string_view(words).substr(5)) : std::nullopt;
}

bool is_unspaced_row(std::string_view word) {
  return word.size() > 1 &&
         std::ranges::all_of(word, [](char c) { return c == '.' || std::isalnum(static_cast<unsigned char>(c)) != 0; });
}

bool repeats_a_symbol(std::string_view word) {
  std::set<char> seen;
  return !std::ranges::all_of(word, [&](char c) { return c == '.' || c == '0' || seen.insert(c).second; });
}

// The rows of a square whose symbols are single characters with nothing between them: "012120201", "012 120 201", or a
// line for each row. Nothing if the text is not of that kind.
std::vector<std::string_view> unspaced_rows(const TextWindow& window, std::optional<std::size_t> order) {
  if (order == 1U || !window.is_last()) return {};
  std::vector<std::string_view> words;
  std::size_t lines = 0;
  for (std::string_view text = window.text(); !text.empty(); text = after_first_line(text)) {
    const std::vector<std::string_view> in_line = words_of(first_line(text));
    words.insert(words.end(), in_line.begin(), in_line.end());
    lines += in_line.empty() ? 0 : 1;
  }
  if (words.empty() || !std::ranges::all_of(words, is_unspaced_row)) return {};
  const std::size_t length = words[0].size();
  if (lines < words.size() && (lines > 1 || words.size() != length)) return {};
  if (std::ranges::any_of(words, [&](std::string_view word) { return word.size() != length; })) return {};
  const auto root = static_cast<std::size_t>(std::lround(std::sqrt(length)));
  const bool is_whole_square = root * root == length && (words.size() == 1 || repeats_a_symbol(words[0]));
  if (words.size() == 1 && !is_whole_square && order != length) {
    throw InputFault(window.line(), fmt::format("the line has {} characters, which is not the size of a square; put "
                                                "blanks or commas between the symbols",
                                                length));
  }
  if (!is_whole_square || words.size() == length || order == length) return words;
  if (words.size() > 1) throw InputFault(window.line(), "each line looks like a whole square; give one square a file");
  std::vector<std::string_view> rows;
  for (std::size_t at = 0; at < length; at += root) rows.push_back(words[0].substr(at, root));
  return rows;
}

// On the lines where they stood, as far as that goes.
std::string with_spaces(std::span<const std::string_view> rows, std::uint64_t first_line) {
  std::string text(first_line - 1, '\n');
  for (const std::string_view row : rows) {
    for (const char symbol : row) text.append({symbol, ' '});
    text += '\n';
  }
  return text;
}

Findings read_symbols(TextWindow& window, GridLayout layout, const ReadOptions& options, const Context& context,
                      RowCollector& collector) {
  Findings findings;
  findings.report.format = "Latin square";
  const std::vector<SampleRow> rows = first_rows(window.text(), layout.delimiter, window.is_last());
  if (rows.size() > 1 && rows[0].size() == 1 && rows[1].size() == 1)
    findings.report.diagnostics.emplace_back("each row is one cell; put blanks or commas between the symbols");
  layout.titles = find_titles(rows, options, findings);
  layout.empty_cell = "write . for a hole";
  const auto add_cell = [&](const GridCell& cell, RowBuffer& edges) {
    if (!is_hole(cell.text, options)) edges.add(cell.row, cell.column, cell.text, unit_weight);
  };
  read_grid(window, layout, add_cell, context, collector, findings.report);
  return findings;
}

}  // namespace

bool looks_like_latin_square(std::string_view text, const ReadOptions& options) {
  text = without_leading_blanks(text);
  while (is_comment(text)) text = without_leading_blanks(after_first_line(text));
  const std::optional<std::size_t> order = announced_order(text);
  if (!order || words_of(first_line(text)).size() > 2) return false;
  // "Order 66" may be the title of a table.
  text = after_first_line(text);
  const char delimiter = options.delimiter.value_or(delimiter_of_grid(first_line(without_leading_blanks(text))));
  const std::vector<SampleRow> rows = first_rows(text, delimiter, false);
  if (rows.empty() || is_known_header(rows[0], options)) return false;
  const std::size_t width = rows[0].size();
  return (width == *order || (width == *order + 1 && (rows[0].front().empty() || rows[0].back().empty()))) &&
         rows.size() <= width;
}

Findings read_latin_square(TextWindow& window, const ReadOptions& options, const Context& context,
                           RowCollector& collector) {
  // A row of empty cells is a row of holes here, so only lines without cells are passed over.
  const Preamble preamble = skip_preamble(window, false);
  const std::optional<std::size_t> order = announced_order(window.text());
  if (order) consume_line(window);
  static_cast<void>(skip_preamble(window, false));
  if (const std::vector<std::string_view> rows = unspaced_rows(window, order); !rows.empty()) {
    const std::string text = with_spaces(rows, window.line());
    TextWindow spaced(open_memory_source(text, context));
    return read_symbols(spaced, {.delimiter = ' ', .order = order}, options, context, collector);
  }
  const char delimiter =
      options.delimiter.value_or(preamble.delimiter.value_or(delimiter_of_grid(first_line(window.text()))));
  return read_symbols(window, {.delimiter = delimiter, .order = order}, options, context, collector);
}

void doubt_repeated_symbols(const Instance& square, const Context& context, Findings& findings) {
  // Edges are numbered color by color, so the cells of one symbol are neighbors among a vertex's incidences.
  std::vector<std::uint32_t> repeats(square.color_count());
  std::vector<VertexId> place(square.color_count());
  for (std::uint32_t vertex = 0; vertex < square.vertex_count(); ++vertex) {
    context.check();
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
  hints.insert(hints.begin(), missing_hint("if it marks a hole", symbol));
  findings.doubts.push_back({"repeated symbol",
                             fmt::format("the symbol {} is repeated in the {} {}, so this is no Latin square",
                                         excerpt(symbol), in_row ? "row" : "column", excerpt(square.label(vertex))),
                             std::move(hints)});
}

}  // namespace rainbow
