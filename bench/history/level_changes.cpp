#include "bench/history/level_changes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "bench/results/median.hpp"

namespace rainbow::bench::history {
namespace {

// Among fewer builds, one step would be a large share of the differences from which the noise is read.
constexpr std::size_t builds_that_show_noise = 6;
// No machine repeats a time more closely than this.
constexpr double least_noise = 0.005;
// Real noise has longer tails than the normal distribution, and its size is only estimated.
constexpr double caution = 2;
// So many builds on either side of a cut must show the step themselves. A slow drift of the machine does not.
constexpr std::ptrdiff_t witnesses = 3;

double median_of(std::span<const Level> levels, double Level::*field) {
  std::vector<double> values;
  values.reserve(levels.size());
  for (const Level& level : levels) values.push_back(level.*field);
  return sample_median(values);
}

// The standard deviation of one build's logarithm. Neighbors also show what changes between builds and not within one.
double noise_of(std::span<const Level> levels) {
  constexpr double median_size_of_normal_noise = 0.6745;
  const double noise = std::max(least_noise, median_of(levels, &Level::error));
  if (levels.size() < builds_that_show_noise) return noise;
  std::vector<double> jumps;
  for (std::size_t at = 1; at < levels.size(); ++at)
    jumps.push_back(std::abs(std::log(levels[at].value / levels[at - 1].value)));
  return std::max(noise, sample_median(jumps) / median_size_of_normal_noise / std::numbers::sqrt2);
}

// The starts of the stretches, and then the end, for the least squares about their means plus `penalty` for each. A
// build whose repetitions spread unusually met a disturbed machine, and the excess adds to its noise.
std::vector<std::size_t> cheapest_stretches(std::span<const Level> levels, double noise, double penalty) {
  const double widest_usual_spread = 2 * median_of(levels, &Level::spread);
  std::vector<double> weights(levels.size() + 1);
  std::vector<double> sums(levels.size() + 1);
  for (std::size_t at = 0; at < levels.size(); ++at) {
    const double trust = noise / (noise + std::max(0.0, levels[at].spread - widest_usual_spread));
    weights[at + 1] = weights[at] + trust * trust;
    sums[at + 1] = sums[at] + trust * trust * std::log(levels[at].value / levels[0].value);
  }
  // The sum of all squares is the same for any stretches, so only what their means explain is counted.
  std::vector<double> cost(levels.size() + 1, HUGE_VAL);
  std::vector<std::size_t> last_start(levels.size() + 1);
  cost[0] = 0;
  for (std::size_t end = 1; end <= levels.size(); ++end) {
    for (std::size_t start = 0; start < end; ++start) {
      const double sum = sums[end] - sums[start];
      const double total = cost[start] + penalty - sum * sum / (weights[end] - weights[start]);
      if (total >= cost[end]) continue;
      cost[end] = total;
      last_start[end] = start;
    }
  }
  std::vector<std::size_t> cuts{levels.size()};
  while (cuts.back() > 0) cuts.push_back(last_start[cuts.back()]);
  std::ranges::reverse(cuts);
  return cuts;
}

// As a logarithm: what both the whole stretches and their nearest builds show.
double size_of_step(std::span<const Level> before, std::span<const Level> after) {
  const auto rise = [](std::span<const Level> from, std::span<const Level> to) {
    return std::log(median_of(to, &Level::value) / median_of(from, &Level::value));
  };
  const double whole = rise(before, after);
  const double near =
      rise(before.last(std::min(witnesses, std::ssize(before))), after.first(std::min(witnesses, std::ssize(after))));
  return whole * near > 0 ? std::min(std::abs(whole), std::abs(near)) : 0;
}

}  // namespace

std::vector<LevelChange> exact_steps(std::span<const Level> levels, double threshold) {
  std::vector<LevelChange> steps;
  for (std::size_t at = 1; at < levels.size(); ++at) {
    const LevelChange step{at, levels[at - 1].value, levels[at].value};
    if (std::abs(step.after - step.before) > threshold * std::abs(step.before)) steps.push_back(step);
  }
  return steps;
}

bool noise_is_known(std::span<const Level> levels) {
  return levels.size() >= builds_that_show_noise ||
         std::ranges::any_of(levels, [](const Level& level) { return level.error > 0; });
}

std::vector<LevelChange> noisy_steps(std::span<const Level> levels, const NoisyRule& rule) {
  if (levels.size() < 2 || !noise_is_known(levels)) return {};
  const double noise = noise_of(levels);
  // Normal noise explains this much at one of so many places with a chance below alpha.
  const double by_chance = 2 * noise * noise * std::log(static_cast<double>(levels.size()) / rule.alpha);
  std::vector<std::size_t> cuts = cheapest_stretches(levels, noise, caution * by_chance);

  // Join the two closest neighbors, for as long as they are too close to matter.
  const auto stretch = [&](std::size_t at) { return levels.subspan(cuts[at], cuts[at + 1] - cuts[at]); };
  while (cuts.size() > 2) {
    std::vector<double> sizes;
    for (std::size_t at = 1; at + 1 < cuts.size(); ++at) sizes.push_back(size_of_step(stretch(at - 1), stretch(at)));
    const auto least = std::ranges::min_element(sizes);
    if (*least > std::log1p(rule.threshold)) break;
    cuts.erase(cuts.begin() + 1 + (least - sizes.begin()));
  }
  std::vector<LevelChange> steps;
  for (std::size_t at = 1; at + 1 < cuts.size(); ++at)
    steps.push_back({cuts[at], median_of(stretch(at - 1), &Level::value), median_of(stretch(at), &Level::value)});
  return steps;
}

}  // namespace rainbow::bench::history
