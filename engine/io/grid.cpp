#include "io/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/settings.hpp"
#include "io/label_text.hpp"
#include "io/window_rows.hpp"

namespace rainbow {
namespace {

class GridReader {
 public:
  GridReader(const GridLayout& layout, const std::function<void(const GridCell&, RowBuffer&)>& add_cell,
             RowCollector& collector)
      : layout_(layout), add_cell_(add_cell), collector_(collector), edges_(collector.rules()), width_(layout.order) {}

  void take_row(std::span<const Field> fields, std::uint64_t line) {
    const GridTitles& titles = layout_.titles;
    const bool is_top = titles.of_columns && columns_.empty();
    if (titles.of_rows && is_empty_row(fields)) return;
    const bool has_title = titles.of_rows && (!is_top || titles.has_corner);
    const std::span<const Field> cells = fields.subspan(has_title ? 1 : 0);
    if (is_top) return take_column_titles(cells);
    rows_.push_back(has_title ? new_title(fields[0], "row", row_titles_) : fmt::format("r{}", rows_.size() + 1));
    take_cells(fitted(cells), line);
    if (edges_.size() >= batch_edges) collector_.take(edges_);
  }

  void finish(ReadReport& report) {
    // A spreadsheet may add empty rows and columns at the end, and a delimiter that ends each line looks like one. They
    // count only as far as they make the grid square.
    const std::size_t filled_rows = layout_.titles.of_rows ? rows_.size() : filled_rows_;
    const std::size_t filled_columns = layout_.titles.of_columns ? columns_.size() : filled_columns_;
    const std::size_t order =
        layout_.order.value_or(std::max({filled_rows, filled_columns, std::min(rows_.size(), columns_.size())}));
    if (!layout_.must_be_square && std::max(rows_.size(), columns_.size()) > order) {
      report.diagnostics.push_back(fmt::format("the empty {} at the end were left out; to keep them, {}",
                                               rows_.size() > order ? "rows" : "columns", layout_.empty_cell));
    }
    rows_.resize(std::min(rows_.size(), order));
    columns_.resize(std::min(columns_.size(), order));
    for (const std::string& row : rows_) edges_.add_vertex(row, false);
    for (const std::string& column : columns_) edges_.add_vertex(column, true);
    collector_.take(edges_);

    report.header = layout_.titles.of_columns;
    report.rows = rows_.size();
    if (layout_.order && rows_.size() < *layout_.order)
      report.diagnostics.push_back(fmt::format("the order is {}, but there are only {} rows", order, rows_.size()));
    for (const std::vector<std::string>* titles : {&rows_, &columns_}) {
      const std::string last = titles->empty() ? "" : lower_case(titles->back());
      if (last == "total" || last == "sum" || last == "grand total")
        report.diagnostics.push_back(excerpt(titles->back()) + " was read as a vertex; if it holds totals, remove it");
    }
    if (not_utf8_) report.diagnostics.emplace_back(not_utf8_warning());
  }

 private:
  static constexpr std::size_t batch_edges = 1 << 14;

  std::string_view text_of(const Field& field) { return clean_text(field.value(scratch_), scratch_, not_utf8_); }

  void take_column_titles(std::span<const Field> cells) {
    while (cells.size() > 1 && cells.back().raw.empty()) cells = cells.first(cells.size() - 1);
    std::set<std::string> taken;
    for (const Field& cell : fitted(cells)) columns_.push_back(new_title(cell, "column", taken));
  }

  void take_cells(std::span<const Field> cells, std::uint64_t line) {
    while (columns_.size() < cells.size()) columns_.push_back(fmt::format("c{}", columns_.size() + 1));
    const std::size_t edges_before = edges_.size();
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string_view text = text_of(cells[column]);
      if (text.empty()) continue;
      filled_rows_ = rows_.size();
      filled_columns_ = std::max(filled_columns_, column + 1);
      add_cell_({rows_.back(), columns_[column], text, line}, edges_);
    }
    if (layout_.order && rows_.size() > *layout_.order && edges_.size() > edges_before)
      throw InputFault(0, fmt::format("there are more rows than the order, {}", *layout_.order), title_hints());
  }

  std::span<const Field> fitted(std::span<const Field> cells) {
    // Some programs end each row with the delimiter.
    while (width_ && cells.size() > *width_ && cells.back().raw.empty()) cells = cells.first(cells.size() - 1);
    if (cells.size() != width_.value_or(cells.size())) {
      throw InputFault(0,
                       fmt::format("the row has {} cells, but {} {}; {}", cells.size(),
                                   layout_.order ? "the order is" : "the first has", *width_, layout_.empty_cell),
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

  const GridLayout& layout_;
  const std::function<void(const GridCell&, RowBuffer&)>& add_cell_;
  RowCollector& collector_;
  RowBuffer edges_;
  std::optional<std::size_t> width_;
  std::vector<std::string> rows_;
  std::vector<std::string> columns_;
  std::set<std::string> row_titles_;
  std::size_t filled_rows_ = 0;  // up to the last that has any text
  std::size_t filled_columns_ = 0;
  std::string scratch_;
  bool not_utf8_ = false;
};

}  // namespace

char delimiter_of_grid(std::string_view line) {
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    if (line.find(delimiter) != std::string_view::npos) return delimiter;
  }
  return ' ';
}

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

Hints title_hints() {
  const auto set = [](bool header, bool row_names) {
    return [=](ReadOptions& options) {
      if (header) options.header = true;
      options.row_names = options.row_names || row_names;
    };
  };
  return {{"if the first row holds titles, give " + setting("header", true), set(true, false)},
          {"if the first column holds titles, give " + setting("row_names", true), set(false, true)},
          {"if the first row and column hold titles, give " + both_settings({"header", true}, {"row_names", true}),
           set(true, true), true}};
}

void read_grid(TextWindow& window, const GridLayout& layout,
               const std::function<void(const GridCell&, RowBuffer&)>& add_cell, const Context& context,
               RowCollector& collector, ReadReport& report) {
  // A row and a column may have the same title.
  if (layout.titles.of_columns || layout.titles.of_rows) collector.make_two_sided();
  GridReader reader(layout, add_cell, collector);
  for_each_row(window, layout.delimiter, context,
               [&](std::span<const Field> fields, std::uint64_t line) { reader.take_row(fields, line); });
  reader.finish(report);
}

}  // namespace rainbow
