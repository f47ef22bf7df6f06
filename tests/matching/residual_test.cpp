// Branching over deleted colors, with the residual solver of each class.
#include <gtest/gtest.h>

#include <random>

#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

std::string residual_label(const char* prefix, std::uint64_t number) { return prefix + std::to_string(number); }

SolveOptions branching_into(GraphClass graph_class, std::optional<std::vector<ColorId>> deleted) {
  SolveOptions options;
  options.method = SolveMethod::branch;
  options.graph_class = graph_class;
  options.deleted = std::move(deleted);
  options.limits.threads = 1;
  return options;
}

std::vector<ColorId> minimal_sufficient_set(const Instance& instance, GraphClass graph_class) {
  std::vector<ColorId> deleted;
  for (std::uint32_t color = 0; color < instance.color_count(); ++color) deleted.push_back(ColorId{color});
  for (std::uint32_t color = 0; color < instance.color_count(); ++color) {
    std::erase(deleted, ColorId{color});
    if (!testing::is_sufficient(instance, graph_class, deleted)) deleted.push_back(ColorId{color});
  }
  return deleted;
}

void expect_every_variant_finds(const Instance& instance, SolveOptions options, Weight optimum) {
  for (const unsigned threads : {1, 2, 8}) {
    for (const int variant : {0, 1, 2}) {
      options.limits.threads = threads;
      options.prune = variant != 0;
      options.without.assign(variant == 1 ? 1 : 0, "reductions");
      const SolveResult result = solve(instance, options);
      ASSERT_EQ(result.status, Status::optimal) << "variant " << variant;
      ASSERT_EQ(testing::fault_in(instance, result, optimum), "") << "variant " << variant;
    }
  }
}

TEST(Residual, EveryClassMatchesBruteForceWithGivenAndFoundSets) {
  ASSERT_EQ(graph_classes().size(), 7U);
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const Instance instance =
        seed % 3 == 0 ? testing::small_instance(seed) : testing::uniform_instance(seed, 4 + seed % 7, 12, 9, 20);
    const Weight optimum = testing::brute_force_optimum(instance);
    for (const GraphClass graph_class : graph_classes()) {
      SCOPED_TRACE(residual_label(name(graph_class), seed));
      expect_every_variant_finds(instance, branching_into(graph_class, std::nullopt), optimum);
      expect_every_variant_finds(instance, branching_into(graph_class, minimal_sufficient_set(instance, graph_class)),
                                 optimum);
    }
  }
}

// Chordal parts never reach these three solvers, so here the rest has holes.
TEST(Residual, PartsWithHolesMatchBruteForce) {
  for (const GraphClass graph_class : {GraphClass::bipartite, GraphClass::cograph, GraphClass::perfect}) {
    int with_holes = 0;
    for (std::uint64_t seed = 0; seed < 20'000 && with_holes < 60; ++seed) {
      const Instance instance = testing::uniform_instance(seed, 4 + seed % 9, 13, 11, 30);
      const std::vector<ColorId> deleted = minimal_sufficient_set(instance, graph_class);
      if (testing::is_sufficient(instance, GraphClass::chordal, deleted)) continue;
      ++with_holes;
      SCOPED_TRACE(residual_label(name(graph_class), seed));
      expect_every_variant_finds(instance, branching_into(graph_class, deleted),
                                 testing::brute_force_optimum(instance));
    }
    EXPECT_EQ(with_holes, 60) << name(graph_class);
  }
}

TEST(Residual, TheMinimumCutAgreesWithTheSearchOnCubicGraphs) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    std::mt19937_64 random(seed);
    InstanceBuilder builder;
    constexpr std::uint64_t half = 41;
    for (std::uint64_t i = 0; i < 2 * half; ++i) {
      const std::uint64_t color = i % 2 == 0 ? i / 2 : (i / 2 * (seed + 2) + 5) % half;
      builder.add_edge(residual_label("v", i), residual_label("v", (i + 1) % (2 * half)), residual_label("c", color),
                       static_cast<Weight>(1 + random() % 100));
    }
    const Instance instance = builder.build();
    expect_every_variant_finds(instance, branching_into(GraphClass::bipartite, std::vector<ColorId>()),
                               solve(instance).value);
  }
}

TEST(Residual, ACotreeOfHugeCliquesIsBuiltWithoutListingNeighbors) {
  InstanceBuilder builder;
  for (std::uint64_t i = 0; i < 200'000; ++i)
    builder.add_edge(residual_label("v", i % 4), residual_label("v", (i + 1) % 4), residual_label("c", i),
                     static_cast<Weight>(i + 1));
  SolveOptions options = branching_into(GraphClass::cograph, std::vector<ColorId>());
  options.prune = false;
  const SolveResult result = solve(builder.build(), options);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.value, 200'000 + 199'998);
}

TEST(Residual, AStoppedRunKeepsATrueBound) {
  const Instance instance = testing::uniform_instance(4, 10, 22, 14, 30);
  const Weight optimum = testing::brute_force_optimum(instance);
  for (const GraphClass graph_class : graph_classes()) {
    SolveOptions options = branching_into(graph_class, minimal_sufficient_set(instance, graph_class));
    options.without = {"reductions"};
    for (std::uint64_t polls = 1; polls < 150; ++polls) {
      options.limits.polls = polls;
      ASSERT_EQ(testing::fault_in(instance, solve(instance, options), optimum), "") << name(graph_class) << polls;
    }
  }
}

}  // namespace
}  // namespace rainbow
