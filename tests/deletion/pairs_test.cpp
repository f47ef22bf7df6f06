#include <gtest/gtest.h>

#include "deletion/pairs/annealing.hpp"
#include "deletion/pairs/clique_bound.hpp"
#include "deletion/pairs/clique_partition.hpp"
#include "deletion/pairs/dense_pairs.hpp"
#include "deletion/pairs/pair_graph.hpp"
#include "deletion/pairs/pair_kernel.hpp"
#include "tests/support/set_systems.hpp"

namespace rainbow {
namespace {

// Two vertices of degree three with the same neighbors, which chance alone seldom makes.
SetSystem with_twins(const SetSystem& pairs) {
  const std::uint32_t size = pairs.element_count();
  SetSystem larger(size + 2);
  for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) larger.add(pairs[pair]);
  for (std::uint32_t i = 0; i < 6; ++i) larger.add(std::array{i % 3, size + i / 3});
  return larger;
}

Cover a_smallest_cover(const SetSystem& pairs, const Context& context) {
  CoverRace race(pairs.element_count() + 1, 0, context);
  for (Steps steps = cover_pairs_densely(pairs, race); !steps.ended();) steps.advance(context);
  return race.best().value();
}

TEST(PairKernel, EachRuleAloneAndAllTogetherKeepTheSmallestCover) {
  const Context context;
  const std::array rules = {&PairRules::degree, &PairRules::unconfined, &PairRules::twins, &PairRules::funnels,
                            &PairRules::desks};
  for (std::size_t rule = 0; rule <= rules.size(); ++rule) {
    PairRules chosen;
    for (std::size_t other = 0; other < rules.size() && rule < rules.size(); ++other)
      chosen.*rules[other] = other == rule;
    int applied = 0;
    for (std::uint32_t seed = 0; seed < 1500; ++seed) {
      SetSystem pairs = testing::random_system(seed, 8 + seed % 9, 14 + seed % 23, 2);
      if (seed % 10 == 0) pairs = with_twins(pairs);
      const CoverKernel kernel = reduce_pairs({pairs, 0, nullptr}, {}, chosen, context).value();
      const Cover cover = kernel.postsolve(a_smallest_cover(kernel.sets, context));
      ASSERT_TRUE(testing::is_cover(pairs, cover)) << "rule " << rule << ", seed " << seed;
      ASSERT_EQ(std::ssize(cover), testing::brute_force_cover(pairs)) << "rule " << rule << ", seed " << seed;
      ASSERT_EQ(std::ssize(cover), kernel.cost + testing::brute_force_cover(kernel.sets));
      applied += kernel.cost > 0 ? 1 : 0;
    }
    EXPECT_GT(applied, 10) << "rule " << rule;
  }
}

TEST(PairKernel, LiftsACoverThatIsNotTheSmallest) {
  const Context context;
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    const SetSystem pairs = testing::random_system(seed, 60, 150, 2);
    const CoverKernel kernel = reduce_cover({pairs, 0, nullptr}, {}, true, context).value();
    Cover all_but_one;
    for (std::uint32_t vertex = 1; vertex < kernel.sets.element_count(); ++vertex) all_but_one.push_back(vertex);
    ASSERT_TRUE(testing::is_cover(pairs, kernel.postsolve(all_but_one))) << "seed " << seed;
  }
}

TEST(PairKernel, RefusesToSpareBothEndsOfAPair) {
  SetSystem pairs(2);
  pairs.add(std::array{0U, 1U});
  EXPECT_FALSE(reduce_pairs({pairs, 0, nullptr}, {{}, {0, 1}}, {}, Context()));
}

TEST(Annealing, ReachesASmallestCoverAndClaimsNoSmaller) {
  const Context context;
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    const SetSystem pairs = testing::random_system(seed, 30, 40 + 2 * seed, 2);
    const std::int64_t smallest = testing::brute_force_cover(pairs);
    Annealing annealing(pairs, context);
    Work effort = 20 * millisecond;
    const Cover cover = annealing.find(smallest, effort).value();
    ASSERT_TRUE(testing::is_cover(pairs, cover));
    ASSERT_EQ(std::ssize(cover), smallest);
    effort = 100 * microsecond;
    ASSERT_FALSE(annealing.find(smallest - 1, effort));
  }
}

TEST(CliquePartition, PutsEveryVertexIntoOneClique) {
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    const SetSystem pairs = testing::random_system(seed, 30, 20 + 4 * seed, 2);
    const PairGraph graph(pairs);
    std::vector<int> times(graph.size());
    for (const auto& clique : clique_partition(pairs, Context())) {
      for (const std::uint32_t a : clique) {
        ++times[a];
        for (const std::uint32_t b : clique) ASSERT_TRUE(a == b || graph.adjacent(a, b)) << "seed " << seed;
      }
    }
    ASSERT_EQ(times, std::vector<int>(graph.size(), 1));
  }
}

TEST(CliqueBound, WhatItAccountsForHasNoLargerStableSet) {
  constexpr std::uint32_t size = 26;
  int beyond_cliques = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const SetSystem pairs = testing::random_system(seed, size, 30 + seed % 90, 2);
    std::vector<Bits<1>> neighbors(size);
    for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
      for (const std::uint32_t end : pairs[pair]) neighbors[end].insert(other_end(pairs[pair], end));
    }
    CliqueBound<1> bound(neighbors);
    const auto most = static_cast<std::int32_t>(3 + seed % 9);
    const Bits<1> accounted = Bits<1>::full(size) - bound.excess(Bits<1>::full(size), most);
    SetSystem inside(size);
    for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
      if (accounted.contains(pairs[pair][0]) && accounted.contains(pairs[pair][1])) inside.add(pairs[pair]);
    }
    ASSERT_LE(accounted.count() - testing::brute_force_cover(inside), most) << "seed " << seed;
    Bits<1> rest = Bits<1>::full(size);
    for (std::int32_t clique = 0; clique < most; ++clique) static_cast<void>(bound.take_clique(rest));
    beyond_cliques += accounted.intersects(rest) ? 1 : 0;
  }
  EXPECT_GT(beyond_cliques, 100);
}

}  // namespace
}  // namespace rainbow
