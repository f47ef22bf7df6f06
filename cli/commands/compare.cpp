// rainbow compare: what got faster or slower between two sets of results, as a gate for CI.
#include "bench/compare/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "cli/command.hpp"
#include "cli/json_writer.hpp"
#include "cli/text.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::cli {
namespace {

using ComparisonRow = std::array<std::string, 7>;

std::string compared_figure(std::optional<double> figure, bool is_count) {
  if (!figure) return "";
  if (is_count) return fmt::format("{:.0f}", *figure);
  if (*figure >= 1) return fmt::format("{:.2f} s", *figure);
  if (*figure >= 1e-3) return fmt::format("{:.2f} ms", *figure * 1e3);
  return *figure >= 1e-6 ? fmt::format("{:.2f} us", *figure * 1e6) : fmt::format("{:.2f} ns", *figure * 1e9);
}

std::vector<ComparisonRow> comparison_rows(const bench::Comparison& comparison, bool counters) {
  std::vector<ComparisonRow> rows = {{"case", "base", "new", "change", counters ? "counter" : "p", "verdict", "note"}};
  for (const bench::ComparedCase& one : comparison.cases) {
    rows.push_back({printable(one.label), compared_figure(one.base, counters), compared_figure(one.next, counters),
                    one.ratio ? fmt::format("{:+.1f}%", (*one.ratio - 1) * 100) : "",
                    one.p_value ? fmt::format("{:.2g}", *one.p_value) : printable(one.counter), name(one.change),
                    printable(one.detail)});
  }
  return rows;
}

std::string comparison_summary(const bench::Comparison& comparison) {
  std::map<bench::Change, std::size_t> counts;
  for (const bench::ComparedCase& one : comparison.cases) ++counts[one.change];
  std::string line = comparison.passed ? "Passed:" : "Failed:";
  for (const auto& [change, count] : counts) line += fmt::format(" {} {},", count, name(change));
  line.pop_back();
  for (const std::string& failure : comparison.strict_failures) line += "; --strict finds " + failure;
  return line + '\n';
}

std::string overall_line(const bench::Comparison& comparison, const bench::CompareOptions& rules) {
  if (!comparison.overall) return "Overall: no ratio, since no case finished every run on both sides\n";
  const auto& [ratio, cases, interval] = *comparison.overall;
  const std::string certainty = rules.counters ? "exact"
                                : interval     ? fmt::format("{:g}% interval {:.3f} to {:.3f}", 100 * (1 - rules.alpha),
                                                             interval->first, interval->second)
                                               : "no interval from single runs";
  const std::size_t left_out = comparison.cases.size() - cases;
  return fmt::format("Overall: NEW takes {:.3f} times the {} of BASE ({}), as a geometric mean over {}{}\n", ratio,
                     rules.counters                          ? "counted work"
                     : rules.metric == bench::Metric::solver ? "time"
                                                             : bench::metric_words(rules.metric),
                     certainty, counted(cases, "case"),
                     left_out == 0 ? "" : fmt::format("; left out: {} with a failure or nothing to compare", left_out));
}

void write_comparison_text(Output& out, const std::vector<ComparisonRow>& rows) {
  std::array<std::size_t, 7> widths{};
  for (const ComparisonRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const ComparisonRow& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i)
      line +=
          i >= 1 && i <= 4 ? fmt::format("{:>{}}  ", row[i], widths[i]) : fmt::format("{:<{}}  ", row[i], widths[i]);
    out.write(line.erase(line.find_last_not_of(' ') + 1) + "\n");
  }
}

std::string as_markdown(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    if (std::string_view("\\`*_[]|~$").find(byte) != std::string_view::npos) escaped += '\\';
    escaped += byte == '<' ? "&lt;" : byte == '&' ? "&amp;" : std::string(1, byte);
  }
  return escaped;
}

void write_comparison_markdown(Output& out, const std::vector<ComparisonRow>& rows) {
  for (const ComparisonRow& row : rows) {
    for (const std::string& cell : row) out.write("| " + as_markdown(cell) + " ");
    out.write(&row == rows.data() ? "|\n|---|--:|--:|--:|--:|---|---|\n" : "|\n");
  }
}

void write_comparison_json(Output& out, const bench::Comparison& comparison) {
  JsonWriter json(out);
  const auto figure = [&](const char* key, std::optional<double> number) {
    number ? json.key(key).number(fmt::format("{:.15g}", *number)) : json.key(key).null();
  };
  json.begin_object().key("passed").boolean(comparison.passed).key("cases").begin_array();
  for (const bench::ComparedCase& one : comparison.cases) {
    json.begin_object().key("case").string(one.label).key("verdict").string(name(one.change));
    if (!one.counter.empty()) json.key("counter").string(one.counter);
    figure("base", one.base);
    figure("new", one.next);
    figure("ratio", one.ratio);
    figure("p", one.p_value);
    figure("base_peak_bytes", one.base_bytes);
    figure("new_peak_bytes", one.next_bytes);
    json.key("paired").boolean(one.paired).key("note").string(one.detail).end();
  }
  json.end().key("warnings").begin_array();
  for (const std::string& warning : comparison.warnings) json.string(warning);
  json.end().key("strict_failures").begin_array();
  for (const std::string& failure : comparison.strict_failures) json.string(failure);
  json.end().key("overall");
  if (const auto& overall = comparison.overall) {
    json.begin_object().key("ratio").real(overall->ratio);
    figure("low", overall->interval ? std::optional(overall->interval->first) : std::nullopt);
    figure("high", overall->interval ? std::optional(overall->interval->second) : std::nullopt);
    json.key("cases").integer(overall->cases).key("left_out").integer(comparison.cases.size() - overall->cases).end();
  } else {
    json.null();
  }
  json.end();
}

class CompareCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.positional("BASE", "A results database, or Google Benchmark's JSON", base_);
    options.positional("NEW", "The same for the new build; it may be the same database", next_);
    options.value("--base-name", "NAME", "Take only this solver from BASE",
                  [this](const std::string& text) { rules_.base_name = text; });
    options.value("--new-name", "NAME", "Take only this solver from NEW; if one name is given, the other is rainbow",
                  [this](const std::string& text) { rules_.new_name = text; });
    options.value("--base-build", "X", "Take only this build from BASE: a prefix of its commit or hash, or its program",
                  [this](const std::string& text) { rules_.base_build = text; });
    options.value("--new-build", "Y", "The same for NEW", [this](const std::string& text) { rules_.new_build = text; });
    options.flag("--strict", "Fail also on a crash or an error, a missing case, or too few repetitions to decide",
                 [this] { rules_.strict = true; });
    options.value("--memory-threshold", "PERCENT", "The rise in peak memory that fails (default: 10%)",
                  [this](const std::string& text) { rules_.memory_threshold = parse_share(text); });
    options.value("--threshold", "PERCENT", "The change in time that matters (default: 5%)",
                  [this](const std::string& text) { rules_.threshold = parse_share(text); });
    options.value("--alpha", "P", "The chance of any false verdict of a change (default: 0.05)",
                  [this](const std::string& text) {
                    rules_.alpha = parse_share(text);
                    if (rules_.alpha <= 0 || rules_.alpha >= 0.5) throw Error("it must be above 0 and below 0.5");
                  });
    options.choice("--metric", "The time to use (default: solver, which is wall time unless a program times itself)",
                   bench::metrics, rules_.metric);
    options.flag("--counters", "Compare the work counters of one-thread runs, not times",
                 [this] { rules_.counters = true; });
    options.values("--counter", "NAME", "With --counters, take only this one; may be repeated", rules_.counter_names);
    options.value("--tolerance", "PERCENT", "With --counters, the change that matters (default: 1%)",
                  [this](const std::string& text) {
                    rules_.tolerance = parse_share(text);
                    has_tolerance_ = true;
                  });
    options.flag("--markdown", "Print Markdown", [this] { markdown_ = true; });
    options.flag("--json", "Print JSON", [this] { json_ = true; });
  }

  ExitCode run() override {
    if (markdown_ && json_) throw Error("give either --markdown or --json");
    if (!rules_.counters && (has_tolerance_ || !rules_.counter_names.empty()))
      throw Error("--tolerance and --counter need --counters; for times, use --threshold");
    if (rules_.base_name.empty() != rules_.new_name.empty())
      (rules_.base_name.empty() ? rules_.base_name : rules_.new_name) = "rainbow";
    auto base = bench::read_measurements(base_);
    auto next = bench::read_measurements(next_);
    std::error_code unknown;
    rules_.same_file = std::filesystem::equivalent(base_, next_, unknown);
    const bench::Comparison comparison = bench::compare_runs(std::move(base), std::move(next), rules_);

    for (const std::string& warning : comparison.warnings) note("warning: " + printable(warning));
    Output out;
    if (json_) {
      write_comparison_json(out, comparison);
    } else {
      (markdown_ ? write_comparison_markdown : write_comparison_text)(out,
                                                                      comparison_rows(comparison, rules_.counters));
      out.write("\n");
      out.write(comparison_summary(comparison));
      for (const std::string& warning : comparison.warnings) {
        if (markdown_) out.write("\n> Warning: " + as_markdown(printable(warning)) + "\n");
      }
      out.write((markdown_ ? "\n" : "") + overall_line(comparison, rules_));
    }
    out.flush();
    return comparison.passed ? ExitCode::finished : ExitCode::check_failed;
  }

 private:
  std::string base_;
  std::string next_;
  bench::CompareOptions rules_;
  bool has_tolerance_ = false;
  bool markdown_ = false;
  bool json_ = false;
};

const Registration<CompareCommand> compare_registration({
    .position = 80,
    .name = "compare",
    .summary = "Find regressions between two sets of results",
    .examples = "  rainbow compare base.db new.db\n"
                "  rainbow compare both.db both.db --base-name old --new-name rainbow --markdown\n"
                "  rainbow compare history.db history.db --base-build a1b2c3d --new-build e4f5a6b --strict\n"
                "  rainbow compare baseline.db new.db --counters",
});

}  // namespace
}  // namespace rainbow::cli
