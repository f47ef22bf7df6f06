#include "bench/history/views.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "bench/report/html.hpp"
#include "bench/report/study.hpp"

namespace rainbow::bench::history {
namespace {

using report::Plot;
using report::Table;

constexpr std::size_t most_plotted_cases = 40;
constexpr std::size_t widest_sparkline = 30;

std::string time_of(const Sample& sample) {
  return sample.timing.exact() ? report::time_text(sample.timing.seconds.least) : sample.outcome;
}

// Of the last few builds. The height spans a quarter of the time at least, so that noise stays low.
std::string sparkline(const Case& one) {
  constexpr std::array bars = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  constexpr double least_span = 1.25;
  const auto samples = std::span(one.samples).last(std::min(widest_sparkline, one.samples.size()));
  const auto log_time = [](const Sample& sample) { return std::log(std::max(sample.timing.seconds.least, 1e-9)); };
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const Sample& sample : samples) {
    if (!sample.timing.exact()) continue;
    low = std::min(low, log_time(sample));
    high = std::max(high, log_time(sample));
  }
  const double span = std::max(high - low, std::log(least_span));
  std::string line;
  for (const Sample& sample : samples)
    line += sample.timing.exact() ? bars[std::lround((log_time(sample) - low) / span * (bars.size() - 1))] : "×";
  return line;
}

Table case_table(const History& history) {
  Table table{{"case", "builds", "first", "latest", "steps",
               fmt::format("time over the last {} builds", std::min(widest_sparkline, history.builds.size()))}};
  for (const Case& one : history.cases) {
    table.push_back({one.label, std::to_string(one.samples.size()), time_of(one.samples.front()),
                     time_of(one.samples.back()), std::to_string(one.steps.size()), sparkline(one)});
  }
  return table;
}

// The latest first.
Table step_table(const History& history) {
  std::multimap<std::size_t, report::Row, std::greater<>> rows;
  for (const Case& one : history.cases) {
    for (const Step& step : one.steps)
      rows.emplace(step.build, report::Row{history.builds[step.build].label, history.builds[step.previous].label,
                                           one.label, step.measure, step.text});
  }
  Table table{{"step at", "after", "case", "measure", "change"}};
  for (auto& entry : rows) table.push_back(std::move(entry.second));
  return table;
}

std::string headline(const History& history, const Table& steps) {
  return fmt::format("Builds: {}. Cases: {}. Steps: {}.", history.builds.size(), history.cases.size(),
                     steps.size() - 1);
}

// `family` is the start of the measures whose steps it marks.
Plot blank_plot(const History& history, const Case& one, const std::string& family, const char* y_label) {
  Plot plot{.name = "history-" + report::file_word(one.label) + '-' + family,
            .title = one.label,
            .x_label = "build",
            .y_label = y_label};
  for (const Sample& sample : one.samples)
    plot.x_names[static_cast<double>(sample.build)] = history.builds[sample.build].label;
  for (const Step& step : one.steps) {
    if (step.measure.starts_with(family) || step.measure == "outcome")
      plot.marks[static_cast<double>(step.build)] = history.builds[step.build].label;
  }
  if (!plot.marks.empty()) plot.note("A dashed line marks the first build after a step.");
  const auto failed =
      std::ranges::count_if(one.samples, [](const Sample& sample) { return sample.timing.finished == 0; });
  if (failed > 0) plot.note(fmt::format("Left out: {} builds of which no run finished.", failed));
  return plot;
}

report::Point level_point(const Sample& sample, double level) {
  return {static_cast<double>(sample.build), {level, level, level}};
}

void add_plots(const History& history, const Case& one, std::vector<Plot>& plots) {
  Plot time = blank_plot(history, one, "time", "seconds");
  Plot memory = blank_plot(history, one, "memory", "MiB");
  Plot counters = blank_plot(history, one, "counter", "count");
  time.series = {{std::string(metric_words(one.samples[0].timing.metric)) + ", the fastest repetition", {}},
                 {"the median repetition", {}}};
  memory.series = {{"peak memory, the median repetition", {}}};
  std::map<std::string, std::vector<report::Point>> counts;
  for (const Sample& sample : one.samples) {
    if (sample.timing.finished == 0) continue;
    time.series[0].points.push_back(level_point(sample, sample.timing.seconds.least));
    time.series[1].points.push_back(level_point(sample, sample.timing.seconds.median));
    time.series[1].points.back().timed_out = time.series[1].points.back().some_timeouts = !sample.timing.exact();
    if (sample.peak_bytes) memory.series[0].points.push_back(level_point(sample, *sample.peak_bytes / (1 << 20)));
    for (const auto& [name, count] : sample.counters) {
      if (count > 0) counts[name].push_back(level_point(sample, count));
    }
  }
  // Those with a step come first.
  std::set<std::pair<bool, std::string>> names;
  for (const auto& entry : counts)
    names.emplace(std::ranges::count(one.steps, "counter." + entry.first, &Step::measure) == 0, entry.first);
  for (const auto& [steady, name] : names) {
    if (counters.series.size() < report::max_series) counters.series.push_back({name, std::move(counts[name])});
  }
  counters.note("Medians over repetitions. Counts that are not positive are left out.");
  if (names.size() > report::max_series)
    counters.note(fmt::format("Left out: {} more counters.", names.size() - report::max_series));
  for (Plot* plot : {&time, &memory, &counters}) {
    if (!plot->series.empty() && !plot->series[0].points.empty()) plots.push_back(std::move(*plot));
  }
}

}  // namespace

std::string history_text(const History& history) {
  const Table steps = step_table(history);
  std::string text = report::aligned(case_table(history)) + '\n';
  if (steps.size() > 1) text += report::aligned(steps) + '\n';
  return text + fmt::format("{}\n{}\n", headline(history, steps), fmt::join(history.notes, "\n"));
}

std::vector<Plot> history_plots(const History& history) {
  std::vector<const Case*> cases;
  cases.reserve(history.cases.size());
  for (const Case& one : history.cases) cases.push_back(&one);
  std::ranges::stable_sort(cases, {}, [](const Case* one) { return one->steps.empty(); });
  std::vector<Plot> plots;
  for (const Case* one : std::span(cases).first(std::min(cases.size(), most_plotted_cases)))
    add_plots(history, *one, plots);
  return plots;
}

std::string history_page(const History& history, const std::vector<std::string>& warnings) {
  const Table steps = step_table(history);
  std::string html =
      report::html_opening("History") + report::html_note(headline(history, steps)) + report::html_warnings(warnings);
  for (const std::string& note : history.notes) html += report::html_note(note);
  if (steps.size() > 1) html += "<h2>Steps</h2>" + report::html_table(steps);
  html += "<h2>Cases</h2>" + report::html_table(case_table(history)) + "<h2>Plots</h2>";
  if (history.cases.size() > most_plotted_cases) {
    html += report::html_note(
        fmt::format("The plots of {} of {} cases are left out; those with a step come first, and --where picks others.",
                    history.cases.size() - most_plotted_cases, history.cases.size()));
  }
  return html + report::html_figures(history_plots(history)) + report::html_ending;
}

}  // namespace rainbow::bench::history
