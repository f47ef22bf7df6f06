#include "cli/report_json.hpp"

#include "cli/json_writer.hpp"

namespace rainbow::cli {
namespace {

namespace report = bench::report;
namespace history = bench::history;

void write_sentences(JsonWriter& json, const std::vector<std::string>& sentences) {
  json.begin_array();
  for (const std::string& sentence : sentences) json.string(sentence);
  json.end();
}

void write_timing_json(JsonWriter& json, const report::Timing& timing) {
  if (!timing.known()) {
    json.null();
    return;
  }
  json.begin_object().key("median").real(timing.seconds.median).key("least").real(timing.seconds.least);
  json.key("most").real(timing.seconds.most).key("lower_bound").boolean(!timing.exact());
  json.key("clock").string(name(timing.metric)).key("left_out").integer(timing.failed).end();
}

void write_cell_json(JsonWriter& json, const report::Cell& cell) {
  const bench::RunRecord& run = cell.representative();
  json.begin_object().key("instance").string(run.instance).key("task").string(run.task);
  json.key("solver").string(run.solver).key("method").string(run.method).key("threads").integer(run.threads);
  json.key("build").string(run.build).key("settings").begin_object();
  for (const auto& [key, value] : run.run_settings) json.key(key).string(value);
  json.end().key("runs").integer(cell.runs.size()).key("status").string(run.status).key("value");
  run.value ? json.string(*run.value) : json.null();
  json.key("time_limit")
      .real(run.time_limit)
      .key("label")
      .string(cell.instance + ": " + report::label_of(cell.configuration));
  write_timing_json(json.key("seconds"), cell.timing);
  json.key("failed_runs").begin_array();
  for (const bench::RunRecord* failed : cell.runs) {
    if (failed->finished()) continue;
    json.begin_object().key("repetition").integer(failed->repetition).key("status").string(failed->status);
    json.key("message").string(failed->message).key("output").string(failed->output).end();
  }
  json.end();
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

void write_growth_json(JsonWriter& json, const report::Study& study, const report::Growth& growth) {
  json.begin_object().key("group").string(study.group).key("task").string(study.task);
  json.key("axis").string(growth.axis).key("series").string(growth.series);
  json.key("paper").string(growth.paper).key("counter").string(growth.counter);
  json.key("clock").string(name(growth.metric)).key("points_run").integer(growth.places);
  json.key("failed_runs").integer(growth.failed);
  write_fit_json(json.key("time"), growth.time);
  write_fit_json(json.key("work"), growth.work);
  json.end();
}

void write_plot_json(JsonWriter& json, const report::Plot& plot) {
  json.begin_object().key("name").string(plot.name).key("x").string(plot.x_label).key("y").string(plot.y_label);
  write_sentences(json.key("notes"), plot.notes);
  json.key("series").begin_array();
  for (const report::Series& series : plot.series) {
    json.begin_object()
        .key("label")
        .string(series.label)
        .key("guide")
        .boolean(series.reference)
        .key("points")
        .begin_array();
    for (const report::Point& point : series.points) {
      json.begin_object().key("x").real(point.x).key("y").real(point.y.median).key("least").real(point.y.least);
      json.key("most")
          .real(point.y.most)
          .key("timed_out")
          .boolean(point.timed_out)
          .key("incomplete")
          .boolean(point.incomplete)
          .end();
    }
    json.end().end();
  }
  json.end().end();
}

void write_sample_json(JsonWriter& json, const history::History& history, const history::Sample& sample) {
  json.begin_object().key("build").string(history.builds[sample.build].label).key("runs").integer(sample.runs.size());
  write_timing_json(json.key("outcome").string(sample.outcome).key("seconds"), sample.timing);
  json.key("peak_bytes");
  sample.peak_bytes ? json.real(*sample.peak_bytes) : json.null();
  json.key("counters").begin_object();
  for (const auto& [name, count] : sample.counters) json.key(name).real(count);
  json.end().end();
}

void write_step_json(JsonWriter& json, const history::History& history, const history::Step& step) {
  const history::Build& build = history.builds[step.build];
  json.begin_object().key("build").string(build.label).key("commit").string(build.commit);
  json.key("previous").string(history.builds[step.previous].label).key("measure").string(step.measure);
  if (step.measure != "outcome") json.key("before").real(step.before).key("after").real(step.after);
  json.key("change").string(step.text).end();
}

}  // namespace

void print_report_json(const std::vector<std::string>& warnings, const report::Context& context,
                       std::span<const report::Cell> cells, std::span<const report::Study> studies) {
  Output out;
  JsonWriter json(out);
  write_sentences(json.begin_object().key("warnings"), warnings);
  json.key("selection").string(context.selection).key("cells").begin_array();
  for (const report::Cell& cell : cells) write_cell_json(json, cell);
  json.end().key("growth").begin_array();
  for (const report::Study& study : studies) {
    for (const report::Growth& growth : study.growth) write_growth_json(json, study, growth);
  }
  json.end().key("plots").begin_array();
  std::vector<std::string> omissions;
  for (const report::Study& study : studies) {
    for (const report::Plot& plot : study.plots) write_plot_json(json, plot);
    for (const std::string& omission : study.omissions)
      omissions.push_back(study.group + ", " + study.task + ": " + omission);
  }
  write_sentences(json.end().key("omissions"), omissions);
  json.end();
}

void print_history_json(const std::vector<std::string>& warnings, const history::History& history) {
  Output out;
  JsonWriter json(out);
  write_sentences(json.begin_object().key("warnings"), warnings);
  write_sentences(json.key("notes"), history.notes);
  json.key("builds").begin_array();
  for (const history::Build& build : history.builds) {
    json.begin_object().key("label").string(build.label).key("build").string(build.hash);
    json.key("commit").string(build.commit).key("program").string(build.program).end();
  }
  json.end().key("cases").begin_array();
  for (const history::Case& one : history.cases) {
    json.begin_object().key("case").string(one.label).key("steps").begin_array();
    for (const history::Step& step : one.steps) write_step_json(json, history, step);
    json.end().key("samples").begin_array();
    for (const history::Sample& sample : one.samples) write_sample_json(json, history, sample);
    json.end().end();
  }
  json.end().end();
}

}  // namespace rainbow::cli
