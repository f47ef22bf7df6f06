#include "io/table_pieces.hpp"

#include <algorithm>

#include "io/guess/table_sample.hpp"

namespace rainbow {
namespace {

constexpr std::size_t smallest_piece = std::size_t{128} << 10U;
constexpr std::size_t largest_piece = std::size_t{1} << 20U;

}  // namespace

void RowTally::append(const RowTally& later, std::uint64_t lines_before) {
  rows += later.rows;
  comments += later.comments;
  headers += later.headers;
  not_utf8 = not_utf8 || later.not_utf8;
  weights.append(later.weights, lines_before);
  if (broken_label_line == 0 && later.broken_label_line > 0) broken_label_line = lines_before + later.broken_label_line;
  for (const std::uint64_t end : later.whole.ends) whole.ends.push_back(whole.text.size() + end);
  whole.text += later.whole.text;
}

Findings RowTally::findings(const TableLayout& layout) {
  weights.check(layout.delimiter);
  Findings found{{}, layout.columns.doubts, {}, std::move(whole)};
  found.rows.header = layout.header_text;
  found.rows.delimiter = layout.delimiter;
  ReadReport& report = found.report;
  report.format = format_name(layout.delimiter);
  report.header = layout.columns.header;
  report.columns = layout.columns.names;
  report.rows = rows;
  report.diagnostics = layout.columns.warnings;
  if (comments + layout.comments > 0)
    report.diagnostics.emplace_back("comment lines skipped: " + std::to_string(comments + layout.comments));
  if (headers > 0) report.diagnostics.emplace_back("repeats of the header skipped: " + std::to_string(headers));
  if (not_utf8) report.diagnostics.push_back(not_utf8_warning());
  if (broken_label_line > 0) {
    report.diagnostics.emplace_back("a quoted label on line " + std::to_string(broken_label_line) +
                                    " holds a line break; if it should not, a quote is stray");
  }
  return found;
}

void refuse_ragged(const TableLayout& layout, std::size_t width) {
  const ColumnChoice& columns = layout.columns;
  Hints hints = layout.other_layouts;
  if (width < columns.width) hints.insert(hints.begin(), skip_incomplete_hint("rows"));
  throw InputFault(0,
                   "the row has " + std::to_string(width) + (width == 1 ? " field" : " fields") + " but the " +
                       (columns.header && !layout.row_names ? "header" : "first row") + " has " +
                       std::to_string(columns.width) + ", read as " + format_name(layout.delimiter) + " text" +
                       (width < columns.width ? "" : "; quote labels that hold the delimiter"),
                   std::move(hints));
}

std::vector<std::size_t> cut_into_pieces(std::string_view text, unsigned threads) {
  const std::size_t wanted = std::min<std::size_t>(threads == 1 ? 1 : 2 * threads, text.size() / smallest_piece);
  const std::size_t count = std::max({std::size_t{1}, wanted, text.size() / largest_piece});
  std::vector<std::size_t> cuts{0};
  while (cuts.back() < text.size()) {
    const std::size_t limit =
        std::min(text.size() - 1, text.find_first_of("\r\n", cuts.back() + text.size() / count)) + 1;
    cuts.push_back(text.substr(limit - 1).starts_with("\r\n") ? limit + 1 : limit);
  }
  return cuts;
}

std::size_t window_bytes(unsigned threads) { return largest_piece * (threads == 1 ? 1 : std::min(2 * threads, 128U)); }

}  // namespace rainbow
