// Whole solves with budgets, sizes and costs.
#include <gtest/gtest.h>

#include "rainbow/io.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

SolveResult solve_problem(const Instance& instance, const Problem& problem, unsigned threads = 1,
                          std::vector<std::string> without = {}, std::optional<std::uint64_t> polls = {}) {
  SolveOptions options;
  options.problem = problem;
  options.limits.threads = threads;
  options.limits.polls = polls;
  options.without = std::move(without);
  return solve(instance, options);
}

// Tables would settle nearly all of these, and hide the rest.
std::vector<std::string> techniques_off(std::uint64_t round) {
  const std::vector<std::vector<std::string>> choices = {{},
                                                         {"tables"},
                                                         {"tables", "reductions", "size-prices"},
                                                         {"tables", "local-search", "diving"},
                                                         {"tables", "local-search", "diving", "cuts", "reductions"},
                                                         solve_techniques()};
  return choices[round % choices.size()];
}

TEST(Problems, EveryMixOfOptionsAgreesWithBruteForce) {
  int infeasible = 0;
  int perfect = 0;
  for (std::uint64_t seed = 0; seed < 24 * problem_mixes; ++seed) {
    const Instance instance = signed_instance(seed, 10 + seed % 11);
    const Problem problem = random_problem(instance, seed);
    const std::optional<Weight> optimum = brute_force_answer(instance, problem);
    infeasible += optimum ? 0 : 1;
    perfect += optimum && problem.perfect ? 1 : 0;
    for (const unsigned threads : {1, 2, 8}) {
      const SolveResult result = solve_problem(instance, problem, threads, techniques_off(seed / problem_mixes));
      ASSERT_NE(result.status, Status::limit) << "seed " << seed;
      ASSERT_EQ(fault_in_result(instance, problem, result, optimum), "") << "seed " << seed << ", threads " << threads;
    }
  }
  EXPECT_GT(infeasible, 100);
  EXPECT_GT(perfect, 100);
}

TEST(Problems, EveryMixSurvivesAStopAtEveryPoll) {
  int without_matching = 0;
  for (std::uint64_t seed = 0; seed < 2 * problem_mixes; ++seed) {
    const Instance instance = signed_instance(seed + 5000, 16);
    const Problem problem = random_problem(instance, seed);
    const std::optional<Weight> optimum = brute_force_answer(instance, problem);
    for (const unsigned threads : {1, 2, 8}) {
      for (std::uint64_t polls = 0;; ++polls) {
        const SolveResult result =
            solve_problem(instance, problem, threads, techniques_off(seed / problem_mixes), polls);
        ASSERT_EQ(fault_in_result(instance, problem, result, optimum), "") << "seed " << seed << ", polls " << polls;
        if (result.status != Status::limit) break;
        without_matching += result.found ? 0 : 1;
      }
    }
  }
  EXPECT_GT(without_matching, 10);
}

// These are past brute force, and large enough for folding, hot rows and prices on the size.
TEST(Problems, MethodsAgreeOnLargerInstances) {
  for (std::uint64_t seed = 0; seed < problem_mixes; ++seed) {
    const Weight heaviest = seed % 5 == 0 ? 1 : seed % 5 == 1 ? 1'000'000'000 : 100;
    const Instance instance = seed % 3 == 0   ? clustered_instance(seed, 25, 5, heaviest)
                              : seed % 3 == 1 ? band_instance(seed, 130, 7, 4, heaviest)
                                              : uniform_instance(seed, 24, 110, 16, heaviest);
    const Problem problem = random_problem(instance, seed);
    const SolveResult usual = solve_problem(instance, problem, 2);
    const std::optional<Weight> optimum = usual.found ? std::optional(usual.value) : std::nullopt;
    ASSERT_NE(usual.status, Status::limit);
    ASSERT_EQ(fault_in_result(instance, problem, usual, optimum), "") << "seed " << seed;
    const SolveResult other = solve_problem(instance, problem, 1, {"tables", "reductions"}, 3000);
    ASSERT_EQ(fault_in_result(instance, problem, other, optimum), "") << "seed " << seed;
  }
}

TEST(Problems, OneThreadRepeatsExactly) {
  const Instance instance = uniform_instance(1, 60, 300, 25, 100);
  const SolveResult first = solve_problem(instance, {.color_budget = 2, .size = 28, .minimize = true});
  const SolveResult second = solve_problem(instance, {.color_budget = 2, .size = 28, .minimize = true});
  EXPECT_EQ(first.matching, second.matching);
  EXPECT_EQ(first.stats.counters, second.stats.counters);
}

TEST(Problems, AGapOnCostsIsAFractionOfTheLowerBound) {
  SolveOptions options;
  options.problem = {.color_budget = 2, .size = 500, .minimize = true};
  options.gap = 0.05;
  Progress last;
  options.limits.on_progress = [&](const Progress& progress) { last = progress; };
  const SolveResult result = solve(uniform_instance(1, 1300, 4000, 330, 1000), options);
  EXPECT_EQ(result.status, Status::within_gap);
  EXPECT_TRUE(result.bound < result.value && 100 * result.value <= 105 * result.bound);
  EXPECT_TRUE(0 < last.bound && last.bound < last.value);
}

std::string reason_for(const std::string& rows, const Problem& problem, bool two_sided = false) {
  ReadOptions options;
  options.two_sided = two_sided;
  const SolveResult result = solve_problem(parse_instance("u,v,color\n" + rows, "rows", options).instance, problem);
  EXPECT_EQ(result.status, Status::infeasible);
  return result.reason;
}

TEST(Problems, AnInfeasibleOneNamesItsCause) {
  const Problem perfect{.perfect = true};
  EXPECT_EQ(reason_for("a,b,1\nb,c,2\n", perfect), "there is an odd number of vertices (3)");
  EXPECT_EQ(reason_for("a,b,1\nc,d,1\n", perfect),
            "there are too few colors: a perfect matching needs 2 edges, and the 1 color can give only 1");
  EXPECT_EQ(reason_for("hub,a,1\nhub,b,2\nhub,c,3\n", perfect),
            "there are too few partners for 'a', 'b', which must have 2 edges in all: 'hub' can give only 1");
  EXPECT_EQ(reason_for("a,b,1\nb,c,2\nx,y,3\ny,z,4\n", perfect),
            "the vertices 'a', 'b', 'c' meet no others, and their number is odd (3)");
  EXPECT_EQ(reason_for("a,x,1\nb,x,2\n", perfect, true), "the two sides differ: u needs 2 edges, and v needs 1");
  EXPECT_EQ(reason_for("a,x,red\nb,y,red\nc,z,1\nc,z,2\n", perfect, true),
            "there are too few colors for 'a', 'b', which must be met 2 times in all: 'red' can meet them only 1 time");
  EXPECT_EQ(reason_for("a,b,1\n", {.vertex_budget = 2, .perfect = true}),
            "the vertex 'a' needs 2 edges, and has only 1");
  EXPECT_EQ(reason_for("hub,a,1\nhub,b,2\nhub,c,3\n", {.size = 2}),
            "no matching has more than 1 edge, and the size is 2");
}

TEST(Problems, ContradictionsAreRefused) {
  const Instance instance = instance_of({{"a", "b", "red"}});
  EXPECT_THROW(solve_problem(instance, {.minimize = true}), Error);
  EXPECT_THROW(solve_problem(instance, {.size = 1, .max_size = true}), Error);
  EXPECT_THROW(solve_problem(instance, {.color_budgets = {{ColorId{1}, 2}}}), Error);
  EXPECT_THROW(solve_problem(instance, {.vertex_budgets = {{VertexId{2}, 2}}}), Error);
}

TEST(Problems, NoEdgesMakeAPerfectMatchingOfNothing) {
  EXPECT_EQ(solve_problem({}, {.perfect = true, .minimize = true}).status, Status::optimal);
  EXPECT_EQ(solve_problem({}, {.max_size = true}).status, Status::optimal);
  EXPECT_EQ(solve_problem({}, {.size = 1}).status, Status::infeasible);
}

TEST(Problems, TheLargestBudgetsBindNothing) {
  const Instance instance = uniform_instance(1, 8, 20, 3);
  EXPECT_EQ(solve_problem(instance, {UINT32_MAX, UINT32_MAX}).value, instance.edge_count());
  EXPECT_EQ(solve_problem(instance, {.vertex_budget = UINT32_MAX, .perfect = true}).status, Status::infeasible);
}

}  // namespace
}  // namespace rainbow::testing
