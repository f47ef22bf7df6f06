#include "io/konect.hpp"

#include "core/settings.hpp"
#include "io/input_fault.hpp"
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

// The second line may be "% EDGES LEFT_VERTICES RIGHT_VERTICES".
std::optional<NumberedEnds> stated_vertices(std::string_view text) {
  const std::vector<std::string_view> words = words_of(first_line(after_first_line(without_leading_blanks(text))));
  if (words.size() != 4 || words[0] != "%") return std::nullopt;
  const auto left = parse_number<std::uint64_t>(words[2]);
  const auto right = parse_number<std::uint64_t>(words[3]);
  return left && right ? std::optional(NumberedEnds{{*left, *right}}) : std::nullopt;
}

// What a table's columns are likely to be does not hold here.
std::optional<TableLayout> konect_layout(TextWindow& window, const ReadOptions& options) {
  try {
    return detect_layout(window, options);
  } catch (const InputFault& fault) {
    if (!options.columns.empty()) throw;
    throw InputFault(
        fault.line(), fault.diagnostic(),
        {columns_hint("KONECT has the weight third and the time fourth, so if that is the color", {"1", "2", "4", "3"}),
         uncolored_hint("if the edges have no colors", {"1", "2", "3"}),
         {"if the edges have no colors, give " + setting("uncolored", true), uncolored_hint("").follow, true}});
  }
}

}  // namespace

bool looks_like_konect(std::string_view text) {
  const std::string_view kind = konect_kind(text);
  return kind == "sym" || kind == "asym" || kind == "bip";
}

Findings read_konect(TextWindow& window, const ReadOptions& options, const Context& context, RowCollector& collector) {
  if (konect_kind(window.text()) == "bip") collector.make_two_sided();
  const std::optional<NumberedEnds> vertices = stated_vertices(window.text());
  // Its lines mix tabs and spaces.
  ReadOptions table = options;
  table.delimiter = options.delimiter.value_or(' ');
  std::optional<TableLayout> layout = konect_layout(window, table);
  Findings findings;
  if (layout) {
    if (layout->columns.positions[0] == 0 && layout->columns.positions[1] == 1) layout->numbered_ends = vertices;
    findings = read_rows(window, *layout, table, context, collector);
  }
  findings.report.format = "KONECT";
  if (collector.rules().two_sided && !options.two_sided)
    findings.report.diagnostics.emplace_back("the file says '% bip', so it was read as with " +
                                             setting("two_sided", true));
  if (options.columns.empty() && !findings.report.header && findings.report.rows > 0) {
    findings.doubts.clear();
    if (!options.uncolored) {
      findings.doubts.push_back({weights_topic,
                                 "KONECT's third column is a weight or a rating, and was read as the color",
                                 {uncolored_hint("if it is the weight")}});
    }
  }
  return findings;
}

}  // namespace rainbow
