// The cactus plot and the performance profile (Dolan and Moré) of a study's configurations.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bench/report/study.hpp"

namespace rainbow::bench::report {
namespace {

constexpr std::size_t max_steps = 200;

struct Contender {
  std::string label;
  std::map<std::string, double> seconds;  // by problem; infinite unless most repetitions finished
};

// The finite values in order, each with how many there are so far, times `unit`.
std::vector<Point> staircase(std::vector<double> values, double unit) {
  std::sort(values.begin(), values.end());
  std::vector<Point> points;
  for (std::size_t i = 0; i < values.size() && std::isfinite(values[i]); ++i) {
    const double height = (i + 1) * unit;
    if (i + 1 == values.size() || values[i + 1] > values[i]) points.push_back({values[i], {height, height, height}});
  }
  return points;
}

std::vector<Contender> contenders_of(Study& study) {
  std::map<std::string, Contender> ordered;
  for (const Cell* cell : study.cells) {
    Settings settings = cell->configuration;
    std::erase_if(settings, [&](const auto& entry) {
      const std::string& key = entry.first;
      return key != "solver" && key != "method" && (study.shared.contains(key) || asks(study.task, key));
    });
    const std::string label = label_of(settings);
    Contender& contender = ordered[natural_key(label)];
    contender.label = label;
    const bool solved = 2 * cell->timing.finished > cell->runs.size();
    double& seconds =
        contender.seconds.try_emplace(cell->first().instance + '\t' + question_of(cell->first()), HUGE_VAL)
            .first->second;
    if (solved) seconds = std::min(seconds, std::max(cell->timing.seconds.median, 1e-6));
  }
  std::vector<Contender> contenders;
  for (auto& [key, contender] : ordered)
    if (contenders.size() < max_series) contenders.push_back(std::move(contender));
  if (ordered.size() > max_series)
    study.omissions.push_back(fmt::format("The cactus plot and the profile leave out {} of {} configurations.",
                                          ordered.size() - max_series, ordered.size()));
  return contenders;
}

void plot_profile(Study& study, const std::vector<Contender>& contenders) {
  std::map<std::string, double> best;
  for (const auto& [problem, seconds] : contenders[0].seconds) {
    double least = seconds;
    std::size_t tried = 0;
    for (const Contender& contender : contenders) {
      const auto found = contender.seconds.find(problem);
      if (found == contender.seconds.end()) break;
      least = std::min(least, found->second);
      ++tried;
    }
    if (tried == contenders.size()) best[problem] = least;
  }
  if (best.empty())
    study.omissions.emplace_back("There is no profile, as no problem was given to every configuration.");
  Plot plot{.x_label = "within this factor of the fastest", .log_x = true, .log_y = false, .steps = true};
  plot.y_label = fmt::format("% of {} common problems", best.size());
  double widest = 2;
  for (const Contender& contender : contenders) {
    std::vector<double> ratios;
    for (const auto& [problem, least] : best)
      if (std::isfinite(least)) ratios.push_back(contender.seconds.at(problem) / least);
    if (ratios.empty()) return;
    std::vector<Point> points = thinned(staircase(ratios, 100.0 / best.size()), max_steps);
    if (points.empty() || points[0].x > 1) points.insert(points.begin(), Point{1, {}});
    widest = std::max(widest, points.back().x);
    plot.series.push_back({contender.label, std::move(points)});
  }
  for (Series& series : plot.series) series.points.push_back({widest, series.points.back().y});
  study.add(std::move(plot), "profile", "performance profile");
}

}  // namespace

void plot_rankings(Study& study) {
  const std::vector<Contender> contenders = contenders_of(study);
  Plot cactus{
      .x_label = "seconds for each", .y_label = "problems solved", .log_x = true, .log_y = false, .steps = true};
  bool thin = false;
  for (const Contender& contender : contenders) {
    std::vector<double> times;
    times.reserve(contender.seconds.size());
    for (const auto& [problem, seconds] : contender.seconds) times.push_back(seconds);
    const std::vector<Point> points = staircase(times, 1);
    thin = thin || points.size() > max_steps;
    if (points.empty())
      study.omissions.push_back(contender.label + " solved nothing.");
    else
      cactus.series.push_back({fmt::format("{} ({} of {})", contender.label, points.back().y.median, times.size()),
                               thinned(points, max_steps)});
  }
  if (thin)
    study.omissions.push_back(fmt::format("The cactus plot and the profile are thinned to {} steps.", max_steps));
  study.add(std::move(cactus), "cactus", "cactus plot");
  if (contenders.size() > 1) plot_profile(study, contenders);
}

}  // namespace rainbow::bench::report
