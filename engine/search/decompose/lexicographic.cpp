#include "search/decompose/lexicographic.hpp"

#include <cmath>

#include "search/search.hpp"

namespace rainbow {
namespace {

// With a smaller unit, or a smaller ratio of it to the spread, the LP does as well on the weights as they are.
constexpr Weight least_ratio = 4;
constexpr Weight least_unit = 100;
// From one trial unit to the next.
constexpr Weight unit_growth = 4;

// The weights lie in clusters near the multiples of the unit, so the gaps between neighbors are either tiny or large.
// Returns the smallest gap above the steepest drop, or zero.
Weight least_large_gap(const std::vector<Weight>& ascending) {
  std::vector<Weight> gaps;
  for (std::size_t at = 1; at < ascending.size(); ++at) gaps.push_back(ascending[at] - ascending[at - 1]);
  std::ranges::sort(gaps);
  Weight large = 0;
  double steepest = static_cast<double>(least_ratio) - 1;
  for (std::size_t at = 1; at < gaps.size(); ++at) {
    const double drop = static_cast<double>(gaps[at]) / static_cast<double>(gaps[at - 1]);
    if (drop < steepest) continue;
    steepest = drop;
    large = gaps[at];
  }
  return large;
}

}  // namespace

std::optional<LexicographicWeights> as_lexicographic(const Model& model) {
  if (heaviest_weight(model) < least_unit) return std::nullopt;
  std::vector<Weight> weights{0};
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.weight(item) != weights.back()) weights.push_back(model.weight(item));
  }
  std::ranges::sort(weights);
  weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
  const Weight large = least_large_gap(weights);
  if (large == 0) return std::nullopt;

  // Count the units cluster by cluster, and take the greatest unit that leaves no negative remainder. Any would be
  // right.
  LexicographicWeights levels{max_total_weight, 0};
  Weight units = 0;
  for (std::size_t at = 1; at < weights.size(); ++at) {
    const Weight gap = weights[at] - weights[at - 1];
    if (gap < large) continue;
    units += (gap + large / 2) / large;
    levels.unit = std::clamp<Weight>(weights[at] / units, 1, levels.unit);
  }
  for (const Weight weight : weights) levels.spread = std::max(levels.spread, weight % levels.unit);
  if (levels.spread == 0 || levels.unit < least_unit || levels.spread > levels.unit / least_ratio) return std::nullopt;
  return levels;
}

Steps solve_lexicographically(const Model& model, LexicographicWeights levels, Techniques techniques,
                              const Context& context, Outcome& best) {
  const Weight unit = levels.unit;
  Search coarse(reweighed(
                    model, [&](Weight weight) { return weight / unit; }, context),
                techniques, context);
  do {
    const Work work = coarse.ended() ? 0 : coarse.advance();
    best.offer(model, coarse.chosen_origins());
    co_yield work;
  } while (!coarse.ended());

  techniques.greatest_unit = levels.spread;
  for (Weight trial = 1; trial <= unit / 2; trial = std::max(levels.spread, trial * unit_growth)) {
    const Weight withheld = (unit - trial) * coarse.best().bound;
    const auto with_trial_unit = [&](Weight weight) { return weight / unit * trial + weight % unit; };
    Subproblem fine{reweighed(model, with_trial_unit, context), withheld, {}, true};
    co_yield search_instead(model, std::move(fine), techniques, context, best);
  }
}

}  // namespace rainbow
