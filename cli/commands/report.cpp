// rainbow report: the results of sweeps as a table, CSV, JSON, LaTeX, a page or plots, or as a history.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <sstream>
#include <utility>

#include "bench/history/views.hpp"
#include "bench/report/latex.hpp"
#include "bench/report/page.hpp"
#include "bench/report/selection.hpp"
#include "bench/report/tables.hpp"
#include "bench/results/store.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/report_json.hpp"
#include "cli/text.hpp"

namespace rainbow::cli {
namespace {

namespace report = bench::report;

template <class Map>
void make_keys_printable(Map& map) {
  Map clean;
  for (auto& [key, value] : map) clean.emplace(printable(key), std::move(value));
  map = std::move(clean);
}

// A database may come from anywhere, so none of its text is trusted.
void make_run_printable(bench::RunRecord& run) {
  for (std::string* text :
       {&run.cell, &run.sweep, &run.instance, &run.task, &run.solver, &run.method, &run.status, &run.message,
        &run.build, &run.commit, &run.compiler, &run.cpu, &run.started, &run.instance_hash})
    *text = printable(*text);
  if (run.value) run.value = printable(*run.value);
  if (run.bound) run.bound = printable(*run.bound);
  for (bench::Settings* settings : {&run.instance_settings, &run.run_settings}) {
    for (auto& entry : *settings) entry.second = printable(entry.second);
    make_keys_printable(*settings);
  }
  make_keys_printable(run.counters);
  make_keys_printable(run.real_counters);
  if (run.output.empty()) return;
  std::istringstream lines(std::exchange(run.output, {}));
  for (std::string line; std::getline(lines, line);) run.output += printable(line) + '\n';
}

// The last few lines of the first few failures.
std::string failures_text(std::span<const bench::RunRecord> runs) {
  constexpr std::size_t most_runs = 5;
  constexpr std::size_t most_lines = 6;
  const std::vector<const bench::RunRecord*> failed = report::failed_runs(runs);
  std::string text;
  for (const bench::RunRecord* run : std::span(failed).first(std::min(most_runs, failed.size()))) {
    text += fmt::format("\n{}: {} on {}, repetition {}: {}\n", run->status, run->solver, run->instance, run->repetition,
                        run->message);
    std::vector<std::string> lines;
    std::istringstream output(run->output);
    for (std::string line; std::getline(output, line);) lines.push_back(line);
    for (const std::string& line : std::span(lines).last(std::min(most_lines, lines.size())))
      text += "  | " + line + '\n';
  }
  return failed.size() <= most_runs
             ? text
             : text + fmt::format("\n{} more failures are in --html, --json and --csv.\n", failed.size() - most_runs);
}

class ReportCommand final : public Command {
 public:
  void declare(Options& options) override {
    const auto path_into = [](std::string& target) {
      return [&target](const std::string& text) {
        if (text.empty()) throw Error("expected a path");
        target = text;
      };
    };
    options.positional("RESULTS.db", "The results of a sweep", database_);
    options.value("--html", "OUT", "Write one self-contained page with plots", path_into(html_));
    options.value("--csv", "OUT", "Write one row for each run", path_into(csv_));
    options.value("--svg", "DIR", "Write each plot of the page as a file", path_into(svg_));
    options.value("--latex", "OUT", "Write tables of the median times for LaTeX", path_into(latex_));
    options.flag("--json", "Print the cells, the fitted growth and the plotted points as JSON",
                 [this] { json_ = true; });
    options.values("--where", "CONDITION", "Take only the runs with, say, method=dp,auto or b<=12; may be repeated",
                   conditions_);
    options.choice("--metric", "The time to use (default: solver, which is wall time unless a program times itself)",
                   bench::metrics, metric_);
    options.flag("--wall", "The same as --metric wall", [this] { metric_ = bench::Metric::wall; });
    options.value("--scatter", "A,B", "The two solvers to plot against each other (default: the best two)",
                  [this](const std::string& text) {
                    context_.scatter = parse_list(text);
                    if (context_.scatter.size() != 2) throw Error("expected two names, such as highs,rainbow");
                  });
    options.flag("--history", "Show each case over the builds, and the steps in it", [this] { history_ = true; });
    options.value("--threshold", "PERCENT", "With --history, the step in time that matters (default: 5%)",
                  [this](const std::string& text) { threshold_ = parse_share(text); });
  }

  ExitCode run() override {
    check_usage();
    std::vector<bench::RunRecord> runs = bench::read_runs(database_);
    const std::size_t recorded = runs.size();
    report::select_runs(runs, conditions_);
    if (!conditions_.empty()) {
      context_.selection = printable(fmt::format("Only the {} of {} runs with {} are used.", runs.size(), recorded,
                                                 fmt::join(conditions_, " and ")));
      note(context_.selection);
    }
    if (!csv_.empty())
      write_file(csv_, [&](Output& out) { report::write_csv(runs, [&](std::string_view line) { out.write(line); }); });

    for (bench::RunRecord& record : runs) make_run_printable(record);
    bench::choose_metric(runs, metric_);
    warnings_ = report::warnings_about(runs, history_ ? report::Builds::unlabeled : report::Builds::labeled);
    for (const std::string& warning : warnings_) note("warning: " + warning);
    if (runs.empty()) note("no runs are recorded yet");
    const bool in_terminal = !json_ && html_.empty() && svg_.empty() && latex_.empty();
    if (in_terminal && !csv_.empty()) return ExitCode::finished;
    history_ ? show_history(runs, in_terminal) : show_studies(runs, in_terminal);
    return ExitCode::finished;
  }

 private:
  void check_usage() const {
    std::set<std::string> places;
    for (const std::string& path : {html_, csv_, latex_, std::string(json_ ? "-" : "")}) {
      if (path.empty()) continue;
      if (!places.insert(path).second) throw Error("two outputs would go to the same place; give each its own file");
      check_output_path(path, database_);
    }
    if (history_ && (!latex_.empty() || !context_.scatter.empty()))
      throw Error("--history has no --latex and no --scatter");
    if (threshold_ && !history_) throw Error("--threshold needs --history");
  }

  static void write_text(const std::string& path, const std::string& text) {
    write_file(path, [&](Output& out) { out.write(text); });
  }

  void show_studies(std::span<const bench::RunRecord> runs, bool in_terminal) {
    const std::vector<report::Cell> cells = report::pool_cells(runs);
    if (in_terminal) {
      if (!runs.empty()) note(report::cell_table_note);
      return write_text("-", report::aligned(report::cell_table(cells)) + failures_text(runs));
    }
    const std::vector<report::Study> studies = report::make_studies(cells, context_);
    std::vector<report::Plot> plots;
    for (const report::Study& study : studies) plots.insert(plots.end(), study.plots.begin(), study.plots.end());
    if (!context_.scatter.empty() && std::ranges::none_of(plots, &report::Plot::scatter)) {
      throw Error(
          fmt::format("no group has times of both '{}' and '{}'; give two solvers' names, or labels from a legend",
                      context_.scatter[0], context_.scatter[1]));
    }
    if (studies.size() > report::max_studies) {
      note("warning: " +
           warnings_.emplace_back(fmt::format("the plots and fits of {} groups are left out; --where picks others",
                                              studies.size() - report::max_studies)));
    }
    if (!html_.empty()) write_text(html_, report::html_page(runs, cells, studies, context_));
    if (!latex_.empty()) write_text(latex_, report::latex_tables(studies, context_));
    if (!svg_.empty()) write_plots(plots);
    if (json_) print_report_json(warnings_, context_, cells, studies);
  }

  void show_history(std::span<const bench::RunRecord> runs, bool in_terminal) const {
    bench::history::Thresholds thresholds;
    thresholds.time = threshold_.value_or(thresholds.time);
    bench::history::History history = bench::history::history_of(runs, thresholds);
    if (!context_.selection.empty()) history.notes.push_back(context_.selection);
    if (in_terminal) write_text("-", bench::history::history_text(history));
    if (!html_.empty()) write_text(html_, bench::history::history_page(history, warnings_));
    if (!svg_.empty()) write_plots(bench::history::history_plots(history));
    if (json_) print_history_json(warnings_, history);
  }

  void write_plots(const std::vector<report::Plot>& plots) const {
    std::error_code error;
    std::filesystem::create_directories(svg_, error);
    if (error) throw Error("cannot make the directory " + svg_ + ": " + error.message());
    for (const report::Plot& plot : plots) {
      const std::string path = svg_ + '/' + plot.name + ".svg";
      check_output_path(path, database_);
      write_text(path, report::draw_svg(plot));
    }
  }

  std::vector<std::string> warnings_;
  std::string database_;
  std::string html_;
  std::string csv_;
  std::string svg_;
  std::string latex_;
  bool json_ = false;
  std::vector<std::string> conditions_;
  bench::Metric metric_ = bench::Metric::solver;
  report::Context context_;
  bool history_ = false;
  std::optional<double> threshold_;
};

const Registration<ReportCommand> report_registration({
    .position = 72,
    .name = "report",
    .summary = "Show the results of a sweep as a table, CSV or a page with plots",
    .examples = "  rainbow report results.db\n"
                "  rainbow report results.db --html report.html --svg plots --csv runs.csv\n"
                "  rainbow report results.db --where threads=1 --latex times.tex\n"
                "  rainbow report history.db --history",
});

}  // namespace
}  // namespace rainbow::cli
