// What a run for κ has when it is stopped. Stops are counted in polls, so no test depends on a clock.
#include <gtest/gtest.h>

#include "rainbow/structure.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

KappaResult kappa_after(const Instance& instance, std::optional<std::uint64_t> polls, KappaOptions options = {},
                        unsigned threads = 1) {
  options.limits.threads = threads;
  options.limits.polls = polls;
  return kappa(instance, options);
}

// The stops come further and further apart, since these runs have thousands of polls.
void expect_valid_at_stops(const Instance& instance, const KappaOptions& options, unsigned threads) {
  KappaOptions other{.graph_class = options.graph_class, .method = KappaMethod::hitting_set, .limits = {}};
  other.without = {"cores", "groups", "regrowth", "cycle-rank"};
  const auto expected = static_cast<std::uint32_t>(kappa(instance, other).deleted.size());
  for (std::uint64_t polls = 0;; polls += 1 + polls / 3) {
    const KappaResult result = kappa_after(instance, polls, options, threads);
    ASSERT_EQ(testing::fault_in(instance, options.graph_class, result, expected), "")
        << name(options.graph_class) << " at poll " << polls;
    if (result.status == Status::optimal) return;
  }
}

TEST(Anytime, AChainOfLargeBlocksStaysValidWhileItsDemandsChange) {
  for (const unsigned threads : {1, 2, 8}) {
    for (const GraphClass graph_class : {GraphClass::chordal, GraphClass::bipartite}) {
      expect_valid_at_stops(testing::clustered_instance(threads, 4, 23, 1, true),
                            {.graph_class = graph_class, .limits = {}}, threads);
    }
  }
}

TEST(Anytime, EveryClassStaysValidWhileItsMethodsTakeTurns) {
  for (const GraphClass graph_class : graph_classes()) {
    const unsigned threads = std::array{1U, 2U, 8U}[static_cast<std::size_t>(graph_class) % 3];
    expect_valid_at_stops(testing::uniform_instance(1, 40, 110, 52), {.graph_class = graph_class, .limits = {}},
                          threads);
  }
}

TEST(Anytime, OneThreadRepeatsExactly) {
  const Instance instance = testing::uniform_instance(1, 150, 500, 200);
  const KappaResult first = kappa_after(instance, 60'000);
  const KappaResult second = kappa_after(instance, 60'000);
  EXPECT_EQ(first.status, Status::limit);
  EXPECT_EQ(first.deleted, second.deleted);
  EXPECT_EQ(first.lower_bound, second.lower_bound);
  EXPECT_EQ(first.stats.counters, second.stats.counters);
}

TEST(Anytime, EveryHardPartGetsASetAndABoundAndEasyOnesCostNothing) {
  const Instance hard = testing::uniform_instance(1, 100, 400, 400);
  const Instance easy = testing::tree_with_chords(1, 2000, 0, 0);
  const Instance all = testing::side_by_side({hard, hard, easy, hard});
  for (const auto method : {KappaMethod::dp, KappaMethod::hitting_set}) {
    const KappaResult result = kappa_after(all, 20'000, {.method = method, .limits = {}});
    ASSERT_EQ(result.status, Status::limit);
    // Deleting all of one hard part would be 250 colors, and leaving it without a bound would lose 90.
    EXPECT_LE(result.deleted.size(), 480);
    EXPECT_GE(result.lower_bound, 240);
  }
}

TEST(Anytime, TheFirstSetIsMinimal) {
  const Instance instance = testing::uniform_instance(2, 40, 120, 80);
  for (const GraphClass graph_class : graph_classes()) {
    const KappaOptions options{.graph_class = graph_class, .method = KappaMethod::hitting_set, .limits = {}};
    KappaResult result;
    for (std::uint64_t polls = 0; result.lower_bound == 0; polls += 1 + polls / 8)
      result = kappa_after(instance, polls, options);
    for (std::size_t spared = 0; spared < result.deleted.size(); ++spared) {
      std::vector<ColorId> fewer = result.deleted;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(spared));
      ASSERT_TRUE(find_obstruction(instance, graph_class, fewer)) << name(graph_class);
    }
  }
}

TEST(Anytime, TwoColorsArePerfectWithoutASearch) {
  const Instance instance = testing::uniform_instance(1, 3000, 8000, 2);
  Limits limits;
  limits.polls = 100;
  EXPECT_FALSE(find_obstruction(instance, GraphClass::perfect, {}, limits));
}

}  // namespace
}  // namespace rainbow
