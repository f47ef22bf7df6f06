// The exact distributions count subsets of ranks by their sum. Ranks are doubled, so that mean ranks are whole.
#include "bench/compare/rank_test.hpp"

#include <cmath>
#include <numeric>

namespace rainbow::bench {
namespace {

// The exact rank-sum test takes about (size of the smaller sample * size of both)^2 steps.
constexpr std::size_t most_exact_rank_sum_product = 800;
constexpr std::size_t most_exact_pairs = 60;

std::vector<std::size_t> ascending_order(std::span<const double> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  return order;
}

std::vector<std::size_t> doubled_ranks(std::span<const double> values) {
  const std::vector<std::size_t> order = ascending_order(values);
  std::vector<std::size_t> ranks(values.size());
  for (std::size_t begin = 0, end = 0; begin < order.size(); begin = end) {
    while (++end < order.size() && values[order[end]] == values[order[begin]]) continue;
    for (std::size_t i = begin; i < end; ++i) ranks[order[i]] = begin + end + 1;
  }
  return ranks;
}

Tails exact_tails(std::span<const double> ways, std::size_t observed) {
  const auto sum = [](std::span<const double> part) { return std::accumulate(part.begin(), part.end(), 0.0); };
  return {sum(ways.first(observed + 1)) / sum(ways), sum(ways.subspan(observed)) / sum(ways)};
}

// With a continuity correction of half a rank.
Tails normal_tails(double excess, double variance) {
  if (variance <= 0) return {};
  const double scale = std::sqrt(2 * variance);
  return {std::erfc((-excess - 1) / scale) / 2, std::erfc((excess - 1) / scale) / 2};
}

}  // namespace

Tails rank_sum_test(std::span<const double> first, std::span<const double> second) {
  if (first.size() < second.size()) {
    const Tails mirrored = rank_sum_test(second, first);
    return {mirrored.upper, mirrored.lower};
  }
  if (second.empty()) return {};
  std::vector<double> all(second.begin(), second.end());
  for (const double value : first) all.push_back(value);
  const std::vector<std::size_t> ranks = doubled_ranks(all);
  const std::size_t chosen = second.size();
  const std::size_t observed = std::accumulate(ranks.data(), ranks.data() + chosen, std::size_t{0});

  if (chosen * all.size() > most_exact_rank_sum_product) {
    const auto total = static_cast<double>(all.size());
    double squares = 0;
    for (const std::size_t rank : ranks) squares += std::pow(static_cast<double>(rank) - total - 1, 2);
    return normal_tails(static_cast<double>(observed) - static_cast<double>(chosen) * (total + 1),
                        squares * static_cast<double>(chosen * first.size()) / (total * (total - 1)));
  }
  const std::size_t step = 2 * all.size();  // the largest rank
  std::vector<std::vector<double>> ways(chosen + 1);
  for (std::size_t size = 0; size <= chosen; ++size) ways[size].resize(size * step + 1);
  ways[0][0] = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t size = chosen; size > 0; --size) {
      for (std::size_t sum = 0; sum < ways[size - 1].size(); ++sum) ways[size][sum + rank] += ways[size - 1][sum];
    }
  }
  return exact_tails(ways[chosen], observed);
}

Tails signed_rank_test(std::span<const double> differences) {
  std::vector<double> sizes;
  std::vector<bool> positive;
  for (const double difference : differences) {
    if (difference == 0) continue;
    sizes.push_back(std::abs(difference));
    positive.push_back(difference > 0);
  }
  const std::vector<std::size_t> ranks = doubled_ranks(sizes);
  const std::size_t total = ranks.size() * (ranks.size() + 1);
  std::size_t observed = 0;
  double squares = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    if (positive[i]) observed += ranks[i];
    squares += static_cast<double>(ranks[i] * ranks[i]);
  }
  if (ranks.size() > most_exact_pairs)
    return normal_tails(static_cast<double>(observed) - static_cast<double>(total) / 2, squares / 4);
  std::vector<double> ways(total + 1);
  ways[0] = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t sum = total; sum >= rank; --sum) ways[sum] += ways[sum - rank];
  }
  return exact_tails(ways, observed);
}

double least_rank_sum_p(std::size_t first, std::size_t second) {
  double p = 2;
  for (std::size_t i = 1; i <= second; ++i) p *= static_cast<double>(i) / static_cast<double>(first + i);
  return std::min(p, 1.0);
}

double least_signed_rank_p(std::size_t pairs) { return std::min(1.0, 2 * std::pow(0.5, pairs)); }

std::vector<double> holm_adjusted(std::span<const double> p_values) {
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  std::size_t left = p_values.size();
  for (const std::size_t i : ascending_order(p_values)) {
    highest = std::max(highest, static_cast<double>(left--) * p_values[i]);
    adjusted[i] = std::min(highest, 1.0);
  }
  return adjusted;
}

}  // namespace rainbow::bench
