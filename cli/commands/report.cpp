// rainbow report: the results of sweeps as a table, CSV, JSON, a page or plots.
#include <filesystem>

#include "bench/report/page.hpp"
#include "bench/report/tables.hpp"
#include "bench/results/store.hpp"
#include "cli/command.hpp"
#include "cli/json_writer.hpp"
#include "cli/output.hpp"
#include "cli/text.hpp"
#include "rainbow/instance.hpp"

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
  for (std::string* text : {&run.cell, &run.sweep, &run.instance, &run.task, &run.solver, &run.method, &run.status,
                            &run.message, &run.build, &run.commit, &run.compiler, &run.cpu, &run.started})
    *text = printable(*text);
  if (run.value) run.value = printable(*run.value);
  if (run.bound) run.bound = printable(*run.bound);
  for (bench::Settings* settings : {&run.instance_settings, &run.run_settings}) {
    for (auto& entry : *settings) entry.second = printable(entry.second);
    make_keys_printable(*settings);
  }
  make_keys_printable(run.counters);
}

void write_cell_json(JsonWriter& json, const report::Cell& cell) {
  const bench::RunRecord& run = cell.representative();
  json.begin_object().key("instance").string(run.instance).key("task").string(run.task);
  json.key("solver").string(run.solver).key("method").string(run.method).key("threads").integer(run.threads);
  json.key("build").string(run.build).key("settings").begin_object();
  for (const auto& [key, value] : run.run_settings) json.key(key).string(value);
  json.end().key("runs").integer(cell.runs.size()).key("status").string(run.status).key("value");
  run.value ? json.string(*run.value) : json.null();
  json.key("seconds");
  if (const report::Timing& timing = cell.timing; timing.known()) {
    json.begin_object().key("median").real(timing.seconds.median).key("least").real(timing.seconds.least);
    json.key("most").real(timing.seconds.most).key("lower_bound").boolean(!timing.exact()).end();
  } else {
    json.null();
  }
  json.key("failures").begin_object();
  for (const auto& [status, count] : cell.failures()) json.key(status).integer(count);
  json.end().end();
}

void write_fit_json(JsonWriter& json, const std::optional<report::Fit>& fit) {
  if (!fit) {
    json.null();
    return;
  }
  json.begin_object().key("base").real(fit->base).key("r_squared").real(fit->r_squared);
  json.key("last_step").real(fit->last_step).key("points").integer(fit->points).end();
}

void write_report_json(const std::vector<std::string>& warnings, const std::vector<report::Cell>& cells,
                       const std::vector<report::Study>& studies) {
  Output out;
  JsonWriter json(out);
  json.begin_object().key("warnings").begin_array();
  for (const std::string& warning : warnings) json.string(warning);
  json.end().key("cells").begin_array();
  for (const report::Cell& cell : cells) write_cell_json(json, cell);
  json.end().key("growth").begin_array();
  for (const report::Study& study : studies) {
    for (const report::Growth& growth : study.growth) {
      json.begin_object().key("group").string(study.group).key("task").string(study.task);
      json.key("axis").string(growth.axis).key("series").string(growth.series);
      json.key("paper").string(growth.paper).key("counter").string(growth.counter);
      write_fit_json(json.key("time"), growth.time);
      write_fit_json(json.key("work"), growth.work);
      json.end();
    }
  }
  json.end().end();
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
    options.flag("--json", "Print the cells and the fitted growth as JSON", [this] { json_ = true; });
  }

  ExitCode run() override {
    if ((!html_.empty() && html_ == csv_) || (json_ && (html_ == "-" || csv_ == "-")))
      throw Error("two outputs would go to the same place; give each its own file");
    if (!html_.empty()) check_output_path(html_, database_);
    if (!csv_.empty()) check_output_path(csv_, database_);
    std::vector<bench::RunRecord> runs = bench::read_runs(database_);
    if (!csv_.empty())
      write_file(csv_, [&](Output& out) { report::write_csv(runs, [&](std::string_view line) { out.write(line); }); });

    for (bench::RunRecord& record : runs) make_run_printable(record);
    const std::vector<std::string> warnings = report::warnings_about(runs);
    for (const std::string& warning : warnings) note("warning: " + warning);
    if (runs.empty()) note("no runs are recorded yet");
    if (json_ || !html_.empty() || !svg_.empty()) {
      const std::vector<report::Cell> cells = report::pool_cells(runs);
      const std::vector<report::Study> studies = report::make_studies(cells);
      if (!html_.empty()) write_file(html_, [&](Output& out) { out.write(report::html_page(runs, cells, studies)); });
      if (!svg_.empty()) write_plots(studies);
      if (json_) write_report_json(warnings, cells, studies);
    } else if (csv_.empty()) {
      write_file("-", [&](Output& out) { out.write(report::aligned(report::cell_table(report::pool_cells(runs)))); });
    }
    return ExitCode::finished;
  }

 private:
  void write_plots(const std::vector<report::Study>& studies) const {
    std::error_code error;
    std::filesystem::create_directories(svg_, error);
    if (error) throw Error("cannot make the directory " + svg_ + ": " + error.message());
    for (const report::Study& study : studies) {
      for (const report::Plot& plot : study.plots) {
        const std::string path = svg_ + '/' + plot.name + ".svg";
        check_output_path(path, database_);
        write_file(path, [&](Output& out) { out.write(report::draw_svg(plot)); });
      }
    }
  }

  std::string database_;
  std::string html_;
  std::string csv_;
  std::string svg_;
  bool json_ = false;
};

const Registration<ReportCommand> report_registration({
    .position = 72,
    .name = "report",
    .summary = "Show the results of a sweep as a table, CSV or a page with plots",
    .examples = "  rainbow report results.db\n"
                "  rainbow report results.db --html report.html --svg plots --csv runs.csv",
});

}  // namespace
}  // namespace rainbow::cli
