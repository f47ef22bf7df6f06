#include <gtest/gtest.h>

#include "classes/cactus_bound.hpp"
#include "classes/cycle_rank.hpp"
#include "classes/target_class.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

TEST(CycleRank, NeverExceedsKappaAndSometimesMeetsIt) {
  const Context context;
  int tight = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Instance instance =
        seed % 2 == 0 ? testing::small_instance(seed) : testing::uniform_instance(seed, 20, 20, 10);
    const std::uint32_t bound = cycle_rank_bound(packing_of(instance, context), context);
    const std::uint32_t expected = testing::brute_force_kappa(instance, GraphClass::chordal);
    ASSERT_LE(bound, expected) << "seed " << seed;
    tight += bound > 0 && bound == expected ? 1 : 0;
  }
  EXPECT_GT(tight, 10);
}

TEST(CactusBound, NeverExceedsKappaOfAnyClassThatUsesIt) {
  const Context context;
  int positive = 0;
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 5, 14 + seed % 5, 13);
    const Packing packing = packing_of(instance, context);
    positive += cactus_bound(packing, context) > 0 ? 1 : 0;
    for (const GraphClass graph_class : {GraphClass::chordal, graph_classes()[seed % graph_classes().size()]}) {
      ASSERT_LE(target_class(graph_class).deletion_bound(packing, context),
                testing::brute_force_kappa(instance, graph_class))
          << name(graph_class) << seed;
    }
  }
  EXPECT_GT(positive, 10);
}

TEST(CactusBound, CountsTheTrianglesThatACompleteGraphCanKeep) {
  InstanceBuilder builder;
  for (int u = 0; u < 9; ++u) {
    for (int v = 0; v < u; ++v) builder.add_edge(std::to_string(u), std::to_string(v), std::to_string(10 * u + v));
  }
  const Context context;
  EXPECT_EQ(cactus_bound(packing_of(builder.build(), context), context), 36 - 12);
}

TEST(CactusBound, KeepsOnlyAForestWhereThereIsNoTriangle) {
  InstanceBuilder builder;
  for (int u = 0; u < 4; ++u) {
    for (int v = 4; v < 8; ++v) {
      for (const char* copy : {"a", "b"})
        builder.add_edge(std::to_string(u), std::to_string(v), copy + std::to_string(10 * u + v));
    }
  }
  const Context context;
  EXPECT_EQ(cactus_bound(packing_of(builder.build(), context), context), 2 * (16 - 7));
}

TEST(CactusBound, NeverExceedsKappaOfSparseGraphsWithAColorForEachEdge) {
  const Context context;
  int tight = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 6 + seed % 3, 12, 1000);
    const std::uint32_t bound = cactus_bound(packing_of(instance, context), context);
    const std::uint32_t expected = testing::brute_force_kappa(instance, GraphClass::chordal);
    ASSERT_LE(bound, expected) << "seed " << seed;
    tight += bound > 0 && bound == expected ? 1 : 0;
  }
  EXPECT_GT(tight, 50);
}

}  // namespace
}  // namespace rainbow
