// Lays out the page. Every label passes through markup_text(), and every table has a cap on its rows.
#include "bench/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "bench/report/html.hpp"

namespace rainbow::bench::report {
namespace {

std::string method_section(std::span<const RunRecord> runs) {
  std::map<Row, Runs> setups;
  std::set<std::string> self_timed;
  for (const RunRecord& run : runs) {
    setups[{run.solver, run.build, run.commit, run.compiler, run.cpu, std::to_string(run.cores)}].push_back(&run);
    if (metric_of(run) == Metric::solver) self_timed.insert(run.solver);
  }
  Table table{
      {"solver", "build", "commit", "compiler", "machine", "cores", "runs", "highest load", "time limit", "first run"}};
  for (const auto& [setup, members] : setups) {
    double load = 0, least = members[0]->time_limit, most = least;
    std::string started = members[0]->started;
    for (const RunRecord* run : members) {
      load = std::max(load, run->load);
      least = std::min(least, run->time_limit);
      most = std::max(most, run->time_limit);
      started = std::min(started, run->started);
    }
    const auto limit = [](double seconds) { return seconds > 0 ? short_number(seconds) + " s" : "none"; };
    Row& row = table.emplace_back(setup);
    row.insert(row.end(), {std::to_string(members.size()), fmt::format("{:.2f}", load),
                           least == most ? limit(most) : limit(least) + ", " + limit(most), started});
  }
  std::string html =
      "<h2 id=\"method\">How it was measured</h2>" + html_table(table) +
      html_note(std::string("Times are the ") + (!runs.empty() && metric_of(runs[0]) == Metric::cpu ? "CPU" : "wall") +
                " time of a whole process. A point is the median over seeds and "
                "repetitions, and its bar spans the least to the most. A hollow triangle is a time-out, which "
                "is only a bound. Other failures are not plotted. Runs with prune=false are the paper's plain "
                "enumerations.");
  std::string names;
  for (const std::string& solver : self_timed) names += (names.empty() ? "" : ", ") + solver;
  if (names.empty()) return html;
  return html +
         html_note("Where a program reports its pure solve time, that is used in place of wall time: " + names + '.');
}

std::string study_section(const Study& study) {
  std::string html = study.shared.empty() ? "" : html_note("In all runs: " + label_of(study.shared));
  Table table{{"axis", "series", "the paper's bound", "growth of time", "growth of work", "counter"}};
  for (const Growth& growth : study.growth) {
    const auto text = [&](const std::optional<Fit>& fit) {
      if (!fit) return std::string("too few points");
      return fmt::format("{:.2f}^{} (R² {:.2f}, {} of {} points, last step {:.2f})", fit->base, growth.axis,
                         fit->r_squared, fit->points, growth.places, fit->last_step);
    };
    table.push_back({growth.axis, growth.series, growth.paper.empty() ? "-" : growth.paper,
                     text(growth.time) + (growth.metric == Metric::solver ? ", self-timed" : ""),
                     growth.counter.empty() ? "-" : text(growth.work), growth.counter});
  }
  html += html_table(table);
  if (!study.growth.empty())
    html += html_note(
        "Fits leave out time-outs, and points at which some instance failed or was not run. Fixed costs flatten a fit "
        "of time; they matter least in the last step.");
  for (const std::string& omission : study.omissions) html += html_note(omission);
  return html + html_figures(study.plots);
}

// One row for each question about an instance, from the fastest run that answered it.
std::string values_section(std::span<const Cell> cells) {
  const auto rank = [](const Cell& cell) {
    return std::pair(cell.representative().solved() ? 0 : cell.timing.known() ? 1 : 2, cell.timing.seconds.median);
  };
  std::map<std::string, const Cell*> best;
  for (const Cell& cell : cells) {
    const Cell*& held = best[natural_key(cell.instance + '\t' + question_of(cell.first()))];
    if (held == nullptr || rank(cell) < rank(*held)) held = &cell;
  }
  Table table{{"instance", "edges", "question", "status", "value", "bound", "fastest run", "its counters"}};
  for (const auto& [key, cell] : best) {
    if (table.size() > max_rows) break;
    const RunRecord& run = cell->representative();
    std::string counters;
    for (const auto& [name, count] : run.counters)
      counters += fmt::format("{}{} {}", counters.empty() ? "" : ", ", name, count);
    for (const auto& [name, count] : run.real_counters)
      counters += fmt::format("{}{} {}", counters.empty() ? "" : ", ", name, count);
    table.push_back({cell->instance, run.edges > 0 ? std::to_string(run.edges) : "-", question_of(run), run.status,
                     run.value.value_or("-"), run.bound.value_or("-"), label_of(cell->configuration), counters});
  }
  return "<h2 id=\"values\">Values</h2>" + html_table(table, best.size());
}

std::string failures_section(std::span<const RunRecord> runs) {
  constexpr std::size_t most_outputs = 50;
  const std::vector<const RunRecord*> failed = failed_runs(runs);
  Table table{{"instance", "task", "solver", "method", "status", "message"}};
  std::string outputs;
  std::size_t with_output = 0;
  for (const RunRecord* run : failed) {
    if (table.size() <= max_rows)
      table.push_back({run->instance, run->task, run->solver, run->method, run->status, run->message});
    if (run->output.empty() || ++with_output > most_outputs) continue;
    outputs += fmt::format("<details><summary>{}</summary><pre>",
                           markup_text(fmt::format("{}: {} on {}, repetition {}", run->status, run->solver,
                                                   run->instance, run->repetition)));
    std::istringstream lines(run->output);
    for (std::string line; std::getline(lines, line);) outputs += markup_text(line) + '\n';
    outputs += "</pre></details>\n";
  }
  if (with_output > most_outputs)
    outputs += html_note(
        fmt::format("The output of {} more runs is left out; --json and --csv have all.", with_output - most_outputs));
  return failed.empty() ? "" : "<h2 id=\"failures\">Failures</h2>" + html_table(table, failed.size()) + outputs;
}

}  // namespace

std::string html_page(std::span<const RunRecord> runs, std::span<const Cell> cells, std::span<const Study> studies,
                      const Context& context) {
  std::set<std::string> sweeps;
  std::map<std::string, std::size_t> statuses;
  for (const RunRecord& run : runs) {
    if (!run.sweep.empty() && sweeps.size() < 8) sweeps.insert(run.sweep);
    ++statuses[run.status];
  }
  std::string title, counts;
  for (const std::string& sweep : sweeps) title += (title.empty() ? "" : ", ") + sweep;
  for (const auto& [status, count] : statuses)
    counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, status);
  std::string html = html_opening(title.empty() ? "Benchmark report" : title);
  if (runs.empty()) return html + "<p>No runs are recorded yet.</p></body></html>\n";
  html += html_note(fmt::format("{} run{}: {}.", runs.size(), runs.size() == 1 ? "" : "s", counts));
  if (!context.selection.empty()) html += html_note(context.selection);
  html += html_warnings(warnings_about(runs));

  std::string links, sections;
  for (std::size_t i = 0; i < std::min(studies.size(), max_studies); ++i) {
    const std::string name = markup_text(studies[i].group + ", " + studies[i].task);
    links += fmt::format("<a href=\"#study-{}\">{}</a> ", i + 1, name);
    sections += fmt::format("<h2 id=\"study-{}\">{}</h2>{}", i + 1, name, study_section(studies[i]));
  }
  if (studies.size() > max_studies)
    sections += html_note(fmt::format("The plots of {} more groups are left out.", studies.size() - max_studies));
  html += "<nav>" + links + "<a href=\"#values\">Values</a> <a href=\"#cells\">Times</a></nav>\n";
  html += method_section(runs) + sections + failures_section(runs) + values_section(cells);
  html += "<h2 id=\"cells\">Times</h2>" + html_note(cell_table_note) +
          html_table(cell_table(cells.first(std::min(cells.size(), max_rows))), cells.size());
  return html + html_ending;
}

}  // namespace rainbow::bench::report
