// The methods that turn one search into several: regions, and folding large blocks.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "matching/blocks/folder.hpp"
#include "search/search.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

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
      const Model chosen = model_of(packing_of(instance, folding.unfold(choices, edges)));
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
