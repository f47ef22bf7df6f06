// The dynamic program over a tree decomposition, and the orders that lead to one.
#include "matching/width/tables.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"
#include "matching/search/search.hpp"
#include "matching/width/degree_order.hpp"
#include "matching/width/front_order.hpp"
#include "matching/width/strands.hpp"
#include "tests/support/packings.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

Steps fill_tables_of(const Packing& packing, const Decomposition& tree, InstructionSet instructions,
                     const Context& context, Outcome& best) {
  solve_by_tables(packing, tree, context, best, instructions);
  co_yield tree.work;
}

testing::Method by_tables(const Packing& packing, const Decomposition& tree,
                          InstructionSet instructions = best_instruction_set()) {
  return [&, instructions](const Context& context, Outcome& best) {
    return fill_tables_of(packing, tree, instructions, context, best);
  };
}

RowGraph graph_of_rows(const Packing& packing) {
  return row_graph_of(packing, RowIndex(packing, Context()), Context());
}

std::uint32_t width_of(const Decomposition& tree) {
  return std::ranges::max(tree.bags, {}, &Decomposition::Bag::width).width;
}

Weight optimum_without_tables(const Packing& packing) {
  const Context context;
  return Search(packing, {.tables = false}, context).optimum();
}

// Random orders make many joins, and small_instance() has weights for both sizes of entry.
TEST(Tables, AnyOrderMatchesBruteForceWithAndWithoutVectors) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Packing packing = testing::packing_for(testing::small_instance(seed));
    RowOrder order = graph_of_rows(packing).rows;
    Random(seed).shuffle(order);
    const Decomposition tree = decompose(packing, order, Context()).value();
    for (const InstructionSet instructions : {InstructionSet::scalar, best_instruction_set()}) {
      EXPECT_EQ(testing::fault_in_steps(packing, testing::brute_force_optimum(packing),
                                        by_tables(packing, tree, instructions)),
                "")
          << seed;
    }
  }
}

TEST(Tables, NarrowEntriesHoldTheHeaviestWeightsThatTheyAreUsedFor) {
  for (const Weight offset : {(1 << 25) - 21, (1 << 25) - 1}) {
    const Packing packing =
        testing::packing_for(testing::reweighed(testing::band_instance(1, 200, 12, 4, 20), 1, offset));
    const RowOrder order = front_order(graph_of_rows(packing), {greatest_width, 1, false}, Context()).value();
    const Decomposition tree = decompose(packing, order, Context()).value();
    Packing scaled = packing;
    for (Item& item : scaled.items) item.weight *= 1024;
    Outcome wide;
    solve_by_tables(scaled, tree, Context(), wide);
    EXPECT_EQ(testing::fault_in_steps(packing, wide.value / 1024, by_tables(packing, tree)), "");
  }
}

TEST(Tables, TwoThreadsTakeABandFromBothEndsAndSurviveEveryStop) {
  const Packing packing = testing::packing_for(testing::band_instance(2, 6000, 9, 6, 100));
  const RowGraph graph = graph_of_rows(packing);
  const Decomposition one_way =
      decompose(packing, front_order(graph, {greatest_width, 1, false}, Context()).value(), Context()).value();
  const Decomposition both_ways =
      decompose(packing, front_order(graph, {greatest_width, 1, true}, Context()).value(), Context()).value();
  EXPECT_LE(width_of(one_way), 11);
  EXPECT_LE(width_of(both_ways), 11);
  Limits limits;
  limits.threads = 2;
  EXPECT_EQ(strands_of(both_ways, Context(limits)).front().size(), 2);
  const Weight optimum = optimum_without_tables(packing);
  EXPECT_EQ(testing::fault_in_steps(packing, optimum, by_tables(packing, one_way)), "");
  EXPECT_EQ(testing::fault_at_stops(packing, optimum, by_tables(packing, both_ways)), "");
}

TEST(Tables, ThreadsShareOneLargeTable) {
  const Packing packing = testing::packing_for(testing::uniform_instance(1, 14, 220, 7, 1000));
  const Decomposition tree = decompose(packing, graph_of_rows(packing).rows, Context()).value();
  EXPECT_GE(width_of(tree), 18);
  EXPECT_EQ(testing::fault_in_steps(packing, optimum_without_tables(packing), by_tables(packing, tree)), "");
}

TEST(Tables, TheDegreeOrderFollowsATreeWithLongRows) {
  // Two long colors that meet all along a tree of clusters.
  Packing packing = testing::packing_for(testing::clustered_instance(1, 150, 4, 20));
  const Packing clusters = packing;
  packing.row_end += 2;
  for (std::uint32_t item = 0; item < clusters.size(); item += 5)
    packing.items.push_back({{clusters[item].rows[0], clusters.row_end, clusters.row_end + 1}, 0, 30});
  const PartialOrder order = degree_order(graph_of_rows(packing), greatest_width, Context());
  EXPECT_EQ(order.rest.size(), 0);
  const Decomposition tree = decompose(packing, order.order, Context()).value();
  EXPECT_LE(width_of(tree), 11);
  EXPECT_EQ(testing::fault_in_steps(packing, optimum_without_tables(packing), by_tables(packing, tree)), "");
}

TEST(Tables, NoneAreOfferedPastTheWorkOrTheMemoryAllowed) {
  const Packing band = testing::packing_for(testing::band_instance(1, 500, 14, 6));
  const auto offered = [](const Packing& packing, Work most, const Limits& limits) {
    Work spent = 0;
    return find_decomposition(packing, RowIndex(packing, Context()), most, most, Context(limits), spent).has_value();
  };
  EXPECT_TRUE(offered(band, 1000 * millisecond, {}));
  EXPECT_FALSE(offered(band, microsecond, {}));
  Limits tight;
  tight.memory_bytes = 1000;
  EXPECT_FALSE(offered(band, 1000 * millisecond, tight));
  EXPECT_FALSE(offered(testing::packing_for(testing::uniform_instance(1, 400, 900, 200)), 1000 * millisecond, {}));
}

}  // namespace
}  // namespace rainbow
