// The structures that threads share, under ThreadSanitizer, which fails the program on a race.
#include <gtest/gtest.h>

#include <set>

#include "bench/sweep/thread_group.hpp"
#include "core/incumbent.hpp"
#include "core/instance_rows.hpp"
#include "deletion/cover/cover_race.hpp"
#include "search/pseudocosts.hpp"
#include "structure/block_search.hpp"

namespace rainbow {
namespace {

constexpr std::uint32_t thread_count = 6;

template <class Body>
void on_threads(const Body& body) {
  ThreadGroup threads;
  for (std::uint32_t thread = 0; thread < thread_count; ++thread) threads.start([&body, thread] { body(thread); });
}

Limits one_thread() {
  Limits limits;
  limits.threads = 1;
  return limits;
}

TEST(Shared, TheIncumbentKeepsTheBestValueWithItsOwnSolution) {
  Incumbent<std::greater<>> best(0);
  on_threads([&](std::uint32_t thread) {
    for (std::uint32_t value = thread; value < 6000; value += thread_count) {
      best.offer(value, {value});
      EXPECT_GE(best.value(), value);
      EXPECT_LE(best.solution().size(), 1);
    }
  });
  EXPECT_EQ(best.solution(), std::vector<std::uint32_t>{5999});
}

TEST(Shared, AContextCountsAndReportsFromAnyThread) {
  int reports = 0;
  Limits limits = one_thread();
  limits.polls = 3000;
  limits.memory_bytes = std::uint64_t{1} << 50;
  limits.on_progress = [&](const Progress& /*progress*/) { ++reports; };
  const Context context(limits);
  on_threads([&](std::uint32_t /*thread*/) {
    while (!context.exhausted()) {
      context.report({});
      context.tally().add(Counter::nodes, 1);
      context.tally().add_seconds("phase", 1);
    }
  });
  EXPECT_EQ(reports, 3000);
  EXPECT_EQ(context.stats().counters.at("nodes"), 3000);
}

TEST(Shared, AnInnerRaceEndsWithTheOuterOne) {
  const Context context(one_thread());
  CoverRace outer(100, 3, context);
  on_threads([&](std::uint32_t thread) {
    CoverRace inner(100, 0, context, &outer);
    CoverMeter meter(inner);
    for (std::uint32_t size = 90; meter.node(1); size -= size > 3 + thread ? 1 : 0) outer.offer(Cover(size));
  });
  EXPECT_EQ(outer.best().value().size(), 3);
}

TEST(Shared, PseudocostsTakeSamplesWithoutALock) {
  Pseudocosts costs(2);
  on_threads([&](std::uint32_t thread) {
    for (std::uint32_t i = 0; i < 1000; ++i) {
      costs.record(i % 2, thread % 2 == 0, 0.5F, 1 + i % 2);
      EXPECT_GE(costs.score(0, 0.5F, costs.prior()), 0);
    }
  });
  EXPECT_GT(costs.score(1, 0.5F, costs.prior()), costs.score(0, 0.5F, costs.prior()));
}

TEST(Shared, RowsAreSealedAndBlocksLookedUpFromAnyThread) {
  RowCollector collector({});
  std::vector<RowBatch> batches(thread_count);
  on_threads([&](std::uint32_t thread) {
    // Each thread makes one long cycle of colors, which is one block.
    RowBuffer rows({});
    for (std::uint32_t i = 0; i < 500; ++i) {
      const std::string own = std::to_string(1000 * thread + i);
      rows.add(own, std::to_string(1000 * thread + (i + 1) % 500), own, unit_weight);
    }
    batches[thread] = collector.seal(rows);
  });
  for (const RowBatch& batch : batches) collector.append(batch);
  const Context context(one_thread());
  const Instance instance = collector.build({}, context).instance;
  BlockSearch search(instance, context);
  on_threads([&](std::uint32_t /*thread*/) {
    std::set<std::uint32_t> leaders;
    for (std::uint32_t color = 0; color < instance.color_count(); ++color)
      leaders.insert(search.leader(search.owner(color)));
    EXPECT_EQ(leaders.size(), thread_count);
  });
}

}  // namespace
}  // namespace rainbow
