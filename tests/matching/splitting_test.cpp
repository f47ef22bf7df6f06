// The methods that turn one search into several: regions, lexicographic weights, and folding large blocks.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "lp/descent.hpp"
#include "matching/blocks/folder.hpp"
#include "matching/search/regions.hpp"
#include "matching/search/search.hpp"
#include "matching/weights/lexicographic.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/packings.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// The first few seeds also get a stop at every poll.
void expect_brute_force(std::uint64_t seed, const Packing& packing, const testing::Method& method) {
  const auto check = seed < 10 ? testing::fault_at_stops : testing::fault_in_steps;
  EXPECT_EQ(check(packing, testing::brute_force_optimum(packing), method), "") << seed;
}

TEST(Regions, MatchBruteForceFromTheLpAndFromAnyGuess) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Packing packing =
        testing::packing_for(seed % 4 < 2 ? testing::small_instance(seed) : testing::band_instance(seed, 9, 5, 3, 30));
    if (packing.size() == 0) continue;
    const Context unlimited;
    const LpModel model(packing, {}, unlimited);
    LpPoint point = LpPoint::origin(model);
    Descent descent(model, unlimited);
    descent.load(point);
    descent.improve();
    descent.store(point, 0);
    std::vector<double> duals = descent.duals();
    std::vector<double> values = point.values(packing);
    if (Random random(seed); seed % 2 == 1) {
      for (double& dual : std::span(duals).subspan(1)) dual *= 3 * random.unit();
      for (double& value : values) value = random.below(8) == 0 ? random.unit() : random.below(2);
    }
    expect_brute_force(seed, packing, [&](const Context& context, Outcome& best) {
      return solve_by_regions(packing, duals, values, 1, {}, context, best);
    });
  }
}

TEST(Regions, ProveALongBandThatOneTreeWouldNot) {
  const Instance instance = testing::band_instance(1, 4000, 12, 4, 1000);
  SolveOptions options;
  options.method = SolveMethod::search;
  options.without = {"tables"};
  options.limits.threads = 1;
  options.limits.polls = 1'000'000;
  const SolveResult result = solve(instance, options);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(testing::fault_in(instance, result, solve(instance).value), "");
  EXPECT_GT(result.stats.counters.at("regions"), 10);
}

TEST(Lexicographic, AreSeenInAConstantOrItsMultiplesAndNotInEvenWeights) {
  const Instance instance = testing::uniform_instance(1, 30, 200, 20, 9);
  Packing packing = testing::packing_for(testing::reweighed(instance, 1, 10'000));
  EXPECT_EQ(as_lexicographic(packing).value().unit, 10'001);
  EXPECT_EQ(as_lexicographic(packing).value().spread, 8);
  for (std::uint32_t item = 0; item < packing.size(); ++item)
    packing.items[item].weight += (Weight{item % 4} - 1) * 10'000;
  EXPECT_EQ(as_lexicographic(packing).value().unit, 10'000);
  EXPECT_FALSE(as_lexicographic(testing::packing_for(testing::uniform_instance(1, 30, 200, 20, 100'000))));
}

TEST(Lexicographic, MatchBruteForce) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Packing packing = testing::packing_for(testing::uniform_instance(seed, 12, 18, 8, 50));
    const Weight unit = seed % 2 == 0 ? 5000 : Weight{1} << 50;
    Random random(seed);
    for (Item& item : packing.items) item.weight += unit * (seed % 3 == 0 ? random.below(3) : 1);
    expect_brute_force(seed, packing, [&](const Context& context, Outcome& best) {
      return solve_lexicographically(packing, {unit, 50}, {}, context, best);
    });
  }
}

// Large blocks get a step at a time. Whatever is folded, the remainder must give the optimum, even when it is unfolded
// after more has been.
TEST(Folding, TheRemainderAfterAnyPassGivesTheOptimum) {
  std::size_t passes = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = testing::side_by_side(
        {testing::uniform_instance(seed, 6, 9, 3, 20), testing::clustered_instance(seed, 2, 3, 20)}, seed % 30, 25);
    const Weight optimum = testing::brute_force_optimum(instance);
    Limits limits;
    limits.threads = std::array{1, 2, 8}[seed % 3];
    const Context context(limits);
    const Techniques techniques{.bitset = false};
    const BlockTree tree(instance, context);
    Folding folding(instance, tree, context);
    Folder folder(folding, techniques, context);
    std::vector<std::pair<Choices, ItemList>> solved;
    do {
      folder.pass(1);
      Search search(folding.remainder(context), techniques, context);
      EXPECT_EQ(folding.total() + search.optimum(), optimum);
      EXPECT_GE(folding.simple_bound(), optimum);
      solved.emplace_back(folding.choices(), search.chosen_origins());
    } while (!folder.ended());
    passes += solved.size();
    for (const auto& [choices, edges] : solved) {
      const Packing chosen = packing_of(instance, folding.unfold(choices, edges));
      EXPECT_EQ(testing::fault_in(chosen, {optimum, optimum, all_items(chosen)}, optimum), "");
    }
  }
  EXPECT_GT(passes, 120);
}

TEST(Folding, ManyPrivateEdgesCostOneSearch) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    InstanceBuilder builder;
    for (int i = 0; i < 54; ++i) {
      const std::string league = std::to_string(i % 3) + ".";
      const std::string u = league + std::to_string(random.below(6));
      const std::string v = league + std::to_string(random.below(i < 21 ? 6 : 9));
      builder.add_edge(u, v, i < 21 ? league + std::to_string(random.below(2)) : "shared", 1 + random.below(30));
    }
    const Instance instance = builder.build();
    for (const unsigned threads : {1, 2, 8}) {
      SolveOptions options;
      options.without = {"bitset"};
      options.limits.threads = threads;
      const SolveResult result = solve(instance, options);
      EXPECT_EQ(result.status, Status::optimal);
      EXPECT_EQ(testing::fault_in(instance, result, testing::brute_force_optimum(instance)), "") << seed;
    }
  }
}

}  // namespace
}  // namespace rainbow
