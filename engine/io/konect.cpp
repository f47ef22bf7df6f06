#include "io/konect.hpp"

#include "io/table_preamble.hpp"
#include "io/table_reader.hpp"

namespace rainbow {
namespace {

// "sym", "asym" or "bip" if the text opens as it should.
std::string_view konect_kind(std::string_view text) {
  const std::string_view line = first_line(without_leading_blanks(text));
  if (!line.starts_with('%')) return {};
  const std::vector<std::string_view> words = words_of(line.substr(1));
  return words.empty() || words.size() > 2 ? std::string_view() : words[0];
}

}  // namespace

bool looks_like_konect(std::string_view text) {
  const std::string_view kind = konect_kind(text);
  return kind == "sym" || kind == "asym" || kind == "bip";
}

Findings read_konect(TextWindow& window, const ReadOptions& options, const Budget& budget, RowCollector& collector) {
  if (konect_kind(window.text()) == "bip") collector.make_two_sided();
  // Its lines mix tabs and spaces.
  ReadOptions table = options;
  table.delimiter = options.delimiter.value_or(' ');
  Findings findings = read_table(window, table, budget, collector);
  findings.report.format = "KONECT";
  if (collector.two_sided() && !options.two_sided)
    findings.report.warnings.emplace_back("the file says '% bip', so it was read as with --two-sided");
  if (options.columns.empty() && !findings.report.header && findings.report.rows > 0)
    findings.report.warnings.emplace_back("KONECT's third column is a weight or a rating, and was read as the color");
  return findings;
}

}  // namespace rainbow
