#include <gtest/gtest.h>

#include <algorithm>

#include "core/random.hpp"
#include "rainbow/solve.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/theory/random_tables.hpp"

namespace rainbow {
namespace {

using testing::RowMask;
using testing::SmallTable;

KappaResult kappa_by(const Instance& instance, GraphClass graph_class, KappaMethod method, unsigned threads,
                     bool prune = true) {
  KappaOptions options;
  options.graph_class = graph_class;
  options.method = method;
  options.prune = prune;
  options.limits.threads = threads;
  return kappa(instance, options);
}

bool hits_all(const SmallTable& table, std::span<const ColorId> deleted, const std::vector<RowMask>& obstructions) {
  RowMask mask = 0;
  for (const ColorId color : deleted)
    mask |= 1U << table.colors[table.instance.position(EdgeId{table.instance.color_start()[index(color)]})];
  return std::ranges::all_of(obstructions, [&](RowMask colors) { return (colors & mask) != 0; });
}

// Rows of several things each, in clusters that follow one another and share a color.
Instance chain_of_clusters(std::uint64_t seed, std::uint32_t clusters) {
  Random random(seed);
  std::vector<std::vector<std::string>> cells;
  for (std::uint32_t cluster = 0; cluster < clusters; ++cluster) {
    for (int row = 0; row < 8; ++row) {
      std::string things;
      for (std::uint32_t count = 1 + random.below(4); count > 0; --count)
        things += (things.empty() ? "t" : ";t") + std::to_string(14 * cluster + random.below(14));
      cells.push_back(
          {std::to_string(5 * cluster + random.below(6)), things, "", "", std::to_string(1 + random.below(9))});
    }
  }
  return testing::table_of_cells(testing::shape_of_tables(true, Budget(), 0), cells);
}

TEST(TableKappa, EveryClassAndMethodMatchesBruteForce) {
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const SmallTable table = testing::small_table(seed, 6 + seed % 7);
    for (const GraphClass graph_class : graph_classes()) {
      SCOPED_TRACE(name(graph_class) + std::to_string(seed));
      const std::vector<RowMask> obstructions = testing::obstruction_colors(table, graph_class);
      const std::uint32_t expected = testing::fewest_colors_that_hit(obstructions);
      ASSERT_EQ(find_obstruction(table.instance, graph_class).has_value(), expected > 0);
      for (const KappaMethod method : {KappaMethod::dp, KappaMethod::hitting_set}) {
        if (method == KappaMethod::dp && graph_class > GraphClass::bipartite) continue;
        for (const unsigned threads : {1, 2, 8}) {
          const KappaResult result =
              kappa_by(table.instance, graph_class, method, threads, threads != 2 || seed % 5 != 0);
          ASSERT_EQ(result.status, Status::optimal);
          ASSERT_EQ(result.deleted.size(), expected);
          ASSERT_TRUE(hits_all(table, result.deleted, obstructions));
        }
      }
    }
  }
}

TEST(TableKappa, ForbiddingAPathGivesTheNamedClass) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const SmallTable table = testing::small_table(seed, 10);
    KappaOptions options;
    options.forbidden = {{4, {0b0010, 0b0101, 0b1010, 0b0100}}};
    ASSERT_EQ(kappa(table.instance, options).deleted.size(),
              testing::fewest_colors_that_hit(testing::obstruction_colors(table, GraphClass::cograph)))
        << seed;
  }
}

TEST(TableKappa, AGraphWrittenAsATableKeepsItsBlocksClassesAndKappa) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Instance graph =
        seed < 20 ? testing::small_instance(seed) : testing::tree_with_chords(seed, 600, seed % 4, 2);
    const Instance table = testing::as_table(graph);
    const Structure expected = inspect(graph);
    const Structure found = inspect(table);
    ASSERT_EQ(std::tie(found.blocks, found.largest_block, found.articulation_colors, found.components),
              std::tie(expected.blocks, expected.largest_block, expected.articulation_colors, expected.components));
    for (const GraphClass graph_class : graph_classes())
      ASSERT_EQ(find_obstruction(table, graph_class).has_value(), find_obstruction(graph, graph_class).has_value())
          << name(graph_class);
    for (const KappaMethod method : {KappaMethod::dp, KappaMethod::hitting_set})
      ASSERT_EQ(kappa_by(table, GraphClass::chordal, method, 2).deleted.size(), kappa(graph).deleted.size());
  }
}

TEST(TableKappa, BothMethodsAgreeOnManyBlocks) {
  const Instance table = chain_of_clusters(1, 70);
  ASSERT_GT(inspect(table).articulation_colors, 10);
  for (const GraphClass graph_class : {GraphClass::chordal, GraphClass::perfect, GraphClass::bipartite}) {
    const KappaResult by_blocks = kappa_by(table, graph_class, KappaMethod::dp, 8);
    const KappaResult by_hitting = kappa_by(table, graph_class, KappaMethod::hitting_set, 2);
    EXPECT_EQ(by_blocks.deleted.size(), by_hitting.deleted.size()) << name(graph_class);
    EXPECT_TRUE(testing::is_sufficient(table, graph_class, by_blocks.deleted));
    EXPECT_TRUE(testing::is_sufficient(table, graph_class, by_hitting.deleted));
  }
}

TEST(TableClasses, LargeTablesGetTheVerifiersAnswer) {
  const Instance table = chain_of_clusters(2, 400);
  for (const GraphClass graph_class : graph_classes()) {
    SCOPED_TRACE(name(graph_class));
    std::vector<ColorId> deleted;
    for (std::uint32_t color = 0; color < table.color_count(); ++color) {
      if (color % 2 == 0) deleted.push_back(ColorId{color});
    }
    for (int round = 0; round < 12; ++round) {
      const auto obstruction = find_obstruction(table, graph_class, deleted);
      ASSERT_EQ(testing::is_sufficient(table, graph_class, deleted), !obstruction);
      if (!obstruction) break;
      deleted.push_back(table.edge(obstruction->edges[0]).color);
    }
  }
}

TEST(TableVerify, AcceptsExactlyTheSetsThatHitEveryObstruction) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const SmallTable table = testing::small_table(seed, 11);
    Random random(seed);
    for (const GraphClass graph_class : graph_classes()) {
      const std::vector<RowMask> obstructions = testing::obstruction_colors(table, graph_class);
      for (std::uint32_t share = 0; share < 7; ++share) {
        std::vector<ColorId> deleted;
        for (std::uint32_t color = 0; color < table.instance.color_count(); ++color) {
          if (random.below(10) < share) deleted.push_back(ColorId{color});
        }
        ASSERT_EQ(testing::is_sufficient(table.instance, graph_class, deleted), hits_all(table, deleted, obstructions))
            << name(graph_class) << seed;
      }
    }
  }
}

TEST(TableBranch, EveryClassMatchesBruteForce) {
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const SmallTable table = testing::small_table(seed, 8 + seed % 7);
    const Weight expected = testing::heaviest_choice(table);
    for (const GraphClass graph_class : graph_classes()) {
      for (const unsigned threads : {1, 2, 8}) {
        SCOPED_TRACE(name(graph_class) + std::to_string(seed));
        SolveOptions options;
        options.method = SolveMethod::branch;
        options.graph_class = graph_class;
        options.limits.threads = threads;
        options.prune = threads != 1 || seed % 2 == 0;
        if (threads == 2) options.without = {"reductions"};
        const SolveResult result = solve(table.instance, options);
        ASSERT_EQ(result.status, Status::optimal);
        ASSERT_EQ(result.value, expected);
        RowMask blocked = 0;
        Weight total = 0;
        for (const EdgeId edge : result.matching) {
          const std::uint32_t row = table.instance.position(edge);
          ASSERT_EQ(blocked >> row & 1U, 0);
          blocked |= table.conflicts[row] | 1U << row;
          total += table.weights[row];
        }
        ASSERT_EQ(total, expected);
      }
    }
  }
}

TEST(TableKappa, ALimitOtherThanOneIsRefusedButStillHasBlocks) {
  const Instance table = testing::table_of_cells(testing::shape_of_tables(true, Budget{0, 2}, 0),
                                                 {{"a", "x", "", "", "1"}, {"b", "x", "", "", "1"}});
  EXPECT_THROW(static_cast<void>(kappa(table)), Error);
  EXPECT_THROW(static_cast<void>(find_obstruction(table, GraphClass::chordal)), Error);
  EXPECT_THROW(static_cast<void>(testing::is_sufficient(table, GraphClass::chordal, {})), Error);
  const Survey found = survey(table);
  EXPECT_EQ(found.structure.value_or(Structure()).largest_block, 2);
  EXPECT_TRUE(found.obstructions.empty());
}

}  // namespace
}  // namespace rainbow
