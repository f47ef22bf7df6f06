// Plots that hold a study's configurations against each other: the cactus plot, the performance profile (Dolan and
// Moré), one against another, and the quality of their answers.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "bench/report/contenders.hpp"

namespace rainbow::bench::report {
namespace {

constexpr std::size_t max_steps = 200;
constexpr std::size_t max_scattered = 2000;
constexpr const char* what_solved_means =
    "A problem is solved if most of its repetitions gave a proof; its time is their median.";

// The finite values in order, each with how many there are so far, times `unit`.
std::vector<Point> staircase(std::vector<double> values, double unit, Plot& plot) {
  std::sort(values.begin(), values.end());
  std::vector<Point> points;
  for (std::size_t i = 0; i < values.size() && std::isfinite(values[i]); ++i) {
    const double height = (i + 1) * unit;
    if (i + 1 == values.size() || values[i + 1] > values[i]) points.push_back({values[i], {height, height, height}});
  }
  if (points.size() > max_steps) plot.note(fmt::format("Curves are thinned to {} steps.", max_steps));
  return thinned(points, max_steps);
}

// Starts each curve at `least`, and ends all at the same place.
void span_evenly(Plot& plot, double least, double widest) {
  for (Series& series : plot.series) {
    if (series.points.empty() || series.points[0].x > least)
      series.points.insert(series.points.begin(), Point{least, {}});
    widest = std::max(widest, series.points.back().x);
  }
  for (Series& series : plot.series) series.points.push_back({widest, series.points.back().y});
}

// The first few of `ranked`, in the order of their labels.
std::vector<const Contender*> shown_of(std::vector<const Contender*> ranked, const char* others, Plot& plot) {
  constexpr std::size_t most_named = 4;
  if (ranked.size() > max_series) {
    std::vector<std::string> names;
    for (std::size_t at = max_series; at < std::min(ranked.size(), max_series + most_named); ++at)
      names.push_back(ranked[at]->label);
    plot.note(fmt::format("Left out: the {} of {} configurations that {} ({}{}).", ranked.size() - max_series,
                          ranked.size(), others, fmt::join(names, "; "),
                          ranked.size() > max_series + most_named ? "; ..." : ""));
    ranked.resize(max_series);
  }
  std::ranges::sort(ranked);
  return ranked;
}

// Those that every one of the contenders was given.
std::vector<std::string> common_problems(const Field& field, const std::vector<const Contender*>& contenders,
                                         Plot& plot) {
  std::vector<std::string> keys;
  for (const auto& entry : field.problems) {
    if (std::ranges::all_of(contenders, [&](const Contender* one) { return one->cells.contains(entry.first); }))
      keys.push_back(entry.first);
  }
  if (keys.size() < field.problems.size())
    plot.note(fmt::format("Left out: {} of {} problems, which not all of these were given.",
                          field.problems.size() - keys.size(), field.problems.size()));
  return keys;
}

void plot_cactus(Study& study, const Field& field) {
  Plot plot{.x_label = "seconds for each", .y_label = "problems solved", .log_x = true, .log_y = false, .steps = true};
  plot.note(what_solved_means);
  for (const Contender* contender : shown_of(by_merit(field), "solved least, or slowest", plot)) {
    std::vector<double> times;
    times.reserve(contender->cells.size());
    for (const auto& [problem, cell] : contender->cells) times.push_back(solving_seconds(*cell));
    if (contender->solved == 0) study.omissions.push_back(plot.note(contender->label + " solved nothing."));
    plot.series.push_back(
        {fmt::format("{} ({} of {})", contender->label, contender->solved, times.size()), staircase(times, 1, plot)});
  }
  study.add(std::move(plot), "cactus", "cactus plot");
}

void plot_profile(Study& study, const Field& field) {
  Plot plot{.x_label = "within this factor of the fastest", .log_x = true, .log_y = false, .steps = true};
  plot.note(what_solved_means);
  const std::vector<const Contender*> shown = shown_of(by_merit(field), "solved least, or slowest", plot);
  const std::vector<std::string> keys = common_problems(field, shown, plot);
  if (keys.empty())
    study.omissions.emplace_back("There is no profile, as no problem was given to every configuration.");
  if (shown.size() < field.contenders.size()) plot.note("The fastest is that of all configurations, shown or not.");
  plot.y_label = fmt::format("% of {} common problems", keys.size());
  for (const Contender* contender : shown) {
    std::vector<double> ratios;
    for (const std::string& key : keys) {
      const double fastest = field.problems.at(key).fastest;
      if (std::isfinite(fastest)) ratios.push_back(solving_seconds(*contender->cell_for(key)) / fastest);
    }
    if (ratios.empty()) return;
    plot.series.push_back({contender->label, staircase(ratios, 100.0 / keys.size(), plot)});
  }
  span_evenly(plot, 1, 2);
  study.add(std::move(plot), "profile", "performance profile");
}

// By its whole label, or else the best of that solver or method.
const Contender* contender_named(const Field& field, const std::string& name) {
  const Contender* of_solver = nullptr;
  for (const Contender* contender : by_merit(field)) {
    if (contender->label == name) return contender;
    const bool by_method = contender->cells.begin()->second->first().method == name;
    if ((contender->solver == name || by_method) && of_solver == nullptr) of_solver = contender;
  }
  return of_solver;
}

void plot_scatter(Study& study, const Field& field, const Context& context) {
  const std::vector<const Contender*> ranked = by_merit(field);
  const std::vector<const Contender*> pair = {
      context.scatter.empty() ? ranked[0] : contender_named(field, context.scatter[0]),
      context.scatter.empty() ? ranked[1] : contender_named(field, context.scatter[1])};
  if (pair[0] == nullptr || pair[1] == nullptr || pair[0] == pair[1]) return;
  Plot plot{
      .x_label = "seconds, " + pair[0]->label, .y_label = "seconds, " + pair[1]->label, .log_x = true, .scatter = true};
  plot.note("A mark is one problem, at its median times. Above the line, " + pair[0]->label + " is the faster.");
  if (context.scatter.empty() && ranked.size() > 2)
    plot.note(fmt::format("These two solved most, or fastest, of {} configurations.", ranked.size()));
  std::vector<Point> solved;
  std::vector<Point> unsolved;
  std::size_t failed = 0;
  double least = HUGE_VAL;
  double most = 0;
  for (const std::string& key : common_problems(field, pair, plot)) {
    const Cell& first = *pair[0]->cell_for(key);
    const Cell& second = *pair[1]->cell_for(key);
    const double x = first.timing.seconds.median;
    const double y = second.timing.seconds.median;
    if (!(x > 0 && y > 0)) {
      ++failed;
      continue;
    }
    (std::isfinite(solving_seconds(first) + solving_seconds(second)) ? solved : unsolved).push_back({x, {y, y, y}});
    least = std::min({least, x, y});
    most = std::max({most, x, y});
  }
  if (solved.empty() && unsolved.empty()) return;
  if (failed > 0) plot.note(fmt::format("Left out: {} problems on which one of them failed and has no time.", failed));
  if (std::max(solved.size(), unsolved.size()) > max_scattered)
    plot.note(fmt::format("Each kind is thinned to {} marks.", max_scattered));
  plot.series = {{fmt::format("solved by both ({})", solved.size()), thinned(solved, max_scattered)},
                 {fmt::format("not solved by both, so a time is only a bound ({})", unsolved.size()),
                  thinned(unsolved, max_scattered)},
                 {"equally fast", {{least, {least, least, least}}, {most, {most, most, most}}}, true}};
  study.add(std::move(plot), "scatter", "one against another");
}

// By problem: how many percent the median repetition falls short of the best value that any run has.
std::map<std::string, double> shortfalls_of(const Contender& contender, const std::map<std::string, double>& best) {
  std::map<std::string, double> shortfalls;
  for (const auto& [key, cell] : contender.cells) {
    std::vector<double> shares;
    for (const RunRecord* run : cell->runs) {
      const std::optional<double> value = verified_value(*run);
      const double missed = value ? std::abs(*value - best.at(key)) : HUGE_VAL;
      shares.push_back(missed == 0 ? 0
                       : value     ? 100 * missed / std::max(std::abs(*value), std::abs(best.at(key)))
                                   : missed);
    }
    shortfalls[key] = spread_of(shares).median;
  }
  return shortfalls;
}

void plot_quality(Study& study, const Field& field) {
  if (study.task != "solve" && study.task != "kappa") return;
  std::map<std::string, double> best;
  bool all_proved = true;
  for (const Contender& contender : field.contenders) {
    for (const auto& [key, cell] : contender.cells) {
      for (const RunRecord* run : cell->runs) {
        const std::optional<double> value = verified_value(*run);
        if (!value) continue;
        double& known = best.try_emplace(key, *value).first->second;
        known = maximizes(*run) ? std::max(known, *value) : std::min(known, *value);
        all_proved = all_proved && run->status != "feasible" && run->status != "timeout" && run->status != "within_gap";
      }
    }
  }
  if (all_proved) return;
  std::map<const Contender*, std::map<std::string, double>> shortfalls;
  std::map<const Contender*, double> missed;  // No value at all counts as 100%.
  std::vector<const Contender*> ranked = by_merit(field);
  for (const Contender* contender : ranked) {
    shortfalls[contender] = shortfalls_of(*contender, best);
    for (const auto& entry : shortfalls[contender])
      missed[contender] += std::min(entry.second, 100.0) / contender->cells.size();
  }
  std::ranges::stable_sort(ranked, {}, [&](const Contender* contender) { return missed[contender]; });

  Plot plot{.x_label = "within this % of the best value", .log_y = false, .steps = true, .timed = false};
  plot.note(
      "The best value is the best verified one of any run here, which need not be the optimum. The difference is a "
      "share of the larger of the two, and the median over repetitions. A run without a value never counts.");
  const std::vector<const Contender*> shown = shown_of(ranked, "fall furthest short", plot);
  const std::vector<std::string> keys = common_problems(field, shown, plot);
  if (keys.empty()) return;
  plot.y_label = fmt::format("% of {} common problems", keys.size());
  for (const Contender* contender : shown) {
    std::vector<double> own;
    own.reserve(keys.size());
    for (const std::string& key : keys) own.push_back(shortfalls[contender].at(key));
    plot.series.push_back({contender->label, staircase(own, 100.0 / keys.size(), plot)});
  }
  span_evenly(plot, 0, 1);
  study.add(std::move(plot), "quality", "quality of the answers");
}

}  // namespace

void plot_rankings(Study& study, const Context& context) {
  const Field field = field_of(study);
  plot_cactus(study, field);
  if (field.contenders.size() > 1) {
    plot_profile(study, field);
    plot_scatter(study, field, context);
  }
  plot_quality(study, field);
}

}  // namespace rainbow::bench::report
