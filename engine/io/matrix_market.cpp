#include "io/matrix_market.hpp"

#include <fmt/format.h>

#include "core/settings.hpp"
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

struct Banner {
  bool one_triangle = false;  // stands for both
  bool has_values = true;
  bool real_values = false;
};

// Reads "%%MatrixMarket matrix coordinate FIELD SYMMETRY".
Banner take_banner(TextWindow& window, const ReadOptions& options) {
  const auto refuse = [&](const std::string& cause) { throw InputFault(window.line(), cause); };
  while (!window.text().empty() && words_of(first_line(window.text())).empty()) consume_line(window);
  const std::string banner = lower_case(first_line(window.text()));
  const std::vector<std::string_view> words = words_of(banner);
  if (!looks_like_matrix_market(banner) || words.size() < 4 || words[1] != "matrix")
    refuse("expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
  if (words[2] != "coordinate")
    refuse("this matrix is dense, so it does not say which entries are edges; save it as a sparse one");
  const bool has_values = words[3] != "pattern";
  if (!has_values && !options.uncolored)
    throw InputFault(window.line(), "this matrix is a pattern without values, so its edges have no color",
                     {uncolored_hint("if they need none")});
  if (words[3] == "complex") refuse("the values of this matrix are complex, and a color is one number");
  const std::string_view symmetry = words.size() > 4 ? words[4] : "general";
  if (options.two_sided && symmetry == "skew-symmetric")
    refuse("a skew-symmetric matrix leaves out half of its two-sided edges; save it as a general one");
  consume_line(window);
  return {symmetry != "general", has_values, words[3] == "real"};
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

Findings read_matrix_market(TextWindow& window, const ReadOptions& options, bool whole, const Context& context,
                            RowCollector& collector) {
  const Banner banner = take_banner(window, options);
  const MatrixSize size = take_size_line(window);
  ReadOptions entries = options;
  entries.header = false;
  SampleRow names = {"row", "column", "value"};
  if (!banner.has_values) names.pop_back();
  for (std::size_t i = 1; options.columns.empty() && i <= names.size(); ++i)
    entries.columns.push_back(std::to_string(i));
  check_column_options(entries);
  TableLayout layout;
  layout.delimiter = ' ';
  layout.columns = choose_columns({names}, entries);
  layout.mirrored = banner.one_triangle && options.two_sided;
  const std::size_t u = layout.columns.positions[0];
  const std::size_t v = layout.columns.positions[1];
  const std::array greatest = {size.rows, size.columns};
  if (u + v == 1) layout.numbered_ends = NumberedEnds{{greatest[u], greatest[v]}, true};

  Findings findings = read_rows(window, layout, entries, context, collector);
  findings.report.format = "Matrix Market";
  if (whole && findings.report.rows != size.entries)
    throw InputFault(0,
                     fmt::format("the matrix announces {} entries and lists {}", size.entries, findings.report.rows));
  if (banner.real_values && options.columns.empty() && !options.uncolored) {
    findings.doubts.push_back({weights_topic,
                               "the values are real numbers, but were read as colors, and every weight is 1",
                               {uncolored_hint("if they are weights")}});
  }
  if (size.rows != size.columns && !options.two_sided) {
    findings.doubts.push_back(
        {"sides",
         fmt::format("the matrix has {} rows and {} columns, but row 1 and column 1 were read as one vertex", size.rows,
                     size.columns),
         {{"if they are two, give " + setting("two_sided", true),
           [](ReadOptions& changed) { changed.two_sided = true; }}}});
  }
  return findings;
}

}  // namespace rainbow
