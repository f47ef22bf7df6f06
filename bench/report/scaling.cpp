// Time, throughput, work and speed-up against each numeric setting that varies in a study.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "bench/report/study.hpp"

#include "rainbow/text.hpp"

namespace rainbow::bench::report {
namespace {

constexpr std::size_t max_axes = 6, max_points = 40;

using Curve = std::map<double, Runs>;                           // by the axis's value
using Curves = std::vector<std::pair<std::string, Curve>>;      // with labels
using Varying = std::vector<std::pair<const Cell*, Settings>>;  // each cell's settings that others do not share

// Numeric settings of the instance that the axis determines, such as fewer blocks for a larger b. They must not split
// a series.
std::set<std::string> tied_to(const std::string& axis, const Varying& cells) {
  std::map<std::string, Settings> seen;
  std::set<std::string> tied, loose;
  for (const auto& [cell, settings] : cells) {
    const auto x = settings.find(axis);
    if (x == settings.end()) continue;
    for (const auto& [key, value] : settings) {
      if (loose.contains(key)) continue;
      const bool follows = seen[key].try_emplace(x->second, value).first->second == value;
      if (!follows || cell->configuration.contains(key) || !parse_double(value)) loose.insert(key);
    }
  }
  for (const auto& [key, values] : seen)
    if (!loose.contains(key) && axis != "threads") tied.insert(key);
  return tied;
}

// Adds what it leaves out to `omissions`.
Curves curves_along(const std::string& axis, const Varying& cells, const Study& study,
                    std::vector<std::string>& omissions) {
  const std::set<std::string> tied = tied_to(axis, cells);
  std::map<std::string, std::pair<std::string, Curve>> ordered;
  for (const auto& [cell, settings] : cells) {
    const auto x = parse_double(setting_or(settings, axis, ""));
    if (!x) continue;
    Settings others{{"solver", cell->first().solver}, {"method", cell->first().method}};
    for (const auto& entry : settings)
      if (entry.first != axis && !tied.contains(entry.first)) others.insert(entry);
    const std::string label = study.legend_for(std::move(others));
    auto& [name, curve] = ordered[natural_key(label)];
    name = label;
    curve[*x].insert(curve[*x].end(), cell->runs.begin(), cell->runs.end());
  }
  std::size_t longest = 0;
  for (const auto& [key, entry] : ordered) longest = std::max(longest, entry.second.size());
  if (longest < 2) return {};
  // Keeps the series with the most finished points, and of those the slowest, where fixed costs hide the least.
  std::multimap<std::pair<std::size_t, double>, std::string, std::greater<>> ranked;
  for (const auto& [key, entry] : ordered) {
    std::pair<std::size_t, double> merit;
    for (const auto& [x, runs] : entry.second)
      if (const Timing timing = timing_of(runs); timing.exact())
        merit = {merit.first + 1, merit.second + timing.seconds.median};
    ranked.emplace(merit, key);
  }
  std::set<std::string> kept;
  for (const auto& [merit, key] : ranked)
    if (kept.size() < max_series) kept.insert(key);
  Curves curves;
  curves.reserve(kept.size());
  for (const std::string& key : kept) curves.push_back(std::move(ordered[key]));
  if (ordered.size() > curves.size())
    omissions.push_back(fmt::format(
        "Against {}, {} of {} series are left out: those with the fewest finished points, or else the fastest.", axis,
        ordered.size() - curves.size(), ordered.size()));
  if (longest > max_points)
    omissions.push_back(fmt::format("Against {}, series of up to {} points are thinned to {}; fits use all.", axis,
                                    longest, max_points));
  return curves;
}

struct Measures {
  std::vector<Point> time, edge_rate, work, work_rate;
  std::string counter;
  std::size_t failed = 0;  // runs without a time
  bool unproved = false;   // Some runs ended without a proof.
};

// What is pooled in a point: seeds, or else files of one size.
std::string member_of(const RunRecord& run) { return setting_or(run.instance_settings, "seed", run.instance); }

// Whether some instance here has no time, or some seed of the curve is not here. The median would be of the survivors.
bool lacks_members(const Runs& runs, const std::set<std::string>& seeds) {
  std::set<std::string> wanted = seeds;
  for (const RunRecord* run : runs) wanted.insert(member_of(*run));
  for (const RunRecord* run : runs) {
    if (run->finished() || run->status == "timeout") wanted.erase(member_of(*run));
  }
  return !wanted.empty();
}

Measures measure_curve(const Curve& curve) {
  Measures measures;
  std::set<std::string> seeds;
  for (const auto& [x, runs] : curve) {
    for (const RunRecord* run : runs) {
      if (run->finished() && !work_counter(*run).empty()) measures.counter = work_counter(*run);
      if (run->instance_settings.contains("seed")) seeds.insert(member_of(*run));
      measures.unproved = measures.unproved || run->status == "feasible";
    }
  }
  for (const auto& [x, runs] : curve) {
    const Timing timing = timing_of(runs);
    measures.failed += timing.failed;
    if (!timing.known()) continue;
    std::vector<double> edge_rates, work, work_rates;
    for (const RunRecord* run : runs) {
      if (!run->finished() && run->status != "timeout") continue;
      const double seconds = std::max(seconds_of(*run), 1e-9);
      if (run->edges > 0) edge_rates.push_back(run->edges / seconds);
      const auto count = run->counters.find(measures.counter);
      if (count == run->counters.end() || count->second == 0) continue;
      work.push_back(count->second);
      work_rates.push_back(count->second / seconds);
    }
    const bool bound = !timing.exact(), some = timing.timeouts > 0;
    const bool incomplete = lacks_members(runs, seeds);
    measures.time.push_back({x, timing.seconds, bound, some, incomplete});
    if (!edge_rates.empty()) measures.edge_rate.push_back({x, spread_of(edge_rates), bound, some, incomplete});
    if (work.empty()) continue;
    // A run that was killed has no counters, and the median of the others would flatter.
    const bool partial = work.size() < timing.finished + timing.timeouts;
    measures.work.push_back({x, spread_of(work), bound || (partial && some), some, incomplete || (partial && !some)});
    measures.work_rate.push_back({x, spread_of(work_rates), false, false, incomplete || partial});
  }
  return measures;
}

// Adds a line of the paper's slope that ends at the last finished point and stays within the measured range.
void add_reference(std::vector<Series>& lines, const PaperBound& paper, const std::string& series,
                   const std::vector<Point>& points) {
  const std::string slope = "slope of the paper's " + paper.text + ", from ";
  const auto last = std::find_if(points.rbegin(), points.rend(),
                                 [](const Point& point) { return !point.timed_out && !point.incomplete; });
  if (paper.base == 0 || last == points.rend() || points.front().y.median <= 0) return;
  const double top = last->y.median, bottom = points.front().y.median;
  const double run = std::min(last->x - points.front().x, std::log(top / bottom) / std::log(paper.base));
  if (!(run > 0)) return;
  const double start = top / std::pow(paper.base, run);
  const Series line{slope + series, {{last->x - run, {start, start, start}}, {last->x, {top, top, top}}}, true};
  const auto same = std::ranges::find_if(lines, [&](const Series& other) { return other.label.starts_with(slope); });
  if (same == lines.end())
    lines.push_back(line);
  else if (same->points[1].x - same->points[0].x < run)
    *same = line;
}

void plot_speedup(Study& study, const Plot& time) {
  Plot plot{.x_label = "threads", .y_label = "speed-up over one thread", .log_y = false, .rate = true};
  plot.notes = time.notes;
  plot.note("It is the median time on one thread, divided by those times.");
  double most = 1;
  for (const Series& series : time.series) {
    if (series.points.size() < 2 || series.points[0].x != 1 || series.points[0].timed_out ||
        series.points[0].incomplete) {
      if (!series.points.empty()) plot.note("Left out: series without a complete time on one thread, or on more.");
      continue;
    }
    const auto gain = [&](double seconds) { return series.points[0].y.median / std::max(seconds, 1e-9); };
    plot.series.push_back(series);
    for (Point& point : plot.series.back().points)
      point.y = {gain(point.y.median), gain(point.y.most), gain(point.y.least)};
    most = std::max(most, series.points.back().x);
  }
  if (plot.series.empty()) return;
  plot.series.push_back({"ideal", {{1, {1, 1, 1}}, {most, {most, most, most}}}, true});
  study.add(std::move(plot), "speedup", "speed-up by threads");
}

void plot_axis(Study& study, const std::string& axis, const Curves& curves, std::vector<std::string> notes) {
  const bool exponential = axis == "b" || axis == "k";
  double least = HUGE_VAL, most = 0;
  for (const auto& [label, curve] : curves) {
    least = std::min(least, curve.begin()->first);
    most = std::max(most, curve.rbegin()->first);
  }
  const auto blank = [&](const char* y_label, bool rate) {
    return Plot{
        .x_label = axis, .y_label = y_label, .log_x = !exponential && least > 0 && most >= 8 * least, .rate = rate};
  };
  Plot time = blank("seconds", false), edge_rate = blank("edges a second", true);
  Plot work = blank("work counter", false), work_rate = blank("work a second", true);
  work.timed = false;
  notes.insert(notes.begin(),
               "A point is the median over seeds and repetitions, and its bar spans the least to the most.");
  std::size_t failed = 0;
  std::vector<Series> time_references, work_references;
  for (const auto& [name, curve] : curves) {
    const Measures measures = measure_curve(curve);
    const std::string label = measures.unproved ? name + " [no proof]" : name;
    failed += measures.failed;
    const std::string counted = label + " (" + measures.counter + ')';
    time.series.push_back({label, thinned(measures.time, max_points)});
    edge_rate.series.push_back({label, thinned(measures.edge_rate, max_points)});
    work.series.push_back({counted, thinned(measures.work, max_points)});
    work_rate.series.push_back({counted, thinned(measures.work_rate, max_points)});
    if (!exponential) continue;
    const PaperBound paper = paper_bound(*curve.begin()->second.front(), axis);
    study.growth.push_back({axis, label, paper.text, measures.counter, fit_growth(measures.time),
                            fit_growth(measures.work), curve.size(), measures.failed,
                            timing_of(curve.begin()->second).metric});
    // The paper bounds its plain enumerations. Beside a pruned series, the line would suggest a fit.
    if (setting_or(curve.begin()->second.front()->run_settings, "prune") != "false") continue;
    add_reference(time_references, paper, label, measures.time);
    add_reference(work_references, paper, label, measures.work);
  }
  if (failed > 0)
    notes.push_back(
        fmt::format("Left out: {} runs that crashed, ran out of memory, gave an error or were wrong.", failed));
  for (Plot* plot : {&time, &edge_rate, &work, &work_rate}) plot->notes = notes;
  for (Plot* plot : {&work, &work_rate}) plot->note("Runs that have no such counter, or count zero, are left out.");
  time.series.insert(time.series.end(), time_references.begin(), time_references.end());
  work.series.insert(work.series.end(), work_references.begin(), work_references.end());
  study.add(time, "time-" + axis, "time against " + axis);
  if (exponential) study.add(work, "work-" + axis, "work against " + axis);
  if (axis == "threads") plot_speedup(study, time);
  study.add(edge_rate, "throughput-" + axis, "throughput against " + axis);
  study.add(work_rate, "work-rate-" + axis, "work rate against " + axis);
}

void plot_along(Study& study, const std::string& axis, const Varying& cells) {
  std::vector<std::string> omissions;
  const Curves curves = curves_along(axis, cells, study, omissions);
  if (!curves.empty()) plot_axis(study, axis, curves, std::move(omissions));
}

}  // namespace

void plot_scaling(Study& study) {
  Varying cells;
  std::set<std::pair<bool, std::string>> axes;  // b, k and threads first
  for (const Cell* cell : study.cells) {
    Settings settings = settings_of(*cell);
    for (const auto& entry : study.shared) settings.erase(entry.first);
    for (const auto& [key, value] : settings)
      if (key != "build" && key != "version" && parse_double(value))
        axes.insert({key != "b" && key != "k" && key != "threads", key});
    cells.emplace_back(cell, std::move(settings));
  }
  std::size_t count = 0;
  for (const auto& [minor, axis] : axes) {
    if (++count > max_axes)
      study.omissions.push_back("The axis " + axis + " is left out.");
    else
      plot_along(study, axis, cells);
  }
}

}  // namespace rainbow::bench::report
