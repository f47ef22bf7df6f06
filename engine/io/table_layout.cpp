#include "io/table_layout.hpp"

#include <algorithm>
#include <string_view>
#include <tuple>
#include <vector>

#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/row_scanner.hpp"
#include "io/table_preamble.hpp"

namespace rainbow {
namespace {

// The first rows as one delimiter splits them.
struct TableSample {
  char delimiter = ',';
  std::vector<SampleRow> rows;
  std::optional<InputFault> fault;  // what ended the sample
  bool known_header = false;

  [[nodiscard]] std::size_t width() const { return rows.empty() ? 0 : rows.front().size(); }
  [[nodiscard]] bool is_regular() const {
    return !fault && std::ranges::all_of(rows, [&](const SampleRow& row) { return row.size() == width(); });
  }
  // Spaces are common inside labels, so any other delimiter that gives enough columns is likelier, even if a row
  // then turns out ragged. Among equals, the earlier candidate wins.
  [[nodiscard]] auto likelihood() const {
    const bool enough = width() >= 3;
    return std::tuple(known_header, enough, enough && delimiter != ' ', enough && is_regular(), width() == 2);
  }
};

TableSample take_sample(std::string_view text, bool is_last, char delimiter, const ReadOptions& options) {
  constexpr std::size_t sample_rows = 64;
  TableSample sample;
  sample.delimiter = delimiter;
  RowScanner scanner(text, delimiter, is_last);
  std::string scratch;
  try {
    while (sample.rows.size() < sample_rows && scanner.next()) {
      if (is_empty_row(scanner.fields()) || is_comment_row(scanner.fields(), sample.width())) continue;
      SampleRow& row = sample.rows.emplace_back();
      row.reserve(scanner.fields().size());
      for (const Field& field : scanner.fields()) row.push_back(clean_text(field.value(scratch)));
      // Empty cells past the first row's end are nothing.
      while (row.size() > sample.width() && row.back().empty()) row.pop_back();
      if (sample.rows.size() > 1) continue;
      sample.known_header = is_known_header(row, options);
      if (sample.known_header || row.size() == 1) break;
    }
  } catch (const InputFault& fault) {
    sample.fault = fault;
  }
  return sample;
}

std::string candidate_delimiters(const ReadOptions& options) {
  return options.delimiter ? std::string(1, *options.delimiter) : "\t,;| ";
}

// Whether the text reads as well with the rival's delimiter as with the best one.
bool is_rival(const TableSample& best, const TableSample& rival) {
  if (best.known_header || best.width() < 3 || best.delimiter == '\t' || rival.delimiter == best.delimiter)
    return false;
  if (!rival.is_regular()) return false;
  // Two columns whose labels hold spaces, or blanks that mix tabs and spaces.
  if (best.delimiter == ' ') return rival.width() == 2 && rival.delimiter != '\t';
  return rival.delimiter != ' ' && rival.width() >= 3;
}

// Nothing if the first row needs more text.
std::optional<TableSample> best_sample(std::string_view text, bool is_last, const ReadOptions& options) {
  std::vector<TableSample> samples;
  for (const char delimiter : candidate_delimiters(options))
    samples.push_back(take_sample(text, is_last, delimiter, options));
  const auto unfinished = [](const TableSample& sample) { return sample.rows.empty() && !sample.fault; };
  const TableSample& best = *std::ranges::max_element(samples, {}, &TableSample::likelihood);
  if (best.width() < 3) {
    if (!is_last && std::ranges::any_of(samples, unfinished)) return std::nullopt;
    // A broken quote in the first row says more than a count of columns would.
    const auto broken = [](const TableSample& sample) { return sample.rows.empty() && sample.fault; };
    if (const auto found = std::ranges::find_if(samples, broken); found != samples.end() && best.width() < 2) {
      return *found;
    }
  }
  for (const TableSample& rival : samples) {
    if (is_rival(best, rival)) {
      throw Error("the text could be " + format_name(best.delimiter) + " or " + format_name(rival.delimiter) +
                  "; choose with --delimiter");
    }
  }
  return best;
}

// How many lines at the top are a title: those above a recognized header, or else one line of a single cell.
std::size_t count_title_lines(std::string_view text, bool is_last, const ReadOptions& options) {
  constexpr std::size_t most_lines = 12;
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
  for (std::size_t lines = 0; lines <= most_lines && !rest.empty(); ++lines, rest = after_first_line(rest)) {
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
    if (below.width() >= 3 && below.is_regular()) return lines;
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

TableLayout lay_out_table(TextWindow& window, const Preamble& preamble, const ReadOptions& options) {
  std::optional<TableSample> sample = best_sample(window.text(), window.is_last(), options);
  while (!sample) {
    window.extend();
    sample = best_sample(window.text(), window.is_last(), options);
  }
  if (sample->rows.empty()) throw Error(sample->fault ? sample->fault->what() : "the row cannot be read");
  if (const auto header = commented_header(preamble.last_comment, *sample, options)) {
    return {sample->delimiter, choose_columns({*header}, options), preamble.comments - 1};
  }
  TableLayout layout{sample->delimiter, choose_columns(sample->rows, options), preamble.comments};
  if (layout.columns.header) {
    RowScanner scanner(window.text(), layout.delimiter, window.is_last());
    while (scanner.next() && (is_empty_row(scanner.fields()) || is_comment_row(scanner.fields(), 0))) {
    }
    window.consume(scanner.position(), scanner.lines());
  }
  return layout;
}

}  // namespace

std::optional<TableLayout> detect_layout(TextWindow& window, ReadOptions options) {
  Preamble preamble = skip_preamble(window);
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
    throw InputFault(window.line(), error.what());
  }
}

std::string format_name(char delimiter) {
  switch (delimiter) {
    case ',':
      return "comma-separated";
    case '\t':
      return "tab-separated";
    case ';':
      return "semicolon-separated";
    case '|':
      return "pipe-separated";
    case ' ':
      return "space-separated";
    default:
      return excerpt({&delimiter, 1}) + "-separated";
  }
}

}  // namespace rainbow
