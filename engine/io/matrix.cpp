#include "io/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/grid.hpp"
#include "io/guess/header_guess.hpp"
#include "io/guess/other_formats.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/missing_values.hpp"
#include "io/table_preamble.hpp"
#include "io/weight_style.hpp"

namespace rainbow {
namespace {

bool is_no_edge(std::string_view cell, const ReadOptions& options) {
  return cell.empty() || cell == "." || is_missing(cell, true, options);
}

// The cells of the first row, or of the first column, without the corner.
class Border {
 public:
  Border(SampleRow cells, const ReadOptions& options) : cells_(std::move(cells)), options_(options) {
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  }

  // One stray word among numbers is a mistake, and no sign of titles.
  [[nodiscard]] bool is_text() const {
    const auto is_word = [&](const std::string& cell) {
      return !is_no_edge(cell, options_) && !can_be_in_matrix(cell);
    };
    return 2 * std::ranges::count_if(cells_, is_word) > std::ssize(cells_);
  }
  // As 0, 1, 2 or 2024, 2025, 2026 do.
  [[nodiscard]] bool counts() const {
    const std::optional<std::int64_t> start = cells_.size() < 2 ? std::nullopt : parse_number<std::int32_t>(cells_[0]);
    for (std::size_t i = 0; start && i < cells_.size(); ++i) {
      if (cells_[i] != std::to_string(*start + static_cast<std::int64_t>(i))) return false;
    }
    return start.has_value();
  }

 private:
  SampleRow cells_;
  const ReadOptions& options_;
};

// Text can only be a title. Numbers are titles where the corner shows it; where they merely count, that is a doubt.
GridTitles find_matrix_titles(const std::vector<SampleRow>& rows, const ReadOptions& options, Findings& findings) {
  if (rows.empty()) return {};
  const bool is_short = rows.size() > 1 && rows[0].size() + 1 == rows[1].size() && !rows[1].back().empty();
  if (is_short && options.header != false) {
    findings.report.diagnostics.emplace_back(
        "the first row is one cell short, so it and the first column were read as titles");
    return {.of_columns = true, .of_rows = true, .has_corner = false};
  }
  const std::string& corner = rows[0][0];
  const bool corner_is_text = !is_no_edge(corner, options) && !can_be_in_matrix(corner);
  SampleRow first_cells;
  for (const SampleRow& row : std::span(rows).subspan(1)) first_cells.push_back(row[0]);
  const Border top({rows[0].begin() + 1, rows[0].end()}, options);
  const Border side(std::move(first_cells), options);

  GridTitles titles{options.header.value_or(top.is_text()), options.row_names || side.is_text()};
  if (corner_is_text && !titles.of_columns && !titles.of_rows) {
    titles = {options.header != false && rows.size() > 1, rows[0].size() > 1};
  } else if (corner.empty() && options.header != false && (titles.of_columns || titles.of_rows)) {
    titles = {true, true};
  } else if (corner.empty() && !options.header && top.counts() && side.counts()) {
    findings.doubts.push_back({"titles were taken",
                               "the first row and column were read as titles",
                               {header_hint("if they hold weights", false)}});
    return {true, true};
  }

  const bool top_counts = titles.of_rows ? top.counts() : Border(rows[0], options).counts();
  if (!titles.of_columns && !options.header && top_counts && rows.size() > 1 && (titles.of_rows || corner == "0"))
    findings.doubts.push_back({"titles", "the first row was read as weights, but counts as titles do", title_hints()});
  if (titles.of_columns && !titles.of_rows && !options.header && (side.counts() || is_column_word(corner)))
    findings.doubts.push_back({"titles", "the first column was read as weights, but looks like titles", title_hints()});
  if (corner.empty() && !titles.of_columns && !options.header && rows.size() > 1 && rows[1].size() > 1)
    findings.doubts.push_back(
        {"titles", "the corner is empty, as it is between titles, but none were read", title_hints()});
  return titles;
}

// A first line of a single cell above wider rows, such as "Costs in March", or the size as the OR-Library gives it.
void skip_title(TextWindow& window, const ReadOptions& options, ReadReport& report) {
  const std::string_view line = first_line(window.text());
  std::string_view below = after_first_line(window.text());
  while (!below.empty() && first_line(below).find_first_not_of(" \t,;|") == std::string_view::npos)
    below = after_first_line(below);
  // A delimiter that both lines have is the one, whatever their labels hold.
  const char own = delimiter_of_grid(line);
  const bool is_shared = own != ' ' && first_line(below).find(own) != std::string_view::npos;
  const char delimiter = options.delimiter.value_or(is_shared ? own : delimiter_of_grid(first_line(below)));
  const std::vector<SampleRow> top = first_rows(line, delimiter, true);
  const std::vector<SampleRow> body = first_rows(first_line(below), delimiter, true);
  if (top.empty() || body.empty() || body[0].size() < 2) return;
  const bool is_alone =
      std::all_of(top[0].begin() + 1, top[0].end(), [](const std::string& cell) { return cell.empty(); });
  if (!is_alone || top[0][0].empty() ||
      (top[0].size() > 1 && (can_be_in_matrix(top[0][0]) || can_be_in_matrix(body[0].back()))))
    return;
  report.diagnostics.push_back(fmt::format("line {}, {}, was skipped as a title", window.line(), excerpt(top[0][0])));
  for (const std::size_t rest = below.size(); window.text().size() > rest;)
    window.consume(window.text().size() - after_first_line(window.text()).size(), 1);
}

}  // namespace

bool can_be_in_matrix(std::string_view cell) {
  try {
    if (!is_no_edge(cell, {})) static_cast<void>(WeightStyle().parse(cell, 1));
    return true;
  } catch (const Error&) {
    return false;
  }
}

Findings read_matrix(TextWindow& window, const ReadOptions& options, const Context& context, RowCollector& collector) {
  const Preamble preamble = skip_preamble(window, false);
  if (const auto advice = other_format_advice(window.text())) throw InputFault(window.line(), *advice);
  Findings findings;
  findings.report.format = "matrix";
  skip_title(window, options, findings.report);
  GridLayout layout{
      options.delimiter.value_or(preamble.delimiter.value_or(delimiter_of_grid(first_line(window.text()))))};
  layout.titles = find_matrix_titles(first_rows(window.text(), layout.delimiter, window.is_last()), options, findings);
  layout.empty_cell = "write . where there is no edge";
  layout.must_be_square = false;

  WeightStyle weights(options.decimal_mark);
  const auto add_cell = [&](const GridCell& cell, RowBuffer& edges) {
    if (is_no_edge(cell.text, options)) return;
    try {
      edges.add(cell.row, cell.column, "", weights.parse(cell.text, cell.line));
    } catch (const Error& error) {
      Hints hints = title_hints();
      hints.push_back(missing_hint("if it stands for no edge", std::string(cell.text)));
      throw InputFault(0, "in column " + excerpt(cell.column) + ", " + error.diagnostic(), std::move(hints));
    }
  };
  read_grid(window, layout, add_cell, context, collector, findings.report);
  weights.check(layout.delimiter);
  return findings;
}

}  // namespace rainbow
