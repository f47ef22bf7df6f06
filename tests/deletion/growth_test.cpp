#include "deletion/growth/growth.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "deletion/growth/growth_order.hpp"
#include "deletion/growth/regrowth.hpp"
#include "deletion/hitting/group_bound.hpp"
#include "deletion/obstructions/seeding.hpp"
#include "deletion/obstructions/squares.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// Colors of one to three edges, from dense to sparse.
Instance instance_of_small_colors(std::uint64_t seed) {
  return testing::uniform_instance(seed, 6 + seed % 31, 48, 16 + seed % 5 * 16);
}

bool is_enough(const Instance& instance, GraphClass graph_class, const ColorFlags& deleted) {
  std::vector<ColorId> colors;
  for (std::uint32_t color = 0; color < deleted.size(); ++color) {
    if (deleted[color] != 0) colors.push_back(ColorId{color});
  }
  return testing::is_sufficient(instance, graph_class, colors);
}

TEST(Growth, KeepsAColorExactlyWhenItFitsAlsoAfterTakingSomeBack) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Instance instance = instance_of_small_colors(seed);
    const Packing packing = packing_of(instance, context);
    for (const GraphClass graph_class : graph_classes()) {
      const Oracle oracle(packing, target_class(graph_class), context);
      for (const auto& growth : growths_for(oracle, context)) {
        Random random(seed);
        ColorList kept;
        std::vector<std::uint32_t> marks;
        for (int step = 0; step < 100; ++step) {
          const std::uint32_t color = random.below(oracle.color_count());
          if (std::ranges::count(kept, color) > 0) continue;
          kept.push_back(color);
          marks.push_back(growth->mark());
          const bool fits = oracle.find(kept).empty();
          const bool taken = growth->try_keep(color);
          ASSERT_TRUE(taken == fits || (fits && graph_class == GraphClass::perfect)) << name(graph_class) << seed;
          const std::size_t size =
              taken && step % 16 != 0 ? kept.size() : kept.size() - 1 - (taken ? kept.size() / 3 : 0);
          if (size < kept.size()) growth->undo_to(marks[size]);
          kept.resize(size);
          marks.resize(size);
        }
      }
    }
  }
}

TEST(Regrowth, StaysInEveryClassAndNeverLoses) {
  const Context context;
  int gains = 0;
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const Instance instance = instance_of_small_colors(seed);
    const Packing packing = packing_of(instance, context);
    const GraphClass graph_class = graph_classes()[seed % graph_classes().size()];
    const Oracle oracle(packing, target_class(graph_class), context);
    for (const auto& growth : growths_for(oracle, context)) {
      ColorFlags deleted = growth->keep_in_order(growth_order(oracle, context));
      growth->undo_to(0);
      ColorGrouper grouper(oracle, context);
      for (const std::uint32_t size : {3, 8, 100}) {
        const auto before = std::ranges::count(deleted, 1);
        const std::vector<ColorList> groups = grouper.split(size);
        Regrowth regrowth(*growth, deleted);
        for (Steps steps = regrowth.visit(groups); !steps.ended();) steps.advance(context);
        ASSERT_LE(std::ranges::count(deleted, 1), before);
        ASSERT_TRUE(is_enough(instance, graph_class, deleted)) << name(graph_class) << seed;
        gains += std::ranges::count(deleted, 1) < before ? 1 : 0;
      }
    }
  }
  EXPECT_GT(gains, 20);
}

TEST(ColorGroups, HoldEveryColorOnce) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Packing packing = packing_of(testing::uniform_instance(seed, 10 + 20 * seed, 400, 200), context);
    const Oracle oracle(packing, chordal_class(), context);
    ColorList all;
    for (const ColorList& group : ColorGrouper(oracle, context).split(1 + seed)) {
      ASSERT_LE(group.size(), 1 + seed);
      all.insert(all.end(), group.begin(), group.end());
    }
    std::ranges::sort(all);
    ColorList expected(oracle.color_count());
    std::iota(expected.begin(), expected.end(), 0U);
    ASSERT_EQ(all, expected);
  }
}

TEST(GroupBound, NeverExceedsKappaWhereverItIsStopped) {
  int tight = 0;
  for (std::uint64_t seed = 0; seed < 42; ++seed) {
    const Instance instance = testing::clustered_instance(seed, 3, 4);
    const GraphClass graph_class = graph_classes()[seed % graph_classes().size()];
    const std::uint32_t expected = testing::brute_force_kappa(instance, graph_class);
    const Context unlimited;
    const Packing packing = packing_of(instance, unlimited);
    Limits limits;
    limits.threads = std::array{1U, 2U, 8U}[seed % 3];
    for (limits.polls = 0;; *limits.polls += seed < 7 ? 1 : 1'000'000) {
      const Context context(limits);
      const Oracle oracle(packing, target_class(graph_class), context);
      Standing standing(oracle.color_count());
      bool promising = false;
      Steps steps = bound_by_groups(oracle, ColorGrouper(oracle, unlimited).split(7), millisecond, {}, standing,
                                    promising, context);
      while (!steps.ended()) steps.advance(context);
      ASSERT_LE(standing.lower_bound(), expected) << name(graph_class) << seed;
      if (context.exhausted()) continue;
      tight += standing.lower_bound() + 1 >= expected ? 1 : 0;
      break;
    }
  }
  EXPECT_GT(tight, 20);
}

TEST(Squares, AreHolesAndOneIsFoundInEachCycleOfFour) {
  const Context context;
  int found = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Packing packing = packing_of(instance_of_small_colors(seed), context);
    list_squares(packing, RowIndex(packing, context), context, [&](const Square& square) {
      ++found;
      for (std::size_t i = 0; i < 4; ++i) {
        EXPECT_TRUE(packing[square[i]].meets(packing[square[(i + 1) % 4]]));
        EXPECT_FALSE(packing[square[i]].meets(packing[square[(i + 2) % 4]]));
      }
    });
  }
  EXPECT_GT(found, 500);

  InstanceBuilder builder;
  for (int i = 0; i < 400; ++i)
    builder.add_edge(std::to_string(i), std::to_string(i / 4 * 4 + (i + 1) % 4), std::to_string(i * i % 37));
  const Packing cycles = packing_of(builder.build(), context);
  const auto flags = list_squares(cycles, RowIndex(cycles, context), context, [](const Square& /*square*/) {});
  EXPECT_LE(std::ranges::count(flags, 0), 40);
}

TEST(Seeding, PoolsOnlySetsThatHoldAnObstruction) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const Instance instance =
        seed % 2 == 0 ? instance_of_small_colors(seed) : testing::uniform_instance(seed, 14, 40, 8);
    const Packing packing = packing_of(instance, context);
    const GraphClass graph_class = graph_classes()[seed % graph_classes().size()];
    const Oracle oracle(packing, target_class(graph_class), context);
    ObstructionPool pool(oracle.color_count());
    seed_pool(oracle, RowIndex(packing, context), pool, context);
    for (std::uint32_t set = 0; set < pool.sets().size(); ++set) {
      ColorFlags others(oracle.color_count(), 1);
      for (const std::uint32_t color : pool.sets()[set]) others[color] = 0;
      ASSERT_FALSE(is_enough(instance, graph_class, others)) << name(graph_class) << seed;
      ASSERT_FALSE(pool.add(ColorList(pool.sets()[set].begin(), pool.sets()[set].end())));
    }
  }
}

}  // namespace
}  // namespace rainbow
