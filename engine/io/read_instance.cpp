// The path of every input: bytes, text, a format's rows, and the instance. This is the place that picks the format.
#include <array>
#include <functional>
#include <memory>
#include <utility>

#include "core/budget.hpp"
#include "core/instance_rows.hpp"
#include "io/byte_source.hpp"
#include "io/column_choice.hpp"
#include "io/decoding.hpp"
#include "io/graph_file.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/latin_square.hpp"
#include "io/lookalikes.hpp"
#include "io/table_preamble.hpp"
#include "io/table_reader.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

void check_read_options(const ReadOptions& options) {
  check_column_options(options);
  if (const char c = options.delimiter.value_or(','); c == '"' || c == '\n' || c == '\r' || c == '\0') {
    throw Error("--delimiter cannot be a quote, a line break or a zero byte");
  }
  if (const char mark = options.decimal_mark.value_or('.'); mark != '.' && mark != ',')
    throw Error("the decimal mark is a point or a comma");
  static_cast<void>(name(options.format));
  if (options.format == InputFormat::latin && (!options.columns.empty() || options.header)) {
    throw Error("a Latin square has no columns to choose and no header");
  }
}

InputFormat detect_format(std::string_view text) {
  const auto skip_blanks = [&] { text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size())); };
  skip_blanks();
  for (const char* start : {"<?xml", "<graphml", "<!--", "<!DOCTYPE", "<html"}) {
    if (text.starts_with(start)) return InputFormat::graphml;
  }
  for (; text.starts_with('#') || text.starts_with("Creator ") || text.starts_with("Version "); skip_blanks())
    text = after_first_line(text);
  if (!text.starts_with("graph")) return InputFormat::table;
  text.remove_prefix(5);
  skip_blanks();
  return text.starts_with('[') ? InputFormat::gml : InputFormat::table;
}

ReadReport collect_rows(std::unique_ptr<ByteSource> source, const ReadOptions& options, const Budget& budget,
                        RowCollector& collector) {
  TextWindow window(decoded(std::move(source), options.encoding, budget));
  for (std::uint64_t line = 0; line < options.skip_lines && !window.pending().empty(); ++line) consume_line(window);
  switch (options.format == InputFormat::automatic ? detect_format(window.pending()) : options.format) {
    case InputFormat::graphml:
      return parse_graphml(window, budget).collect("GraphML", options, budget, collector);
    case InputFormat::gml:
      return parse_gml(window, budget).collect("GML", options, budget, collector);
    case InputFormat::latin:
      return read_latin_square(window, options, budget, collector);
    default:
      return read_table(window, options, budget, collector);
  }
}

ReadResult read_source(const std::function<std::unique_ptr<ByteSource>(const Budget&)>& open_source,
                       const std::string& name, const ReadOptions& options) {
  check_read_options(options);
  const Budget budget(options.limits);
  try {
    RowCollector collector(options.two_sided);
    ReadReport report = collect_rows(open_source(budget), options, budget, collector);
    BuiltInstance built = collector.build(budget);
    report.loops = built.loops;
    report.repeats = built.repeats;
    for (std::string& warning : lookalike_warnings(built.instance, budget))
      report.warnings.push_back(std::move(warning));
    return {std::move(built.instance), std::move(report)};
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(name));
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
}

}  // namespace

const char* name(InputFormat format) {
  constexpr std::array names = {"auto", "table", "graphml", "gml", "latin"};
  if (static_cast<std::size_t>(format) >= names.size()) throw Error("there is no such input format");
  return names[static_cast<std::size_t>(format)];
}

std::string normalize_label(std::string_view label) { return clean_text(label); }

ReadResult read_instance(const std::string& path, const ReadOptions& options) {
  return read_source([&](const Budget& budget) { return open_file_source(path, budget); },
                     path == "-" ? "standard input" : path, options);
}

ReadResult parse_instance(std::string_view bytes, const std::string& name, const ReadOptions& options) {
  return read_source([&](const Budget& budget) { return open_memory_source(bytes, budget); }, name, options);
}

}  // namespace rainbow
