#include <gtest/gtest.h>

#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

SolveResult solve_with(const Instance& instance, SolveMethod method, unsigned threads,
                       std::vector<std::string> without = {}) {
  SolveOptions options;
  options.method = method;
  options.limits.threads = threads;
  options.without = std::move(without);
  return solve(instance, options);
}

void expect_proved(const Instance& instance, const SolveResult& result, Weight optimum) {
  ASSERT_EQ(result.status, Status::optimal);
  ASSERT_EQ(testing::fault_in(instance, result, optimum), "");
}

TEST(Solve, EveryMethodMatchesBruteForce) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = testing::small_instance(seed);
    const Weight optimum = testing::brute_force_optimum(instance);
    for (const unsigned threads : {1, 2, 8}) {
      for (const auto method :
           {SolveMethod::automatic, SolveMethod::branch, SolveMethod::blocks, SolveMethod::search}) {
        expect_proved(instance, solve_with(instance, method, threads), optimum);
      }
      expect_proved(instance, solve_with(instance, SolveMethod::branch, threads, {"reductions"}), optimum);
      expect_proved(instance, solve_with(instance, SolveMethod::blocks, threads, {"bitset"}), optimum);
    }
  }
}

// Small instances never get past the first steps of the search, so each technique also runs with the others off.
TEST(Solve, EachTechniqueAloneMatchesBruteForce) {
  for (std::uint64_t seed = 0; seed < 45; ++seed) {
    const Instance instance = seed % 3 == 0   ? testing::small_instance(seed)
                              : seed % 3 == 1 ? testing::uniform_instance(seed, 17, 36, 9, seed % 2 == 0 ? 1 : 30)
                                              : testing::uniform_instance(seed, 9, 90, 5, 1000);
    const Weight optimum = testing::brute_force_optimum(instance);
    for (const std::string& technique : solve_techniques()) {
      SCOPED_TRACE(technique + " " + std::to_string(seed));
      std::vector<std::string> others = solve_techniques();
      std::erase(others, technique);
      for (const unsigned threads : {1, 2, 8})
        expect_proved(instance, solve_with(instance, SolveMethod::blocks, threads, others), optimum);
    }
  }
}

TEST(Solve, MethodsAgreeBeyondBruteForce) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Weight heaviest = seed % 2 == 0 ? 1 : 50;
    const Instance instance = seed % 3 == 0   ? testing::clustered_instance(seed, 2, 24, heaviest)
                              : seed % 3 == 1 ? testing::uniform_instance(seed, 60, 110, 30, heaviest)
                                              : testing::tree_with_chords(seed, 400, 7, 4, heaviest);
    const Weight optimum = solve_with(instance, SolveMethod::search, 1, solve_techniques()).value;
    for (const unsigned threads : {1, 2, 8}) {
      expect_proved(instance, solve_with(instance, SolveMethod::automatic, threads), optimum);
      expect_proved(instance, solve_with(instance, SolveMethod::search, threads, {"bitset", "tables", "local-search"}),
                    optimum);
      if (seed % 3 == 2) expect_proved(instance, solve_with(instance, SolveMethod::branch, threads), optimum);
    }
  }
}

TEST(Solve, MeasuresACriticalPathNoLongerThanTheWork) {
  for (const auto method : {SolveMethod::blocks, SolveMethod::branch}) {
    const Instance instance = method == SolveMethod::blocks ? testing::clustered_instance(1, 2000, 8, 9)
                                                            : testing::tree_with_chords(1, 300, 12, 4, 9);
    SolveOptions options;
    options.method = method;
    options.limits.measure_critical_path = true;
    const SolveResult result = solve(instance, options);
    expect_proved(instance, result, solve(instance).value);
    EXPECT_GT(result.stats.seconds.at("critical_path"), 0);
    EXPECT_LT(result.stats.seconds.at("critical_path"), result.stats.seconds.at("work"));
  }
}

TEST(Solve, OneThreadRepeatsExactly) {
  const Instance instance = testing::uniform_instance(3, 90, 220, 45, 100);
  const SolveResult first = solve_with(instance, SolveMethod::automatic, 1);
  const SolveResult second = solve_with(instance, SolveMethod::automatic, 1);
  EXPECT_EQ(first.matching, second.matching);
  EXPECT_EQ(first.stats.counters, second.stats.counters);
}

TEST(Solve, ProvesThatEvenCyclicLatinSquaresHaveNoTransversal) {
  for (const std::uint32_t order : {12, 13, 16, 24}) {
    const Instance instance = testing::cyclic_latin_square(order);
    expect_proved(instance, solve_with(instance, SolveMethod::automatic, 1), order % 2 == 0 ? order - 1 : order);
  }
}

TEST(Solve, ReportsOnlyTrueProgress) {
  const Instance instance = testing::clustered_instance(2, 6, 30, 20);
  std::vector<Progress> heard;
  SolveOptions options;
  options.limits.on_progress = [&](const Progress& progress) { heard.push_back(progress); };
  const Weight optimum = solve(instance, options).value;
  ASSERT_FALSE(heard.empty());
  for (const Progress& progress : heard) {
    EXPECT_LE(progress.value, optimum);
    EXPECT_GE(progress.bound, optimum);
  }
}

TEST(Solve, StillAcceptsTheNamesOfTechniquesThatAreGone) {
  const Instance instance = testing::small_instance(1);
  expect_proved(instance, solve_with(instance, SolveMethod::automatic, 1, {"near-chordal", "simplex"}),
                testing::brute_force_optimum(instance));
}

TEST(Solve, TakesAnInstanceWithoutEdges) {
  for (const auto method : {SolveMethod::automatic, SolveMethod::branch, SolveMethod::search})
    expect_proved({}, solve_with({}, method, 2), 0);
}

TEST(Branch, OrdinaryEnumerationVisitsEveryChoiceOnce) {
  const Instance instance = testing::tree_with_chords(1, 14, 5, 2, 9);
  SolveOptions options;
  options.prune = false;
  options.deleted = {ColorId{0}, ColorId{1}, ColorId{2}, ColorId{3}, ColorId{4}};
  for (const unsigned threads : {1, 2, 8}) {
    options.limits.threads = threads;
    const SolveResult result = solve(instance, options);
    expect_proved(instance, result, testing::brute_force_optimum(instance));
    EXPECT_EQ(result.stats.counters.at("branches"), 243);
  }
}

TEST(Branch, RefusesASetThatLeavesAHole) {
  SolveOptions options;
  options.deleted.emplace();
  try {
    static_cast<void>(
        solve(testing::instance_of({{"1", "2", "a"}, {"2", "3", "b"}, {"3", "4", "c"}, {"4", "1", "d"}}), options));
    FAIL() << "no error";
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find("hole:"), std::string::npos);
    EXPECT_NE(std::string(error.what()).find("3 - 4 (c)"), std::string::npos);
  }
}

}  // namespace
}  // namespace rainbow
