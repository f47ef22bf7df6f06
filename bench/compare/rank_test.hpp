// Rank tests, which assume nothing about the shape of timing noise. Ties get their mean rank. Small samples get the
// exact distribution given those ties, and large ones the normal approximation.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace rainbow::bench {

// The chances, if there is no difference, of a statistic at least this low and at least this high.
struct Tails {
  double lower = 1;
  double upper = 1;

  [[nodiscard]] double two_sided() const { return std::min(1.0, 2 * std::min(lower, upper)); }
};

// Wilcoxon-Mann-Whitney. `upper` is small when `second` tends to be the larger.
[[nodiscard]] Tails rank_sum_test(std::span<const double> first, std::span<const double> second);
// Wilcoxon's test for pairs. `upper` is small when the differences tend to be positive. Zeros are dropped.
[[nodiscard]] Tails signed_rank_test(std::span<const double> differences);

// The least two-sided p-value that samples of these sizes can give.
[[nodiscard]] double least_rank_sum_p(std::size_t first, std::size_t second);
[[nodiscard]] double least_signed_rank_p(std::size_t pairs);

// Holm's adjustment: rejecting where it is at most alpha keeps the chance of any false rejection within alpha.
[[nodiscard]] std::vector<double> holm_adjusted(std::span<const double> p_values);

}  // namespace rainbow::bench
