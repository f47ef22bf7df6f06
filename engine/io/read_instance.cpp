// The path of every input: bytes, text, an instance, and the messages about it.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "io/decoding.hpp"
#include "io/formats.hpp"
#include "io/guess/hint_trial.hpp"
#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "io/lookalikes.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

// 1e-10 is easier to read than its ten zeros.
std::string short_number(const std::string& exact) {
  const std::optional<double> number = parse_double(exact);
  return number && std::isnormal(*number) ? fmt::format("{}", *number) : exact;
}

InputFormat format_by_name(const std::string& path, const ReadOptions& options) {
  const bool is_open =
      options.format == InputFormat::automatic && options.columns.empty() && !options.asks_for_choices();
  return is_open ? format_by_extension(path) : options.format;
}

ReadResult read_source(const std::function<std::unique_ptr<ByteSource>(const Context&)>& open_source,
                       const std::string& name, ReadOptions options) {
  options.format = format_by_name(name, options);
  check_read_options(options);
  const Context context(options.limits);
  HintTrial trial([&] { return open_source(context); }, options, context);
  try {
    TextWindow window(decoded(trial.first_reading(), options.encoding, context));
    ReadOptions settled = options;
    settled.format = settle_format(window, options);
    auto [instance, findings, problem] = read_format(window, settled, true, context);
    std::vector<Diagnostic>& warnings = findings.report.diagnostics;
    for (const Doubt& doubt : findings.doubts) warnings.push_back(doubt.text + trial.working(doubt.hints, doubt.topic));
    if (const auto warning = rounding_warning(instance, options.round.has_value())) warnings.emplace_back(*warning);
    for (std::string& warning : lookalike_warnings(instance, context)) warnings.emplace_back(std::move(warning));
    for (const Diagnostic& warning : warnings) findings.report.warnings.push_back(warning.text());
    findings.report.problem = std::move(problem);
    findings.report.whole_rows = std::move(findings.rows);
    return {std::move(instance), std::move(findings.report)};
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(name) + trial.working(fault.hints()));
  } catch (const Error& error) {
    throw Error(name + ": " + error.diagnostic());
  }
}

}  // namespace

std::optional<std::string> rounding_warning(const Instance& instance, bool asked_for) {
  const std::optional<Rounding> rounding = instance.rounding();
  if (!rounding) return std::nullopt;
  const std::string rounded = fmt::format(
      "{} rounded to {} decimals{}{}",
      rounding->changed == 1 ? "1 weight was" : fmt::format("{} weights were", rounding->changed), rounding->decimals,
      asked_for ? "" : " to fit 64 bits", rounding->zeroed > 0 ? fmt::format(" ({} to zero)", rounding->zeroed) : "");
  return asked_for ? rounded + ", so the optimum can be off by at most " + short_number(rounding_error(instance))
                   : rounded + "; solve takes more decimals where its answer needs them";
}

const char* name(InputFormat format) {
  constexpr std::array names = {"auto",   "table", "graphml", "gml", "latin", "matrix-market", "multinet", "konect",
                                "matrix", "mps",   "lp",      "dlx", "hgr",   "cats",          "orlib"};
  static_assert(names.size() == input_formats.size());
  if (static_cast<std::size_t>(format) >= names.size()) throw Error("there is no such input format");
  return names[static_cast<std::size_t>(format)];
}

std::string normalize_label(std::string_view label) { return clean_text(label); }

bool names_a_table(const std::string& path, const ReadOptions& options) {
  return options.asks_for_choices() || format_by_name(path, options) >= InputFormat::mps;
}

ReadResult read_instance(const std::string& path, const ReadOptions& options) {
  return read_source([&](const Context& context) { return open_file_source(path, context); },
                     path == "-" ? "standard input" : path, options);
}

ReadResult parse_instance(std::string_view bytes, const std::string& name, const ReadOptions& options) {
  return read_source([&](const Context& context) { return open_memory_source(bytes, context); }, name, options);
}

}  // namespace rainbow
