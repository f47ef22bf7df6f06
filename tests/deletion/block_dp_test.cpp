#include <gtest/gtest.h>

#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

KappaOptions dp_options(unsigned threads, bool prune = true) {
  KappaOptions options;
  options.method = KappaMethod::dp;
  options.limits.threads = threads;
  options.prune = prune;
  return options;
}

TEST(BlockDp, MatchesBruteForce) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Instance instance = seed % 4 == 0 ? testing::clustered_instance(seed, 3, 4) : testing::small_instance(seed);
    const std::uint32_t expected = testing::brute_force_kappa(instance, GraphClass::chordal);
    for (const unsigned threads : {1, 2, 8}) {
      for (const bool prune : {true, false}) {
        const KappaResult result = kappa(instance, dp_options(threads, prune));
        ASSERT_EQ(result.status, Status::optimal);
        ASSERT_EQ(testing::fault_in(instance, GraphClass::chordal, result, expected), "") << "seed " << seed;
      }
    }
  }
}

TEST(BlockDp, ChargesAnArticulationColorOnce) {
  InstanceBuilder builder;
  for (const std::string square : {"p", "q", "r"}) {
    for (int side = 0; side < 4; ++side) {
      builder.add_edge(square + std::to_string(side), square + std::to_string((side + 1) % 4),
                       side == 0 ? "hub" : square + std::to_string(side));
    }
  }
  const Instance instance = builder.build();
  const KappaResult result = kappa(instance, dp_options(1));
  ASSERT_EQ(result.deleted.size(), 1);
  EXPECT_EQ(instance.label(result.deleted[0]), "hub");
}

TEST(BlockDp, GivesOneValueAtAnyThreadCountOnALargeTree) {
  const Instance instance = testing::clustered_instance(5, 1500, 6);
  const auto expected = static_cast<std::uint32_t>(kappa(instance, dp_options(1, false)).deleted.size());
  for (const unsigned threads : {1, 2, 8}) {
    const KappaResult result = kappa(instance, dp_options(threads));
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(testing::fault_in(instance, GraphClass::chordal, result, expected), "");
  }
}

TEST(BlockDp, RefusesToEnumerateAHugeBlock) {
  EXPECT_THROW(static_cast<void>(kappa(testing::uniform_instance(1, 60, 400, 100), dp_options(1, false))), Error);
}

}  // namespace
}  // namespace rainbow
