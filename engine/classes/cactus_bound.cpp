#include "classes/cactus_bound.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/disjoint_sets.hpp"

namespace rainbow {

std::uint32_t cactus_bound(const Packing& packing, const Budget& budget) {
  std::vector<std::uint32_t> color_of;
  std::vector<std::uint32_t> starts;
  number_colors(packing, color_of, starts);
  const std::size_t colors = starts.size() - 1;
  // With more vertices than colors the edges are nearly a forest, and the bound is poor or zero.
  if (packing.row_end - colors > colors + 1) return 0;

  // Each color takes the pair that fewest have taken, among its first few. Small colors have least choice, and go
  // first.
  constexpr std::uint32_t most_compared = 16;
  const auto pair_of = [](const Item& item) {
    const auto [low, high] = std::minmax(item.rows[0], item.rows[1]);
    return std::uint64_t{low} << 32 | high;
  };
  std::unordered_map<std::uint64_t, std::uint32_t> weights;
  std::int64_t taken = 0;
  std::vector<std::uint32_t> order(colors);
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t color) { return starts[color + 1] - starts[color]; });
  for (const std::uint32_t color : order) {
    budget.check_at(color);
    std::uint32_t* lightest = nullptr;
    for (std::uint32_t item = starts[color]; item < std::min(starts[color + 1], starts[color] + most_compared);
         ++item) {
      if (packing[item].rows[0] == no_row || packing[item].rows[1] == no_row) continue;
      std::uint32_t& weight = weights[pair_of(packing[item])];
      if (lightest == nullptr || weight < *lightest) lightest = &weight;
      if (weight == 0) break;
    }
    if (lightest == nullptr) continue;
    ++*lightest;
    ++taken;
  }

  std::vector<std::pair<std::uint64_t, std::uint32_t>> pairs(weights.begin(), weights.end());
  std::ranges::sort(pairs, std::greater(), &decltype(pairs)::value_type::second);
  DisjointSets trees(packing.row_end);
  std::int64_t forest = 0;
  for (const auto& [pair, weight] : pairs) {
    const auto u = static_cast<std::uint32_t>(pair >> 32);
    const auto v = static_cast<std::uint32_t>(pair);
    if (trees.find(u) == trees.find(v)) continue;
    trees.join(u, v);
    forest += weight;
  }
  return static_cast<std::uint32_t>(std::max<std::int64_t>(0, taken - 3 * forest / 2));
}

}  // namespace rainbow
