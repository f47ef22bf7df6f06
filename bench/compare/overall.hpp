// One ratio for a whole comparison: the geometric mean of the cases' ratios, with an interval for the noise in them.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace rainbow::bench {

struct OverallRatio {
  double ratio = 1;  // of new to base
  std::size_t cases = 0;
  std::optional<std::pair<double, double>> interval;
};

// It says how well these cases were measured, and nothing of other instances.
class RatioPool {
 public:
  // The logarithm of a case's ratio, and the samples of logarithms whose medians it is made of.
  void add(double shift, std::initializer_list<std::span<const double>> samples);
  // Nothing without a case; and no interval if some sample is a single run.
  [[nodiscard]] std::optional<OverallRatio> overall(double alpha) const;

 private:
  std::size_t cases_ = 0;
  double shifts_ = 0;
  double variance_ = 0;
  double variance_of_variance_ = 0;  // up to a factor, for Welch's degrees of freedom
  bool spread_unknown_ = false;
};

// The t that Student's distribution exceeds in size with the chance `alpha`. `freedom` is at least 1.
[[nodiscard]] double student_critical_value(double alpha, double freedom);

}  // namespace rainbow::bench
