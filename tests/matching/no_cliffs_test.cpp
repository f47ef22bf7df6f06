// Shapes that must stay easy, and answers that must stay good. Work is limited by polls, which need no clock.
#include <gtest/gtest.h>

#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

SolveResult solve_within(const Instance& instance, std::uint64_t polls, SolveOptions options = {}) {
  options.limits.threads = 1;
  options.limits.polls = polls;
  return solve(instance, options);
}

TEST(NoCliffs, TheUnitOfTheWeightsChangesNoWork) {
  const Instance instance = testing::uniform_instance(2, 120, 260, 60, 3);
  const SolveResult small = solve_within(instance, 1'000'000);
  const SolveResult large = solve_within(testing::reweighed(instance, 1'000'000'007, 0), 1'000'000);
  EXPECT_EQ(large.status, Status::optimal);
  EXPECT_EQ(large.value, small.value * 1'000'000'007);
  EXPECT_EQ(large.stats.counters, small.stats.counters);
  EXPECT_EQ(solve_within(testing::reweighed(testing::cyclic_latin_square(12), 5, 0), 2000).bound, 55);
}

TEST(NoCliffs, ALargeConstantCostsLittleMoreThanASmallOne) {
  const Instance instance = testing::uniform_instance(3, 130, 220, 65, 9);
  const SolveResult small = solve_within(testing::reweighed(instance, 1, 1000), 100'000);
  const SolveResult large = solve_within(testing::reweighed(instance, 1, 10'000'000'000), 100'000);
  EXPECT_EQ(small.status, Status::optimal);
  EXPECT_EQ(large.status, Status::optimal);
  EXPECT_EQ(large.value, small.value + std::ssize(small.matching) * (10'000'000'000 - 1000));
}

TEST(NoCliffs, OrdinaryNearlyOrdinaryAndNarrowInstancesNeedNoTree) {
  for (const Instance& instance :
       {testing::uniform_instance(1, 3000, 9000, 4'000'000'000, 1000),
        testing::uniform_instance(1, 3000, 9000, 200'000, 1000), testing::band_instance(1, 4000, 8, 4, 100)}) {
    const SolveResult result = solve_within(instance, 50'000);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_FALSE(result.stats.counters.contains("cuts"));
  }
}

TEST(NoCliffs, AColorSharedWithASquareLeavesItsParityProofIntact) {
  const Instance instance =
      testing::side_by_side({testing::cyclic_latin_square(14), testing::cyclic_latin_square(16)}, 60);
  const SolveResult result = solve_within(instance, 300'000);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.value, 13 + 15 + 1);
}

TEST(AnyMoment, EveryHardPartGetsItsTurnWhateverTheOrder) {
  const Instance a = testing::uniform_instance(1, 1300, 2000, 660, 100);
  const Instance b = testing::uniform_instance(2, 1500, 2400, 800, 100);
  for (const Instance& instance :
       {testing::side_by_side({a, b}), testing::side_by_side({b, a}), testing::side_by_side({a, b}, 9, 100)}) {
    const SolveResult result = solve_within(instance, 6000);
    EXPECT_GE(static_cast<double>(result.value), 0.97 * static_cast<double>(result.bound));
  }
}

TEST(Gap, StopsEarlyAndOnlyWithAProof) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 14, 30, 8, 100);
    const Weight optimum = testing::brute_force_optimum(instance);
    for (const auto method : {SolveMethod::automatic, SolveMethod::branch, SolveMethod::search}) {
      SolveOptions options;
      options.method = method;
      options.gap = 0.02 * static_cast<double>(seed);
      options.limits.threads = std::array{1, 2, 8}[seed % 3];
      const SolveResult result = solve(instance, options);
      EXPECT_EQ(testing::fault_in(instance, result, optimum), "");
      EXPECT_EQ(result.status, result.value == result.bound ? Status::optimal : Status::within_gap);
      EXPECT_GE(static_cast<double>(result.value), (1 - options.gap) * static_cast<double>(result.bound));
    }
  }
  SolveOptions options;
  options.gap = 0.05;
  EXPECT_EQ(solve_within(testing::uniform_instance(1, 3000, 5000, 1500, 100), 5000, options).status,
            Status::within_gap);
}

}  // namespace
}  // namespace rainbow
