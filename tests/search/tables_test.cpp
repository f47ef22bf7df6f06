// The dynamic program over a tree decomposition, and the orders that lead to one.
#include "special/width/tables.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"
#include "search/search.hpp"
#include "special/width/degree_order.hpp"
#include "special/width/front_order.hpp"
#include "special/width/load_tables.hpp"
#include "special/width/strands.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

testing::Method by_tables(const Model& model, const Decomposition& tree,
                          InstructionSet instructions = best_instruction_set()) {
  return [&, instructions](const Context& context, Outcome& best) {
    return solve_by_tables(model, tree, context, best, instructions);
  };
}

RowGraph graph_of_rows(const Model& model) { return row_graph_of(model, RowIndex(model, Context()), Context()); }

std::uint32_t width_of(const Decomposition& tree) {
  return std::ranges::max(tree.bags, {}, &Decomposition::Bag::width).width;
}

Weight optimum_without_tables(const Model& model) {
  const Context context;
  return Search(model, {.tables = false}, context).optimum();
}

// Random orders make many joins, and small_instance() has weights for both sizes of entry.
TEST(Tables, AnyOrderMatchesBruteForceWithAndWithoutVectors) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Model model = testing::model_for(testing::small_instance(seed));
    RowOrder order = graph_of_rows(model).rows;
    Random(seed).shuffle(order);
    const Decomposition tree = decompose(model, order, Context()).value();
    for (const InstructionSet instructions : {InstructionSet::scalar, best_instruction_set()}) {
      EXPECT_EQ(
          testing::fault_in_steps(model, testing::brute_force_optimum(model), by_tables(model, tree, instructions)), "")
          << seed;
    }
  }
}

TEST(Tables, OfBothKindsSolveAnyModelInAnyOrder) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Model model = testing::random_model(seed, 12);
    RowOrder order = graph_of_rows(model).rows;
    Random(seed).shuffle(order);
    if (order.size() > 18) continue;
    const Decomposition tree = decompose(model, order, Context()).value();
    const Weight optimum = testing::brute_force_optimum(model);
    const auto by_loads = [&](const Context& context, Outcome& best) {
      return solve_by_load_tables(model, tree, context, best);
    };
    EXPECT_EQ((seed < 20 ? testing::fault_at_stops : testing::fault_in_steps)(model, optimum, by_loads), "") << seed;
    EXPECT_EQ(model.is_unit() ? testing::fault_in_steps(model, optimum, by_tables(model, tree)) : "", "") << seed;
  }
}

TEST(Tables, NarrowEntriesHoldTheHeaviestWeightsThatTheyAreUsedFor) {
  for (const Weight offset : {(1 << 25) - 21, (1 << 25) - 1}) {
    const Model model = testing::model_for(testing::reweighed(testing::band_instance(1, 200, 12, 4, 20), 1, offset));
    const RowOrder order = front_order(graph_of_rows(model), {greatest_width, 1, false}, Context()).value();
    const Decomposition tree = decompose(model, order, Context()).value();
    Model scaled = model;
    for (std::uint32_t item = 0; item < model.size(); ++item) scaled.set_weight(item, 1024 * model.weight(item));
    Outcome wide;
    const Context context;
    for (Steps steps = solve_by_tables(scaled, tree, context, wide); !steps.ended();) steps.advance(context);
    EXPECT_EQ(testing::fault_in_steps(model, wide.value / 1024, by_tables(model, tree)), "");
  }
}

TEST(Tables, TwoThreadsTakeABandFromBothEndsAndSurviveEveryStop) {
  const Model model = testing::model_for(testing::band_instance(2, 6000, 9, 6, 100));
  const RowGraph graph = graph_of_rows(model);
  const Decomposition one_way =
      decompose(model, front_order(graph, {greatest_width, 1, false}, Context()).value(), Context()).value();
  const Decomposition both_ways =
      decompose(model, front_order(graph, {greatest_width, 1, true}, Context()).value(), Context()).value();
  EXPECT_LE(width_of(one_way), 11);
  EXPECT_LE(width_of(both_ways), 11);
  Limits limits;
  limits.threads = 2;
  EXPECT_EQ(strands_of(both_ways, Context(limits)).front().size(), 2);
  const Weight optimum = optimum_without_tables(model);
  EXPECT_EQ(testing::fault_in_steps(model, optimum, by_tables(model, one_way)), "");
  EXPECT_EQ(testing::fault_at_stops(model, optimum, by_tables(model, both_ways)), "");
}

TEST(Tables, ThreadsShareOneLargeTable) {
  const Model model = testing::model_for(testing::uniform_instance(1, 14, 220, 7, 1000));
  const Decomposition tree = decompose(model, graph_of_rows(model).rows, Context()).value();
  EXPECT_GE(width_of(tree), 18);
  EXPECT_EQ(testing::fault_in_steps(model, optimum_without_tables(model), by_tables(model, tree)), "");
}

TEST(Tables, TheDegreeOrderFollowsATreeWithLongRows) {
  // Two long colors that meet all along a tree of clusters.
  Model model = testing::model_for(testing::clustered_instance(1, 150, 4, 20));
  const Model clusters = model;
  model.add_row({});
  model.add_row({});
  for (std::uint32_t item = 0; item < clusters.size(); item += 5)
    model.add_item({clusters.rows(item)[0], clusters.row_end, clusters.row_end + 1}, 30, 0);
  const PartialOrder order = degree_order(graph_of_rows(model), greatest_width, Context());
  EXPECT_EQ(order.rest.size(), 0);
  const Decomposition tree = decompose(model, order.order, Context()).value();
  EXPECT_LE(width_of(tree), 11);
  EXPECT_EQ(testing::fault_in_steps(model, optimum_without_tables(model), by_tables(model, tree)), "");
}

TEST(Tables, NoneAreOfferedPastTheWorkOrTheMemoryAllowed) {
  const Model band = testing::model_for(testing::band_instance(1, 500, 14, 6));
  const auto offered = [](const Model& model, Work most, const Limits& limits) {
    Work spent = 0;
    return find_decomposition(model, RowIndex(model, Context()), most, most, Context(limits), spent).has_value();
  };
  EXPECT_TRUE(offered(band, 1000 * millisecond, {}));
  EXPECT_FALSE(offered(band, microsecond, {}));
  Limits tight;
  tight.memory_bytes = 1000;
  EXPECT_FALSE(offered(band, 1000 * millisecond, tight));
  EXPECT_FALSE(offered(testing::model_for(testing::uniform_instance(1, 400, 900, 200)), 1000 * millisecond, {}));
}

}  // namespace
}  // namespace rainbow
