#include "deletion/growth/growth_order.hpp"

#include <numeric>

namespace rainbow {
namespace {

// By color: the fewest edges between the two ends of any of its edges.
std::vector<std::uint32_t> least_multiplicities(const Oracle& oracle, const Context& context) {
  const Packing& packing = oracle.packing();
  std::vector<std::uint32_t> least(oracle.color_count(), none);
  // A table has no ends. With fewer edges than vertices, few can be parallel.
  if (packing.wide || packing.size() <= packing.row_end - oracle.color_count()) return least;
  const RowIndex rows(packing, context);
  std::vector<std::uint32_t> edges_to(packing.row_end);
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    context.check_at(row);
    const auto for_each_edge = [&](const auto& visit) {
      for (const std::uint32_t item : rows[row]) {
        const auto [u, v, color] = packing[item].rows;
        if (color != row) visit(least[oracle.color_of(item)], edges_to[u ^ v ^ row]);
      }
    };
    for_each_edge([](std::uint32_t& /*fewest*/, std::uint32_t& edges) { ++edges; });
    for_each_edge([](std::uint32_t& fewest, std::uint32_t& edges) { fewest = std::min(fewest, edges); });
    for_each_edge([](std::uint32_t& /*fewest*/, std::uint32_t& edges) { edges = 0; });
  }
  return least;
}

}  // namespace

ColorList growth_order(const Oracle& oracle, const Context& context) {
  const std::vector<std::uint32_t> multiplicities = least_multiplicities(oracle, context);
  ColorList order(oracle.color_count());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(
      order, {}, [&](std::uint32_t color) { return std::pair(oracle.size_of(color), ~multiplicities[color]); });
  return order;
}

}  // namespace rainbow
