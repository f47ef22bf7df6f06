#include <gtest/gtest.h>

#include "rainbow/io.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

KappaOptions kappa_options(GraphClass graph_class, KappaMethod method, unsigned threads = 1) {
  KappaOptions options;
  options.graph_class = graph_class;
  options.method = method;
  options.limits.threads = threads;
  return options;
}

void expect_kappa(const Instance& instance, const KappaOptions& options, std::uint32_t expected) {
  const KappaResult result = kappa(instance, options);
  ASSERT_EQ(result.status, Status::optimal);
  ASSERT_EQ(testing::fault_in(instance, options.graph_class, result, expected), "");
}

bool is_block_local(GraphClass graph_class) { return graph_class <= GraphClass::bipartite; }

TEST(HittingSet, EveryClassAndMethodMatchesBruteForce) {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Instance instance = testing::small_instance(seed);
    for (const GraphClass graph_class : graph_classes()) {
      SCOPED_TRACE(name(graph_class) + std::to_string(seed));
      const std::uint32_t expected = testing::brute_force_kappa(instance, graph_class);
      for (const unsigned threads : {1, 2, 8}) {
        for (const bool prune : {true, false}) {
          KappaOptions options = kappa_options(graph_class, KappaMethod::hitting_set, threads);
          options.prune = prune;
          if (prune || threads < 8 || seed % 8 == 0) expect_kappa(instance, options, expected);
          options.method = KappaMethod::dp;
          if (is_block_local(graph_class)) expect_kappa(instance, options, expected);
        }
      }
      KappaOptions options = kappa_options(graph_class, KappaMethod::hitting_set);
      options.without = kappa_techniques();
      options.without.erase(options.without.begin() + static_cast<std::ptrdiff_t>(seed % options.without.size()));
      expect_kappa(instance, options, expected);
    }
  }
}

TEST(HittingSet, AtMostSaysYesFromKappaOn) {
  for (std::uint64_t seed = 0; seed < 70; ++seed) {
    const Instance instance = testing::small_instance(seed);
    const GraphClass graph_class = graph_classes()[seed % graph_classes().size()];
    const std::uint32_t expected = testing::brute_force_kappa(instance, graph_class);
    for (std::uint32_t most = 0; most <= expected + 1; ++most) {
      for (const auto method : {KappaMethod::automatic, KappaMethod::hitting_set}) {
        KappaOptions options = kappa_options(graph_class, method);
        options.at_most = most;
        options.prune = seed % 3 != 0;
        const KappaResult result = kappa(instance, options);
        ASSERT_EQ(result.status, most >= expected ? Status::yes : Status::no) << "seed " << seed;
        ASSERT_EQ(testing::fault_in(instance, graph_class, result, expected), "");
      }
    }
  }
}

TEST(HittingSet, ServesTheLargeBlocksOfTheDp) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Instance instance = testing::clustered_instance(seed, 2, 23);
    const auto expected = static_cast<std::uint32_t>(
        kappa(instance, kappa_options(GraphClass::chordal, KappaMethod::hitting_set)).deleted.size());
    for (const unsigned threads : {1, 2, 8})
      expect_kappa(instance, kappa_options(GraphClass::chordal, KappaMethod::dp, threads), expected);
  }
}

TEST(HittingSet, AgreesWithTheDpBeyondOneBitsetView) {
  const Instance instance = testing::clustered_instance(3, 60, 5);
  for (const GraphClass graph_class : {GraphClass::chordal, GraphClass::perfect, GraphClass::bipartite}) {
    const auto expected =
        static_cast<std::uint32_t>(kappa(instance, kappa_options(graph_class, KappaMethod::dp)).deleted.size());
    for (const unsigned threads : {1, 2, 8})
      expect_kappa(instance, kappa_options(graph_class, KappaMethod::hitting_set, threads), expected);
  }
}

TEST(HittingSet, SplitAndThresholdDoNotAddUpOverComponents) {
  // Each component of the conflict graph is one edge, which is in both classes; together they are 2K2.
  const Instance instance = testing::instance_of({{"1", "2", "a"}, {"3", "4", "a"}, {"5", "6", "b"}, {"7", "8", "b"}});
  expect_kappa(instance, kappa_options(GraphClass::split, KappaMethod::automatic), 1);
  expect_kappa(instance, kappa_options(GraphClass::threshold, KappaMethod::automatic), 1);
  expect_kappa(instance, kappa_options(GraphClass::cluster, KappaMethod::automatic), 0);
}

TEST(HittingSet, TheDpRefusesClassesThatAreNotLocal) {
  for (const GraphClass graph_class : graph_classes()) {
    if (is_block_local(graph_class)) continue;
    EXPECT_THROW(static_cast<void>(kappa({}, kappa_options(graph_class, KappaMethod::dp))), Error);
  }
}

TEST(HittingSet, ForbiddenGraphsGiveTheNamedClasses) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Instance instance = testing::small_instance(seed);
    for (const auto& [graph_class, graphs] :
         {std::pair(GraphClass::cograph, "Ch"), std::pair(GraphClass::split, "C`\nCl\nDhc")}) {
      KappaOptions options = kappa_options(graph_class, KappaMethod::automatic);
      options.forbidden = parse_graph6(graphs, "graphs");
      expect_kappa(instance, options, testing::brute_force_kappa(instance, graph_class));
    }
  }
}

}  // namespace
}  // namespace rainbow
