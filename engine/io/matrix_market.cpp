#include "io/matrix_market.hpp"

#include <fmt/format.h>

#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/table_preamble.hpp"
#include "io/table_reader.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

struct MatrixSize {
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  std::uint64_t entries = 0;
};

// Reads "%%MatrixMarket matrix coordinate FIELD SYMMETRY", and returns whether one triangle stands for both.
bool take_banner(TextWindow& window, bool two_sided) {
  const auto refuse = [&](const std::string& cause) { throw InputFault(window.line(), cause); };
  while (!window.text().empty() && words_of(first_line(window.text())).empty()) consume_line(window);
  const std::string banner = lower_case(first_line(window.text()));
  const std::vector<std::string_view> words = words_of(banner);
  if (!looks_like_matrix_market(banner) || words.size() < 4 || words[1] != "matrix")
    refuse("expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
  if (words[2] != "coordinate")
    refuse("this matrix is dense, so it does not say which entries are edges; save it as a sparse one");
  if (words[3] == "pattern") refuse("this matrix is a pattern without values, so its edges have no color");
  if (words[3] == "complex") refuse("the values of this matrix are complex, and a color is one number");
  const std::string_view symmetry = words.size() > 4 ? words[4] : "general";
  if (two_sided && symmetry == "skew-symmetric")
    refuse("a skew-symmetric matrix leaves out half of its two-sided edges; save it as a general one");
  consume_line(window);
  return symmetry != "general";
}

MatrixSize take_size_line(TextWindow& window) {
  std::vector<std::string_view> words;
  for (; !window.text().empty(); consume_line(window)) {
    words = words_of(first_line(window.text()));
    if (!words.empty() && !words[0].starts_with('%')) break;
    words.clear();
  }
  const auto number = [&](std::size_t i) {
    const auto value = words.size() == 3 ? parse_number<std::uint64_t>(words[i]) : std::nullopt;
    if (!value) throw InputFault(window.line(), "expected the size of the matrix, as 'ROWS COLUMNS ENTRIES'");
    return *value;
  };
  const MatrixSize size{number(0), number(1), number(2)};
  consume_line(window);
  return size;
}

}  // namespace

bool looks_like_matrix_market(std::string_view text) {
  // Some collections write one percent sign.
  const std::string start = lower_case(without_leading_blanks(text).substr(0, 14));
  return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

Findings read_matrix_market(TextWindow& window, const ReadOptions& options, bool whole, const Budget& budget,
                            RowCollector& collector) {
  const bool one_triangle = take_banner(window, options.two_sided);
  const MatrixSize size = take_size_line(window);
  ReadOptions entries = options;
  entries.header = false;
  if (entries.columns.empty()) entries.columns = {"1", "2", "3"};
  check_column_options(entries);
  TableLayout layout;
  layout.delimiter = ' ';
  layout.columns = choose_columns({{"row", "column", "value"}}, entries);
  layout.mirrored = one_triangle && options.two_sided;

  Findings findings = read_rows(window, layout, entries, budget, collector);
  findings.report.format = "Matrix Market";
  if (whole && findings.report.rows != size.entries)
    throw InputFault(0,
                     fmt::format("the matrix announces {} entries and lists {}", size.entries, findings.report.rows));
  if (size.rows != size.columns && !options.two_sided) {
    findings.doubts.push_back(
        {"sides",
         fmt::format("the matrix has {} rows and {} columns, but row 1 and column 1 were read as one vertex", size.rows,
                     size.columns),
         {{"if they are two, give --two-sided", [](ReadOptions& changed) { changed.two_sided = true; }}}});
  }
  return findings;
}

}  // namespace rainbow
