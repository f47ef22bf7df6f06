#include "io/table_layout.hpp"

#include <algorithm>
#include <string_view>
#include <tuple>
#include <vector>

#include "io/input_fault.hpp"
#include "io/row_scanner.hpp"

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
      SampleRow& row = sample.rows.emplace_back();
      row.reserve(scanner.fields().size());
      for (const Field& field : scanner.fields()) row.emplace_back(field.value(scratch));
      if (sample.rows.size() > 1) continue;
      sample.known_header = is_known_header(row, options);
      if (sample.known_header || row.size() == 1) break;
    }
  } catch (const InputFault& fault) {
    sample.fault = fault;
  }
  return sample;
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
  const std::string candidates = options.delimiter ? std::string(1, *options.delimiter) : "\t,;| ";
  std::vector<TableSample> samples;
  for (const char delimiter : candidates) samples.push_back(take_sample(text, is_last, delimiter, options));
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

struct Preamble {
  std::uint64_t comments = 0;
  std::string last_comment;  // without its marker
};

// Moves the window past blank lines and comments.
Preamble skip_preamble(TextWindow& window) {
  Preamble preamble;
  while (!window.text().empty() || !window.is_last()) {
    const std::string_view text = window.text();
    if (text.empty()) {
      window.extend();
      continue;
    }
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    if (const std::size_t start = line.find_first_not_of(" \t"); start != std::string_view::npos) {
      if (!is_comment(line.substr(start))) break;
      ++preamble.comments;
      preamble.last_comment = line.substr(std::min(line.size(), line.find(' ', start)));
    }
    window.consume(std::min(text.size(), line.size() + (text.substr(line.size()).starts_with("\r\n") ? 2 : 1)), 1);
  }
  return preamble;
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
    scanner.next();
    window.consume(scanner.position(), scanner.lines());
  }
  return layout;
}

}  // namespace

std::optional<TableLayout> detect_layout(TextWindow& window, const ReadOptions& options) {
  const Preamble preamble = skip_preamble(window);
  if (window.text().empty()) return std::nullopt;
  try {
    return lay_out_table(window, preamble, options);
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
