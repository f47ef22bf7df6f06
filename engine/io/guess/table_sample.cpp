#include "io/guess/table_sample.hpp"

#include "core/settings.hpp"
#include "io/label_text.hpp"
#include "io/row_scanner.hpp"

namespace rainbow {
namespace {

// Whether the text reads as well with the rival's delimiter as with the best one.
bool is_rival(const TableSample& best, const TableSample& rival) {
  if (best.known_header || best.width() < best.least_width || best.delimiter == '\t' ||
      rival.delimiter == best.delimiter)
    return false;
  if (!rival.is_regular()) return false;
  // Two columns whose labels hold spaces, or blanks that mix tabs and spaces.
  if (best.delimiter == ' ') return rival.width() == 2 && rival.delimiter != '\t';
  return rival.delimiter != ' ' && rival.width() >= rival.least_width;
}

}  // namespace

TableSample take_sample(std::string_view text, bool is_last, char delimiter, const ReadOptions& options) {
  constexpr std::size_t sample_rows = 64;
  TableSample sample;
  sample.delimiter = delimiter;
  sample.least_width = least_columns(options);
  RowScanner scanner(text, delimiter, is_last);
  std::string scratch;
  try {
    while (sample.rows.size() < sample_rows && scanner.next()) {
      if (is_empty_row(scanner.fields()) || is_comment_row(scanner.fields(), sample.width())) continue;
      const char* start = scanner.fields()[0].raw.data();
      sample.rows_open_with_quotes = sample.rows_open_with_quotes && start != text.data() && start[-1] == '"';
      SampleRow& row = sample.rows.emplace_back();
      row.reserve(scanner.fields().size());
      for (const Field& field : scanner.fields()) row.push_back(clean_text(field.value(scratch)));
      // Empty cells past the first row's end are nothing.
      while (row.size() > sample.width() && row.back().empty()) row.pop_back();
      if (sample.rows.size() > 1) continue;
      sample.known_header = is_known_header(row, options);
      if (row.size() == 1) break;
    }
  } catch (const InputFault& fault) {
    sample.fault = fault;
  }
  return sample;
}

std::string candidate_delimiters(const ReadOptions& options) {
  return options.delimiter ? std::string(1, *options.delimiter) : "\t,;| ";
}

std::optional<TableSample> best_sample(std::string_view text, bool is_last, const ReadOptions& options) {
  std::vector<TableSample> samples;
  for (const char delimiter : candidate_delimiters(options))
    samples.push_back(take_sample(text, is_last, delimiter, options));
  const auto unfinished = [](const TableSample& sample) { return sample.rows.empty() && !sample.fault; };
  const TableSample& best = *std::ranges::max_element(samples, {}, &TableSample::likelihood);
  if (best.width() < best.least_width) {
    if (!is_last && std::ranges::any_of(samples, unfinished)) return std::nullopt;
    // A broken quote in the first row says more than a count of columns would.
    const auto broken = [](const TableSample& sample) { return sample.rows.empty() && sample.fault; };
    if (const auto found = std::ranges::find_if(samples, broken); found != samples.end() && best.width() < 2) {
      return *found;
    }
  }
  for (const TableSample& rival : samples) {
    if (is_rival(best, rival)) {
      throw InputFault(0, "the text could be " + format_name(best.delimiter) + " or " + format_name(rival.delimiter),
                       {delimiter_hint(best.delimiter), delimiter_hint(rival.delimiter)});
    }
  }
  return best;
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

Hint delimiter_hint(char delimiter) {
  return {"if it is " + format_name(delimiter) + ", give " + setting("delimiter", delimiter),
          [delimiter](ReadOptions& options) { options.delimiter = delimiter; }};
}

}  // namespace rainbow
