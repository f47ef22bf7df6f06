#include "structure/bipartite_flow.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"

namespace rainbow {
namespace {

TEST(BipartiteFlow, EqualsTheLeastOfAllCutsAndReachesOneOfThem) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const std::uint32_t left = 1 + random.below(5);
    const std::uint32_t nodes = left + 1 + random.below(5);
    const Weight capacity = 1 + random.below(4);
    std::vector<std::uint8_t> is_left(left, 1);
    is_left.resize(nodes);
    std::vector<Weight> amounts(nodes);
    for (Weight& amount : amounts) amount = random.below(7);
    std::vector<BipartiteNetwork::Arc> arcs(random.below(14));
    for (auto& arc : arcs) arc = {random.below(left), left + random.below(nodes - left)};
    const auto cut_around = [&](std::uint32_t set) {
      const auto holds = [&](std::uint32_t node) { return (set >> node & 1) != 0; };
      Weight total = 0;
      for (std::uint32_t node = 0; node < nodes; ++node) total += holds(node) != (node < left) ? amounts[node] : 0;
      for (const auto& arc : arcs) total += holds(arc.left) && !holds(arc.right) ? capacity : 0;
      return total;
    };
    Weight least = max_total_weight;
    for (std::uint32_t set = 0; set < 1U << nodes; ++set) least = std::min(least, cut_around(set));

    const BipartiteNetwork network(is_left, arcs, capacity);
    std::vector<Weight> spare = amounts;
    const Context context;
    BipartiteFlow flow(network, spare, context);
    EXPECT_EQ(flow.maximize(), least) << seed;
    std::uint32_t reached = 0;
    for (std::uint32_t node = 0; node < nodes; ++node) reached |= flow.reached(node) ? 1U << node : 0;
    EXPECT_EQ(cut_around(reached), least) << seed;
  }
}

}  // namespace
}  // namespace rainbow
