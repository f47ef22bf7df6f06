#include "io/latin_square.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "io/header_guess.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/row_scanner.hpp"
#include "io/table_preamble.hpp"

namespace rainbow {
namespace {

std::optional<std::size_t> take_order_line(TextWindow& window) {
  const std::string_view line = first_line(window.text());
  const std::string words = folded_name(line);
  std::size_t order = 0;
  if (!words.starts_with("order")) return std::nullopt;
  const auto [end, error] = std::from_chars(words.data() + 5, words.data() + words.size(), order);
  if (error != std::errc() || *end != '\0') return std::nullopt;
  consume_line(window);
  return order;
}

// Cells are apart by blanks unless the first line has one of the other delimiters.
char delimiter_of_square(std::string_view line) {
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    if (line.find(delimiter) != std::string_view::npos) return delimiter;
  }
  return ' ';
}

}  // namespace

ReadReport read_latin_square(TextWindow& window, const ReadOptions& options, const Budget& budget,
                             RowCollector& collector) {
  // A row of empty cells is a row of holes here, so only lines without cells are passed over.
  const Preamble preamble = skip_preamble(window, false);
  const std::optional<std::size_t> order = take_order_line(window);
  static_cast<void>(skip_preamble(window, false));
  const char delimiter =
      options.delimiter.value_or(preamble.delimiter.value_or(delimiter_of_square(first_line(window.text()))));

  ReadReport report;
  report.format = "Latin square";
  RowBuffer cells(options.two_sided);
  std::optional<std::size_t> width = order;
  std::string scratch;
  bool not_utf8 = false;
  const auto read_row = [&](std::span<const Field> fields) {
    // Some programs end each row with the delimiter.
    while (width && fields.size() > *width && fields.back().raw.empty()) fields = fields.first(fields.size() - 1);
    if (fields.size() != width.value_or(fields.size())) {
      throw Error(fmt::format("the row has {} cells, but {} {}; write . for a hole", fields.size(),
                              order ? "the order is" : "the first has", *width));
    }
    width = fields.size();
    const std::string row = fmt::format("r{}", ++report.rows);
    for (std::size_t column = 0; column < fields.size(); ++column) {
      const std::string_view symbol = clean_text(fields[column].value(scratch), scratch, not_utf8);
      if (!symbol.empty() && symbol != "." && symbol != "-1")
        cells.add(row, fmt::format("c{}", column + 1), symbol, unit_weight);
    }
    if (order && report.rows > *order && cells.size() > 0)
      throw Error(fmt::format("there are more rows than the order, {}", *order));
    collector.append(collector.seal(cells));
    cells.clear();
  };
  for (bool last = false; !last;) {
    last = window.is_last();
    RowScanner scanner(window.text(), delimiter, last);
    try {
      while (scanner.next()) {
        budget.check();
        read_row(scanner.fields());
      }
    } catch (const InputFault& fault) {
      throw InputFault(window.line() - 1 + fault.line(), fault.what());
    } catch (const Error& error) {
      throw InputFault(window.line() - 1 + scanner.row_line(), error.what());
    }
    window.consume(scanner.position(), scanner.lines());
    if (!last) window.extend();
  }
  if (width == 1 && report.rows > 1)
    report.warnings.emplace_back("each row is one cell; put blanks or commas between the symbols");
  if (order && report.rows < *order)
    report.warnings.push_back(fmt::format("the order is {}, but there are only {} rows", *order, report.rows));
  if (not_utf8) report.warnings.emplace_back(not_utf8_warning);
  return report;
}

}  // namespace rainbow
