#include "bench/compare/overall.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace rainbow::bench {

void RatioPool::add(double shift, std::initializer_list<std::span<const double>> samples) {
  // A median varies up to this much more than a mean does, under normal noise.
  constexpr double cost_of_a_median = std::numbers::pi / 2;
  ++cases_;
  shifts_ += shift;
  for (const std::span<const double> sample : samples) {
    const auto size = static_cast<double>(sample.size());
    spread_unknown_ = spread_unknown_ || size < 2;
    if (spread_unknown_) return;
    const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / size;
    double squares = 0;
    for (const double value : sample) squares += (value - mean) * (value - mean);
    const double variance = cost_of_a_median * squares / (size - 1) / size;
    variance_ += variance;
    variance_of_variance_ += variance * variance / (size - 1);
  }
}

std::optional<OverallRatio> RatioPool::overall(double alpha) const {
  if (cases_ == 0) return std::nullopt;
  const auto cases = static_cast<double>(cases_);
  OverallRatio overall{std::exp(shifts_ / cases), cases_, {}};
  if (spread_unknown_) return overall;
  const double freedom = variance_of_variance_ > 0 ? variance_ * variance_ / variance_of_variance_ : 1;
  const double factor = std::exp(student_critical_value(alpha, std::max(freedom, 1.0)) * std::sqrt(variance_) / cases);
  overall.interval = {overall.ratio / factor, overall.ratio * factor};
  return overall;
}

double student_critical_value(double alpha, double freedom) {
  // With t = sqrt(freedom) tan(angle), the density is a power of the cosine. Beyond so much freedom t no longer
  // changes.
  constexpr double ample_freedom = 1000;
  constexpr std::size_t steps = 100'000;
  constexpr double step = std::numbers::pi / 2 / steps;
  freedom = std::min(freedom, ample_freedom);
  std::vector<double> below(steps);
  for (std::size_t at = 0; at < steps; ++at)
    below[at] = (at == 0 ? 0 : below[at - 1]) + std::pow(std::cos((static_cast<double>(at) + 0.5) * step), freedom - 1);
  const auto reached = std::ranges::lower_bound(below, (1 - alpha) * below.back()) - below.begin();
  return std::sqrt(freedom) * std::tan((static_cast<double>(reached) + 0.5) * step);
}

}  // namespace rainbow::bench
