// Lays out the page. Every label passes through markup_text(), and every table has a cap on its rows.
#include "bench/report/page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "bench/report/tables.hpp"

namespace rainbow::bench::report {
namespace {

constexpr std::size_t max_rows = 300;

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #f6f7f9; max-width: 1180px;
       margin: auto; padding: 24px; overflow-wrap: break-word }
h1 { margin: 0 } h2 { margin: 36px 0 8px; border-bottom: 1px solid #d5dae0 } a { color: #0063a0 }
nav a { margin-right: 16px } .note { color: #59636e; font-size: 14px; margin: 6px 0 }
.warning { background: #fdeceb; border-left: 4px solid #c62828; padding: 10px 14px; font-weight: 600 }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr)); gap: 16px }
figure, .table { background: white; border: 1px solid #dfe3e8; border-radius: 6px; margin: 0; padding: 8px }
figure { break-inside: avoid } svg { width: 100%; height: auto } figcaption { text-align: right; font-size: 13px }
.table { overflow: auto; max-height: 560px; margin: 12px 0; padding: 0 }
table { border-collapse: collapse; width: 100%; font-size: 13.5px; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: 5px 12px; border-bottom: 1px solid #eef0f3 }
th { position: sticky; top: 0; background: #edf1f5 }
@media print { body { background: white } .table { max-height: none } nav, figcaption { display: none } }
</style>
)";

std::string html_note(const std::string& text) { return "<p class=\"note\">" + markup_text(text) + "</p>\n"; }

// `total` counts the rows that there would be without a cap.
std::string html_table(const Table& table, std::size_t total = 0) {
  total = std::max(total, table.size() - 1);
  if (total == 0) return "";
  std::string html = "<div class=\"table\"><table>";
  for (std::size_t i = 0; i < table.size() && i <= max_rows; ++i) {
    html += "<tr>";
    for (const std::string& field : table[i])
      html += fmt::format("<{0}>{1}</{0}>", i == 0 ? "th" : "td", markup_text(field));
    html += "</tr>\n";
  }
  html += "</table></div>\n";
  if (total <= max_rows) return html;
  return html + html_note(fmt::format("{} of {} rows are left out; --csv writes every run.", total - max_rows, total));
}

std::string html_figure(const Plot& plot) {
  const std::string svg = draw_svg(plot);
  std::string address;
  for (const char c : svg) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || byte > '~' || std::string_view("\"#%&<>").find(c) != std::string_view::npos)
      address += fmt::format("%{:02X}", byte);
    else
      address += c;
  }
  return fmt::format(
      "<figure id=\"{0}\">{1}<figcaption><a download=\"{0}.svg\" href=\"data:image/svg+xml,{2}\">Save as SVG</a>"
      "</figcaption></figure>\n",
      plot.name, svg, address);
}

std::string method_section(std::span<const RunRecord> runs) {
  std::map<Row, Runs> setups;
  std::set<std::string> self_timed;
  for (const RunRecord& run : runs) {
    setups[{run.solver, run.build, run.commit, run.compiler, run.cpu, std::to_string(run.cores)}].push_back(&run);
    if (run.phase_seconds.contains("solver")) self_timed.insert(run.solver);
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
  std::string html = "<h2 id=\"method\">How it was measured</h2>" + html_table(table) +
                     html_note(
                         "Times are the wall time of a whole process. A point is the median over seeds and "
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
      return fmt::format("{:.2f}^{} (R² {:.2f}, {} points, last step {:.2f})", fit->base, growth.axis, fit->r_squared,
                         fit->points, fit->last_step);
    };
    table.push_back({growth.axis, growth.series, growth.paper.empty() ? "-" : growth.paper, text(growth.time),
                     growth.counter.empty() ? "-" : text(growth.work), growth.counter});
  }
  html += html_table(table);
  if (!study.growth.empty())
    html +=
        html_note("Fits leave out time-outs. Fixed costs flatten a fit of time; they matter least in the last step.");
  for (const std::string& omission : study.omissions) html += html_note(omission);
  html += "<div class=\"plots\">";
  for (const Plot& plot : study.plots) html += html_figure(plot);
  return html + "</div>\n";
}

// One row for each question about an instance, from the fastest run that answered it.
std::string values_section(std::span<const Cell> cells) {
  const auto rank = [](const Cell& cell) {
    return std::pair(cell.timing.finished > 0 ? 0 : cell.timing.known() ? 1 : 2, cell.timing.seconds.median);
  };
  std::map<std::string, const Cell*> best;
  for (const Cell& cell : cells) {
    const Cell*& held = best[natural_key(cell.first().instance + '\t' + question_of(cell.first()))];
    if (held == nullptr || rank(cell) < rank(*held)) held = &cell;
  }
  Table table{{"instance", "edges", "question", "status", "value", "bound", "fastest run", "its counters"}};
  for (const auto& [key, cell] : best) {
    if (table.size() > max_rows) break;
    const RunRecord& run = cell->representative();
    std::string counters;
    for (const auto& [name, count] : run.counters)
      counters += fmt::format("{}{} {}", counters.empty() ? "" : ", ", name, count);
    table.push_back({run.instance, run.edges > 0 ? std::to_string(run.edges) : "-", question_of(run), run.status,
                     run.value.value_or("-"), run.bound.value_or("-"), label_of(cell->configuration), counters});
  }
  return "<h2 id=\"values\">Values</h2>" + html_table(table, best.size());
}

std::string failures_section(std::span<const RunRecord> runs) {
  Table table{{"instance", "task", "solver", "method", "status", "message"}};
  std::size_t total = 0;
  for (const bool wrong : {true, false}) {
    for (const RunRecord& run : runs) {
      if (run.finished() || run.status == "timeout" || (run.status == "wrong") != wrong) continue;
      if (++total <= max_rows)
        table.push_back({run.instance, run.task, run.solver, run.method, run.status, run.message});
    }
  }
  return total == 0 ? "" : "<h2 id=\"failures\">Failures</h2>" + html_table(table, total);
}

}  // namespace

std::string html_page(std::span<const RunRecord> runs, std::span<const Cell> cells, std::span<const Study> studies) {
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
  std::string html = fmt::format("{0}<title>{1}</title></head><body><h1>{1}</h1>\n", page_head,
                                 markup_text(title.empty() ? "Benchmark report" : title));
  if (runs.empty()) return html + "<p>No runs are recorded yet.</p></body></html>\n";
  html += html_note(fmt::format("{} run{}: {}.", runs.size(), runs.size() == 1 ? "" : "s", counts));
  for (const std::string& warning : warnings_about(runs))
    html += "<p class=\"warning\">Warning: " + markup_text(warning) + ".</p>\n";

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
  html += "<h2 id=\"cells\">Times</h2>" +
          html_table(cell_table(cells.first(std::min(cells.size(), max_rows))), cells.size());
  return html + "</body></html>\n";
}

}  // namespace rainbow::bench::report
