// A stop is forced at the first poll, then at the second, and so on until the solver finishes. Every result must be
// valid.
#include <gtest/gtest.h>

#include "rainbow/bound.hpp"
#include "rainbow/export.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// `run` checks its result, and says whether it got to the end. Returns how many stops there were.
template <class Run>
std::uint64_t stop_at_every_poll(unsigned threads, const Run& run) {
  Limits limits;
  limits.threads = threads;
  for (limits.polls = 0; !run(limits) && !::testing::Test::HasFailure();) ++*limits.polls;
  return *limits.polls;
}

std::uint64_t stop_solve(const Instance& instance, SolveOptions options, unsigned threads) {
  const Weight optimum = solve(instance).value;
  return stop_at_every_poll(threads, [&](const Limits& limits) {
    options.limits = limits;
    const SolveResult result = solve(instance, options);
    EXPECT_EQ(testing::fault_in(instance, result, optimum), "") << name(options.method) << " at poll " << *limits.polls;
    return result.status == Status::optimal;
  });
}

std::uint64_t stop_kappa(const Instance& instance, KappaOptions options, unsigned threads) {
  const auto optimum =
      static_cast<std::uint32_t>(kappa(instance, {.graph_class = options.graph_class, .limits = {}}).deleted.size());
  return stop_at_every_poll(threads, [&](const Limits& limits) {
    options.limits = limits;
    const KappaResult result = kappa(instance, options);
    EXPECT_EQ(testing::fault_in(instance, options.graph_class, result, optimum), "")
        << name(options.graph_class) << " at poll " << *limits.polls;
    return result.status != Status::limit;
  });
}

TEST(Cancellation, TheSearchAndTheBlocksStayValid) {
  for (const unsigned threads : {1, 2, 8}) {
    SolveOptions options;
    EXPECT_GT(stop_solve(testing::clustered_instance(threads, 30, 5, 20), options, threads), 20);
    options.without = {"bitset"};
    EXPECT_GT(stop_solve(testing::clustered_instance(threads, 4, 7, 20), options, threads), 5);
    EXPECT_GT(stop_solve(testing::band_instance(threads, 60, 8, 4, 20), options, threads), 5);
    options.method = SolveMethod::search;
    options.without = {"bitset", "tables"};
    EXPECT_GT(stop_solve(testing::cyclic_latin_square(4), options, threads), 5);
    options.without = {"bitset", "tables", "cuts", "diving", "local-search"};
    EXPECT_GT(stop_solve(testing::uniform_instance(3, 44, 130, 24, 30), options, threads), 3);
    options.without = {"bitset", "tables"};
    EXPECT_GT(stop_solve(testing::uniform_instance(3, 30, 100, 16, 1'000'000), options, threads), 1);
  }
}

TEST(Cancellation, BranchingStaysValidInEveryClass) {
  for (const GraphClass graph_class : graph_classes()) {
    for (const bool prune : {true, false}) {
      SolveOptions options;
      options.graph_class = graph_class;
      options.prune = prune;
      options.without = {"reductions"};
      stop_solve(testing::uniform_instance(2, 9, 14, 5, 9), options, prune ? 1 : 2);
    }
  }
}

TEST(Cancellation, KappaStaysValidInEveryClassAndMethod) {
  for (const GraphClass graph_class : graph_classes()) {
    for (const auto method : {KappaMethod::automatic, KappaMethod::hitting_set}) {
      for (const bool prune : {true, false}) {
        KappaOptions options{.graph_class = graph_class, .method = method, .prune = prune, .limits = {}};
        EXPECT_GT(stop_kappa(testing::clustered_instance(1, 2, 4), options, prune ? 1 : 2), 2);
        options.at_most = 2;
        stop_kappa(testing::clustered_instance(1, 2, 4), options, 1);
      }
    }
  }
}

TEST(Cancellation, KappaStaysValidInEveryClassWhileThePoolGrowsAndIsSearched) {
  for (const GraphClass graph_class : graph_classes()) {
    KappaOptions options{.graph_class = graph_class, .method = KappaMethod::hitting_set, .limits = {}};
    options.without = {"cycle-rank", "local-search"};
    EXPECT_GT(stop_kappa(testing::uniform_instance(1, 16, 36, 22), options, 1), 10);
  }
}

TEST(Cancellation, TheDpStaysValidAroundLargeBlocks) {
  // Two wheels of 24 colors that share one.
  InstanceBuilder builder;
  for (int i = 0; i < 48; ++i) {
    const int base = i / 24 * 24;
    builder.add_edge(std::to_string(i), std::to_string(base + (i + 1) % 24), std::to_string(i % 24 == 0 ? 0 : i));
    if (i % 12 == 1) builder.add_edge(std::to_string(i), std::to_string(base + (i + 7) % 24), std::to_string(i + 3));
  }
  EXPECT_GT(stop_kappa(builder.build(), {}, 1), 5);
}

TEST(Cancellation, BoundsAndRankStayValid) {
  const Instance instance = testing::uniform_instance(5, 5, 7, 5, 3);
  const auto optimum = static_cast<double>(testing::brute_force_optimum(instance));
  for (const auto kind :
       {RelaxationKind::lp, RelaxationKind::clique, RelaxationKind::theta, RelaxationKind::lasserre}) {
    stop_at_every_poll(1, [&](const Limits& limits) {
      const BoundResult result = bound(instance, {kind, 1, false, limits});
      EXPECT_GE(result.value, optimum - 1e-6);
      return result.status == Status::optimal;
    });
  }
  const RankResult whole = rank(instance);
  stop_at_every_poll(1, [&](const Limits& limits) {
    const RankResult result = rank(instance, {.deleted = {}, .limits = limits});
    EXPECT_LE(result.all_weights.level, whole.all_weights.level);
    EXPECT_GE(result.guaranteed_level.value_or(99), whole.guaranteed_level);
    return result.status == Status::optimal;
  });
}

TEST(Cancellation, AMemoryLimitStopsASolverAndSaysSo) {
  const Instance instance = testing::clustered_instance(1, 50, 6);
  SolveOptions options;
  options.limits.memory_bytes = 1;
  const SolveResult result = solve(instance, options);
  EXPECT_EQ(result.status, Status::limit);
  EXPECT_TRUE(result.stats.out_of_memory);
  EXPECT_EQ(testing::fault_in(instance, result, solve(instance).value), "");
}

TEST(Arguments, TheLibraryRefusesWhatMakesNoSense) {
  const Instance instance = testing::small_instance(1);
  const auto refuses = [&](auto change) {
    SolveOptions options;
    change(options);
    EXPECT_THROW(static_cast<void>(solve(instance, options)), Error);
  };
  refuses([](SolveOptions& options) { options.limits.threads = max_threads + 1; });
  refuses([](SolveOptions& options) { options.limits.seconds = -1; });
  refuses([](SolveOptions& options) { options.deleted = {ColorId{999}}; });
  refuses([](SolveOptions& options) { options.graph_class = static_cast<GraphClass>(99); });
  refuses([](SolveOptions& options) { options.method = static_cast<SolveMethod>(99); });
  refuses([](SolveOptions& options) { options.gap = -0.1; });
  refuses([](SolveOptions& options) { options.gap = 2; });
  refuses([](SolveOptions& options) { options.without = {"luck"}; });
  EXPECT_THROW(write_dot(instance, std::array{EdgeId{999}}, {}, [](std::string_view /*text*/) {}), Error);
  EXPECT_THROW(InstanceBuilder().add_edge("a", "", "red"), Error);
}

}  // namespace
}  // namespace rainbow
