#include "matching/pseudocosts.hpp"

#include <algorithm>

namespace rainbow {
namespace {

double branching_score(double down, double up) { return std::max(down, 1e-6) * std::max(up, 1e-6); }

}  // namespace

void Pseudocosts::record(std::uint32_t item, bool in, double value, double loss) {
  const double rate = std::max(loss, 0.0) / std::max(in ? 1 - value : value, 1e-3);
  const std::lock_guard lock(mutex_);
  for (Mean* mean : {&history_[item][in ? 1 : 0], &overall_[in ? 1 : 0]}) {
    mean->total += rate;
    ++mean->count;
  }
}

double Pseudocosts::estimate(std::uint32_t item, bool in, double value) const {
  const Mean& own = history_[item][in ? 1 : 0];
  const Mean& mean = own.count > 0 ? own : overall_[in ? 1 : 0];
  return (mean.total > 0 ? mean.total / mean.count : 1e-3) * (in ? 1 - value : value);
}

std::uint32_t Pseudocosts::choose(std::span<const std::uint32_t> candidates, std::span<const double> values, double gap,
                                  bool trials, LinearProgram& program) {
  constexpr double reliable = 2;
  constexpr std::size_t most_trials = 8;
  constexpr int trial_iterations = 30;
  std::vector<std::pair<double, std::uint32_t>> ranked;
  std::vector<int> unreliable;
  std::pair<double, std::uint32_t> best(-1, candidates[0]);
  {
    const std::lock_guard lock(mutex_);
    for (const std::uint32_t item : candidates) {
      ranked.emplace_back(branching_score(estimate(item, false, values[item]), estimate(item, true, values[item])),
                          item);
    }
    const std::size_t considered = std::min(ranked.size(), 2 * most_trials);
    std::partial_sort(ranked.begin(), ranked.begin() + static_cast<std::ptrdiff_t>(considered), ranked.end(),
                      std::greater());
    for (const auto& entry : std::span(ranked).first(considered)) {
      const History& history = history_[entry.second];
      if (!trials || std::min(history[0].count, history[1].count) >= reliable) {
        best = std::max(best, entry);
      } else if (unreliable.size() < most_trials) {
        unreliable.push_back(static_cast<int>(entry.second));
      }
    }
  }
  if (unreliable.empty()) return best.second;
  const auto results = program.try_branches(unreliable, trial_iterations);
  for (std::size_t i = 0; i < unreliable.size(); ++i) {
    const auto item = static_cast<std::uint32_t>(unreliable[i]);
    const double down = results[i].down < gap ? results[i].down : gap;
    const double up = results[i].up < gap ? results[i].up : gap;
    record(item, false, values[item], down);
    record(item, true, values[item], up);
    best = std::max(best, {branching_score(down, up), item});
  }
  return best.second;
}

}  // namespace rainbow
