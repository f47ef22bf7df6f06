#include "io/guess/latin_titles.hpp"

#include <algorithm>
#include <unordered_set>

#include "io/missing_values.hpp"

namespace rainbow {
namespace {

using Symbols = std::unordered_set<std::string_view>;

// The rows as a first row, a first column, and a body below and beside them.
class TitledView {
 public:
  TitledView(const std::vector<SampleRow>& rows, const ReadOptions& options) {
    top_.assign(rows[0].begin() + 1, rows[0].end());
    for (const SampleRow& row : std::span(rows).subspan(1)) {
      side_.emplace_back(row[0]);
      Symbols in_row;
      for (std::size_t column = 1; column < row.size(); ++column) {
        if (is_hole(row[column], options)) continue;
        ++filled_;
        body_repeats_ = body_repeats_ || !in_row.insert(row[column]).second;
        titles_repeat_ = titles_repeat_ || row[column] == row[0] || row[column] == rows[0][column];
      }
      body_.merge(in_row);
    }
    const auto could_be_titles = [&](const std::vector<std::string_view>& cells) {
      return std::ranges::none_of(cells, [&](std::string_view cell) { return is_hole(cell, options); }) &&
             Symbols(cells.begin(), cells.end()).size() == cells.size();
    };
    top_distinct_ = could_be_titles(top_);
    side_distinct_ = could_be_titles(side_);
  }

  [[nodiscard]] bool top_stands_apart() const { return top_distinct_ && is_apart(top_); }
  [[nodiscard]] bool side_stands_apart() const { return side_distinct_ && is_apart(side_); }
  // Titles such as 0, 1, 2 are also symbols. They show by spoiling a body that is Latin without them.
  [[nodiscard]] bool has_both_titles() const {
    return top_distinct_ && side_distinct_ && !body_repeats_ && (titles_repeat_ || (is_apart(top_) && is_apart(side_)));
  }

 private:
  // Symbols return. The cells show nothing by not returning unless the body's own do.
  [[nodiscard]] bool is_apart(const std::vector<std::string_view>& cells) const {
    return body_.size() >= 2 && filled_ > body_.size() &&
           std::ranges::none_of(cells, [&](std::string_view cell) { return body_.contains(cell); });
  }

  std::vector<std::string_view> top_;
  std::vector<std::string_view> side_;
  Symbols body_;
  std::size_t filled_ = 0;
  bool body_repeats_ = false;
  bool titles_repeat_ = false;
  bool top_distinct_ = false;
  bool side_distinct_ = false;
};

}  // namespace

bool is_hole(std::string_view cell, const ReadOptions& options) {
  return cell.empty() || cell == "." || cell == "-1" || is_missing(cell, false, options);
}

GridTitles find_titles(std::vector<SampleRow> rows, const ReadOptions& options, Findings& findings) {
  GridTitles titles{.of_columns = options.header == true, .of_rows = options.row_names};
  if (rows.size() < 2 || options.header == false) return titles;
  const bool is_short = rows[0].size() + 1 == rows[1].size() && !rows[1].back().empty();
  titles.has_corner = !(is_short && titles.of_columns && titles.of_rows);
  if (is_short) rows[0].insert(rows[0].begin(), "");
  const std::size_t width = rows[0].size();
  const bool regular = std::ranges::all_of(rows, [&](const SampleRow& row) { return row.size() == width; });
  if (!regular || rows.size() < 3 || width < 3) return titles;

  const TitledView view(rows, options);
  if (rows[0][0].empty() && view.has_both_titles()) {
    if (!titles.of_columns || !titles.of_rows) {
      findings.doubts.push_back({"titles were taken",
                                 "the first row and column were read as titles",
                                 {header_hint("if they hold symbols", false)}});
    }
    return {.of_columns = true, .of_rows = true, .has_corner = !is_short};
  }
  const bool top = !titles.of_columns && view.top_stands_apart();
  const bool side = !titles.of_rows && view.side_stands_apart();
  if (top || side) {
    findings.doubts.push_back({"titles",
                               std::string("the symbols of the first ")
                                   .append(top && side ? "row and column"
                                           : top       ? "row"
                                                       : "column")
                                   .append(" do not return, as if they were titles"),
                               title_hints()});
  }
  return titles;
}

}  // namespace rainbow
