// The path of every input: bytes, text, a format's rows, and the instance. This is the place that picks the format.
#include <functional>
#include <memory>
#include <utility>

#include "core/budget.hpp"
#include "core/instance_rows.hpp"
#include "io/byte_source.hpp"
#include "io/column_choice.hpp"
#include "io/input_fault.hpp"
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
}

ReadReport collect_rows(std::unique_ptr<ByteSource> source, const ReadOptions& options, const Budget& budget,
                        RowCollector& collector) {
  TextWindow window(std::move(source));
  return read_table(window, options, budget, collector);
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
    return {std::move(built.instance), std::move(report)};
  } catch (const InputFault& fault) {
    throw Error(name + (fault.line() > 0 ? ", line " + std::to_string(fault.line()) : "") + ": " + fault.what());
  } catch (const Error& error) {
    throw Error(name + ": " + error.what());
  }
}

}  // namespace

ReadResult read_instance(const std::string& path, const ReadOptions& options) {
  return read_source([&](const Budget& budget) { return open_file_source(path, budget); },
                     path == "-" ? "standard input" : path, options);
}

ReadResult parse_instance(std::string_view bytes, const std::string& name, const ReadOptions& options) {
  return read_source([&](const Budget& budget) { return open_memory_source(bytes, budget); }, name, options);
}

}  // namespace rainbow
