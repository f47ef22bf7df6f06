// Every result that comes with a proof is right, and its proof holds.
#include <filesystem>

#include "rainbow/io.hpp"
#include "tests/proof/proving.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

// The later choices leave more and more to the tree.
SolveOptions proving_options(const Problem& problem, std::uint64_t round, unsigned threads) {
  const std::vector<std::vector<std::string>> choices = {{},
                                                         {"plain-matching", "folding", "cuts", "parity"},
                                                         {"fixing"},
                                                         {"plain-matching", "folding", "cuts", "parity", "fixing"}};
  SolveOptions options;
  options.problem = problem;
  options.without = choices[round % choices.size()];
  options.limits.threads = threads;
  return options;
}

TEST(Prover, EveryMixOfOptionsIsProved) {
  int infeasible = 0;
  int branched = 0;
  for (std::uint64_t seed = 0; seed < 16 * problem_mixes; ++seed) {
    const Instance instance = signed_instance(seed, 10 + seed % 11);
    const Problem problem = random_problem(instance, seed);
    const std::optional<Weight> optimum = brute_force_answer(instance, problem);
    const unsigned threads = std::array{1, 2, 8}[seed / problem_mixes % 3];
    const Proved proved = prove(instance, proving_options(problem, seed / problem_mixes, threads));
    ASSERT_EQ(proved.fault, "") << "seed " << seed;
    ASSERT_NE(proved.result.status, Status::limit) << "seed " << seed;
    ASSERT_EQ(fault_in_result(instance, problem, proved.result, optimum), "") << "seed " << seed;
    infeasible += optimum ? 0 : 1;
    branched += has_step(proved, "L -1 0 { uns") ? 1 : 0;
  }
  EXPECT_GT(infeasible, 50);
  EXPECT_GT(branched, 50);
}

TEST(Prover, SmallInstancesOfEveryShapeAreProved) {
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    const Instance instance = small_instance(seed);
    const Weight optimum = brute_force_optimum(instance);
    for (const unsigned threads : {1, 2, 8}) {
      const Proved proved = prove(instance, proving_options({}, seed / 7, threads));
      ASSERT_EQ(proved.fault, "") << "seed " << seed;
      ASSERT_EQ(proved.result.status, Status::optimal) << "seed " << seed;
      ASSERT_EQ(fault_in(instance, proved.result, optimum), "") << "seed " << seed;
    }
  }
}

// Too large for brute force, and large enough for cuts of cuts, frames within frames, and shared subtrees.
TEST(Prover, LargerInstancesAreProvedAtTheSearchsValue) {
  for (std::uint64_t seed = 0; seed < problem_mixes; ++seed) {
    const Instance instance = uniform_instance(seed, 30, 80, 18, std::array<Weight, 3>{1, 20, 1'000'000'000}[seed % 3]);
    const Problem problem = seed % 2 == 0 ? Problem() : random_problem(instance, 5 * seed / 2);
    const SolveOptions options = proving_options(problem, seed / 6 % 2, std::array{1, 2, 8}[seed / 12 % 3]);
    const Proved proved = prove(instance, options);
    const SolveResult ordinary = solve(instance, options);
    ASSERT_EQ(proved.fault, "") << "seed " << seed;
    ASSERT_EQ(std::pair(proved.result.status, proved.result.value), std::pair(ordinary.status, ordinary.value)) << seed;
  }
}

TEST(Prover, AStopAtAnyPollLeavesAProofOfWhatIsReported) {
  int stopped = 0;
  for (std::uint64_t seed = 0; seed < problem_mixes; ++seed) {
    const Instance instance = signed_instance(seed + 5000, 16);
    const Problem problem = random_problem(instance, seed);
    const std::optional<Weight> optimum = brute_force_answer(instance, problem);
    SolveOptions options = proving_options(problem, seed / 5, std::array{1, 2, 8}[seed % 7 % 3]);
    for (std::uint64_t polls = 0;; polls += 1 + polls / 4, ++stopped) {
      options.limits.polls = polls;
      const Proved proved = prove(instance, options);
      ASSERT_EQ(proved.fault, "") << "seed " << seed << ", polls " << polls;
      ASSERT_EQ(fault_in_result(instance, problem, proved.result, optimum), "") << seed << ", polls " << polls;
      if (proved.result.status != Status::limit) break;
    }
  }
  EXPECT_GT(stopped, 200);
}

TEST(Prover, MoreWorkProvesATighterBound) {
  const Instance instance = uniform_instance(3, 150, 500, 80, 1000);
  SolveOptions options;
  Weight last = max_total_weight;
  for (const std::uint64_t polls : {0, 300, 8000}) {
    options.limits.polls = polls;
    const Proved proved = prove(instance, options);
    EXPECT_EQ(proved.fault, "");
    EXPECT_LT(proved.result.bound, last) << polls;
    last = proved.result.bound;
  }
}

TEST(Prover, AGapIsProved) {
  SolveOptions options;
  options.gap = 0.05;
  const Proved proved = prove(uniform_instance(3, 150, 500, 80, 1000), options);
  EXPECT_EQ(proved.fault, "");
  EXPECT_EQ(proved.result.status, Status::within_gap);
}

TEST(Prover, EvenCyclicSquaresHaveNoTransversalByParityAlone) {
  SolveOptions perfect;
  perfect.problem.perfect = true;
  for (std::uint32_t order = 2; order <= 20; order += 2) {
    const Proved largest = prove(cyclic_latin_square(order));
    EXPECT_EQ(largest.fault, "") << order;
    EXPECT_EQ(largest.result.bound, order - 1);
    EXPECT_LT(largest.counter("proof_steps"), 10U) << order;
    const Proved transversal = prove(cyclic_latin_square(order), perfect);
    EXPECT_EQ(transversal.fault, "") << order;
    EXPECT_EQ(transversal.result.status, Status::infeasible);
  }
}

// A tree over all of them would have a leaf for every way to branch in each.
TEST(Prover, PartsAreProvedApart) {
  const Instance one = cyclic_latin_square(4);
  const Instance six = side_by_side({one, one, one, one, one, one});
  for (const unsigned threads : {1, 2, 8}) {
    const Proved alone = prove(one, proving_options({}, 1, threads));
    ASSERT_TRUE(has_step(alone, "L -1 0 { uns"));
    const Proved together = prove(six, proving_options({}, 1, threads));
    EXPECT_EQ(together.fault, "");
    EXPECT_EQ(together.result.bound, 6 * 3);
    EXPECT_LT(together.counter("proof_steps"), 12 * alone.counter("proof_steps"));
  }
}

TEST(Prover, BlockTreesAreFolded) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    const Instance instance = clustered_instance(seed, 40, 4 + seed % 4, seed % 2 == 0 ? 1 : 50, seed % 5 == 0);
    SolveOptions options = proving_options({}, 0, std::array{1, 2, 8}[seed % 3]);
    options.without = {"plain-matching"};
    const Proved proved = prove(instance, options);
    ASSERT_EQ(proved.fault, "") << "seed " << seed;
    ASSERT_EQ(proved.result.status, Status::optimal) << "seed " << seed;
    EXPECT_LT(proved.counter("proof_steps"), 10 * instance.edge_count()) << "seed " << seed;
  }
}

TEST(Prover, OrdinaryGraphsNeedNoTreeAndNearlyOrdinaryOnesAreProved) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    const bool ordinary = seed % 3 == 0;
    const Weight heaviest = std::array<Weight, 3>{1, 30, 1'000'000'000'000}[seed / 3 % 3];
    const Instance instance = uniform_instance(seed, 151, 260, ordinary ? 100'000'000 : 2000, heaviest);
    const Proved proved = prove(instance, proving_options({}, 0, std::array{1, 2, 8}[seed / 6]));
    ASSERT_EQ(proved.fault, "") << "seed " << seed;
    ASSERT_EQ(proved.result.status, Status::optimal) << "seed " << seed;
    EXPECT_FALSE(ordinary && has_step(proved, "L -1 0 { uns")) << "seed " << seed;
  }
}

TEST(Prover, AStopWithinBlocksOrBlossomsLeavesAProof) {
  for (const Instance& instance : {clustered_instance(1, 8, 6, 20), uniform_instance(1, 151, 260, 2000, 30)}) {
    const Weight optimum = solve(instance).value;
    SolveOptions options;
    for (std::uint64_t polls = 0;; polls += 1 + polls / 8) {
      options.limits.threads = polls % 2 + 1;
      options.limits.polls = polls;
      const Proved proved = prove(instance, options);
      ASSERT_EQ(proved.fault, "") << "polls " << polls;
      ASSERT_EQ(fault_in(instance, proved.result, optimum), "") << "polls " << polls;
      if (proved.result.status == Status::optimal) break;
    }
  }
}

TEST(Prover, TheObjectiveHasTheFilesOwnWeights) {
  const Proved halves = prove(parse_instance("u,v,color,weight\na,b,p,0.50\nb,c,q,1.25\nc,d,r,1\n", "").instance);
  EXPECT_EQ(halves.fault, "");
  EXPECT_TRUE(has_step(halves, "OBJ max\n3 0 1/2 1 5/4 2 1\n"));
  EXPECT_TRUE(has_step(halves, "RTP range 3/2 3/2\n"));
  for (const char* rows : {"", "a,b,p,0\n", "a,b,p,-3\n", "a,b,p,1e-300\nb,c,q,3e-300\n", "a,b,p,1e300\nb,c,q,3e300\n"})
    EXPECT_EQ(prove(parse_instance(std::string("u,v,color,weight\n") + rows, "").instance).fault, "") << rows;
}

TEST(Prover, TheGreatestBudgetsAndSizesAreProved) {
  const Instance instance = signed_instance(1, 12);
  for (const Problem& problem : {Problem{UINT32_MAX, UINT32_MAX}, Problem{.size = UINT32_MAX, .minimize = true},
                                 Problem{.vertex_budget = UINT32_MAX, .perfect = true}}) {
    for (const std::optional<std::uint64_t> polls : {std::optional<std::uint64_t>(), {0}}) {
      SolveOptions options = proving_options(problem, 0, 1);
      options.limits.polls = polls;
      EXPECT_EQ(prove(instance, options).fault, "");
    }
  }
}

TEST(Prover, OneThreadRepeatsItsProof) {
  const Instance instance = uniform_instance(7, 60, 150, 30, 10);
  EXPECT_EQ(prove(instance).text, prove(instance).text);
}

TEST(Prover, AFailureLeavesTheOldFile) {
  const ScratchDirectory scratch;
  SolveOptions options;
  options.proof = scratch.write("p.vipr", "old");
  options.problem.minimize = true;
  EXPECT_THROW(static_cast<void>(solve(small_instance(1), options)), Error);
  EXPECT_EQ(scratch.read("p.vipr"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}), 1);
}

TEST(Prover, WithoutMemoryForAFrameItStillProvesABound) {
  const Instance instance = uniform_instance(1, 6000, 9000, 3000, 9);
  for (const Problem& problem : {Problem{}, Problem{.color_budget = 2, .max_size = true, .minimize = true}}) {
    SolveOptions options;
    options.problem = problem;
    options.limits.memory_bytes = 1;
    const Proved proved = prove(instance, options);
    EXPECT_EQ(proved.fault, "");
    EXPECT_TRUE(proved.result.proof_written && proved.result.stats.out_of_memory);
    EXPECT_LE(proved.counter("proof_steps"), 3U);
  }
}

}  // namespace
}  // namespace rainbow::testing
