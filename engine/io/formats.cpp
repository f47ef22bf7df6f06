#include "io/formats.hpp"

#include <algorithm>

#include "core/instance_weights.hpp"
#include "core/settings.hpp"
#include "io/choices/choice_reader.hpp"
#include "io/fixed_edges.hpp"
#include "io/graph_file.hpp"
#include "io/guess/choice_columns.hpp"
#include "io/guess/column_choice.hpp"
#include "io/input_fault.hpp"
#include "io/konect.hpp"
#include "io/label_text.hpp"
#include "io/latin_square.hpp"
#include "io/matrix.hpp"
#include "io/matrix_market.hpp"
#include "io/missing_values.hpp"
#include "io/models/model_formats.hpp"
#include "io/table_preamble.hpp"
#include "io/table_reader.hpp"

namespace rainbow {
namespace {

bool looks_like_xml(std::string_view text) {
  text = without_leading_blanks(text);
  return std::ranges::any_of(std::array{"<?xml", "<graphml", "<!--", "<!DOCTYPE", "<html"},
                             [&](const char* start) { return text.starts_with(start); });
}

Findings collect_rows(TextWindow& window, const ReadOptions& options, bool whole, const Context& context,
                      RowCollector& collector) {
  switch (options.format) {
    case InputFormat::graphml:
      return parse_graphml(window, context).collect("GraphML", options, context, collector);
    case InputFormat::gml:
      return parse_gml(window, context).collect("GML", options, context, collector);
    case InputFormat::multinet:
      return parse_multinet(window, context).collect("multinet", options, context, collector);
    case InputFormat::latin:
      return read_latin_square(window, options, context, collector);
    case InputFormat::matrix:
      return read_matrix(window, options, context, collector);
    case InputFormat::matrix_market:
      return read_matrix_market(window, options, whole, context, collector);
    case InputFormat::konect:
      return read_konect(window, options, context, collector);
    default:
      return read_table(window, options, context, collector);
  }
}

// Costs that are all 1 are hardly what was meant.
void doubt_missing_costs(const ReadOptions& options, Findings& findings) {
  if (!options.keep_least || findings.report.columns.size() == 4 || options.format == InputFormat::matrix ||
      findings.report.rows == 0 || std::ranges::count(findings.doubts, weights_topic, &Doubt::topic) > 0)
    return;
  Hints hints;
  if (options.format == InputFormat::latin) {
    hints.push_back(format_hint("if the cells are costs", InputFormat::matrix));
  } else if (!options.uncolored && options.columns.empty()) {
    hints.push_back(uncolored_hint("if what was read as the color is the cost"));
  }
  findings.doubts.push_back({weights_topic, "no weights were read, so every cost is 1", std::move(hints)});
}

}  // namespace

void check_read_options(const ReadOptions& options) {
  check_choice_options(options);
  check_column_options(options);
  check_rounding(options.round);
  if (const char c = options.delimiter.value_or(','); c == '"' || c == '\n' || c == '\r' || c == '\0') {
    throw Error(setting("delimiter") + " cannot be a quote, a line break or a zero byte");
  }
  if (const char mark = options.decimal_mark.value_or('.'); mark != '.' && mark != ',')
    throw Error("the decimal mark is a point or a comma");
  static_cast<void>(name(options.format));
  if (options.format == InputFormat::latin && !options.columns.empty())
    throw Error("a Latin square has no columns to choose");
  if (options.format == InputFormat::matrix && !options.columns.empty())
    throw Error("a matrix has no columns to choose: each of its cells is an edge");
  for (const std::string& word : options.missing) {
    if (std::ranges::count(options.not_missing, word) > 0)
      throw Error(setting("missing") + " and " + setting("not_missing") + " both have " + excerpt(word));
  }
}

InputFormat format_by_extension(std::string_view path) {
  std::string own = lower_case(path);
  if (own.ends_with(".gz")) own.resize(own.size() - 3);
  for (const InputFormat format : {InputFormat::mps, InputFormat::lp, InputFormat::dlx, InputFormat::hgr}) {
    if (own.ends_with(std::string(".") + name(format))) return format;
  }
  return InputFormat::automatic;
}

InputFormat settle_format(TextWindow& window, const ReadOptions& options) {
  for (std::uint64_t line = 0; line < options.skip_lines && !window.pending().empty(); ++line) consume_line(window);
  if (options.format != InputFormat::automatic) return options.format;
  if (options.asks_for_choices()) return InputFormat::table;
  if (looks_like_xml(window.pending())) return InputFormat::graphml;
  if (looks_like_gml(window.pending())) return InputFormat::gml;
  if (looks_like_matrix_market(window.text())) return InputFormat::matrix_market;
  if (looks_like_konect(window.text())) return InputFormat::konect;
  if (looks_like_multinet(window.text(), window.is_last())) return InputFormat::multinet;
  if (options.columns.empty() && looks_like_latin_square(window.text(), options)) return InputFormat::latin;
  return InputFormat::table;
}

bool has_named_attributes(InputFormat format) {
  return format == InputFormat::graphml || format == InputFormat::gml || format == InputFormat::multinet;
}

Reading read_format(TextWindow& window, const ReadOptions& options, bool whole, const Context& context) {
  if (!options.fixed.empty() && options.format != InputFormat::table)
    throw Error(setting("fixed") + " names a column of a table, and this is " + name(options.format));
  if (options.asks_for_choices() || options.format >= InputFormat::mps) {
    Reading reading =
        options.asks_for_choices() ? read_choices(window, options, context) : read_model(window, options, context);
    for (std::uint32_t edge = 0; edge < reading.instance.edge_count() && options.keep_rows; ++edge)
      reading.findings.rows.of_edges.push_back(reading.instance.position(EdgeId{edge}));
    if (options.asks_for_choices()) doubt_missing_values(reading.instance, options, context, reading.findings);
    return reading;
  }
  const bool is_matrix = options.format == InputFormat::matrix;
  if (is_matrix && looks_like_matrix_market(window.text())) {
    ReadOptions sparse = options;
    sparse.format = InputFormat::matrix_market;
    sparse.two_sided = sparse.uncolored = true;
    return read_format(window, sparse, whole, context);
  }
  RowCollector collector({.two_sided = options.two_sided || is_matrix,
                          .costs = options.keep_least,
                          .uncolored = options.uncolored || is_matrix});
  Findings findings = collect_rows(window, options, whole, context, collector);
  BuiltInstance built =
      collector.build(options.round, context, findings.rows.ends.empty() ? nullptr : &findings.rows.of_edges);
  findings.report.loops = built.dropped.loops;
  findings.report.forbidden = built.dropped.forbidden;
  findings.report.repeats = built.repeats;
  if (options.format == InputFormat::latin) doubt_repeated_symbols(built.instance, context, findings);
  doubt_missing_costs(options, findings);
  doubt_missing_values(built.instance, options, context, findings);
  Problem problem{.fixed = find_fixed_edges(built.instance, findings.fixed_edges, options.uncolored, context)};
  return {std::move(built.instance), std::move(findings), std::move(problem)};
}

}  // namespace rainbow
