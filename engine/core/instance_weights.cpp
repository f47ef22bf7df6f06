#include "core/instance_weights.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <string>
#include <vector>

namespace rainbow {
namespace {

using WideWeight = __int128_t;

constexpr auto powers_of_ten = [] {
  std::array<Weight, max_decimals + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

WideWeight times_power_of_ten(Weight digits, int exponent) {
  return WideWeight{digits} * powers_of_ten[static_cast<std::size_t>(exponent)];
}

}  // namespace

Decimal make_decimal(Weight digits, std::int64_t decimals) {
  if (digits == 0) return {0, 0};
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  if (decimals > max_decimals) {
    throw Error("a weight may have at most " + std::to_string(max_decimals) + " decimals; round the weights");
  }
  WideWeight value = digits;
  const auto fits = [&] { return -max_total_weight <= value && value <= max_total_weight; };
  for (; decimals < 0 && fits(); ++decimals) value *= 10;
  if (!fits()) {
    throw Error("a weight's digits may not exceed " + std::to_string(max_total_weight) +
                "; round or scale down the weights");
  }
  return {static_cast<Weight>(value), static_cast<int>(decimals)};
}

bool is_lighter(Decimal a, Decimal b) {
  return times_power_of_ten(a.digits, b.decimals) < times_power_of_ten(b.digits, a.decimals);
}

int scale_weights(std::span<Weight> weights, std::span<const std::uint8_t> decimals, const BuildTasks& tasks) {
  const std::size_t ranges = BuildTasks::range_count(weights.size());
  std::vector<std::uint8_t> finest(ranges);
  tasks.for_ranges(weights.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
    finest[range] = std::ranges::max(decimals.subspan(begin, end - begin));
  });
  const int common = finest.empty() ? 0 : std::ranges::max(finest);

  std::vector<WideWeight> totals(ranges);
  tasks.for_ranges(weights.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
    WideWeight total = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const WideWeight scaled = times_power_of_ten(weights[i], common - decimals[i]);
      total += std::min(scaled < 0 ? -scaled : scaled, WideWeight{max_total_weight} + 1);
      weights[i] = static_cast<Weight>(scaled);
    }
    totals[range] = total;
  });
  if (std::accumulate(totals.begin(), totals.end(), WideWeight{0}) <= max_total_weight) return common;

  const std::string excess =
      "the weights could overflow: their magnitudes add up to more than " + format_weight(max_total_weight, common);
  if (common == 0) throw Error(excess + "; scale them down");
  const auto example = static_cast<std::size_t>(std::ranges::find(decimals, common) - decimals.begin());
  throw Error(excess + ", the limit when one has " + std::to_string(common) + " decimals, as " +
              format_weight(weights[example], common) + " does; round them");
}

}  // namespace rainbow
