#include <gtest/gtest.h>

#include "core/random.hpp"
#include "rainbow/bound.hpp"
#include "rainbow/export.hpp"
#include "rainbow/solve.hpp"
#include "tests/support/problems.hpp"
#include "tests/theory/random_tables.hpp"

namespace rainbow {
namespace {

using testing::SmallTable;

BoundResult bound_of(const Instance& instance, RelaxationKind kind, unsigned level, unsigned threads = 1) {
  BoundOptions options;
  options.relaxation = kind;
  options.level = level;
  options.limits.threads = threads;
  return bound(instance, options);
}

BoundResult lp_of(const Instance& instance, const Problem& problem) {
  BoundOptions options;
  options.problem = problem;
  return bound(instance, options);
}

std::string lp_file_of(const Instance& instance, const Problem& problem) {
  std::string text;
  write_problem_lp(instance, problem, [&](std::string_view piece) { text += piece; });
  return text;
}

// Every two of three rows share a thing.
Instance triangle_under(Budget budget) {
  return testing::table_of_cells(testing::shape_of_tables(false, budget, 0),
                                 {{"", "x;y", "", "", "2"}, {"", "y;z", "", "", "2"}, {"", "z;x", "", "", "2"}});
}

// Only tables on which the clique inequalities fall short can tell the levels apart.
TEST(TableRank, LevelKappaPlusOneStaysExact) {
  std::array<int, 3> telling{};  // set packings, intervals, and both
  for (std::uint64_t seed = 0; seed < 3000 && std::ranges::min(telling) < 6; ++seed) {
    if (telling[seed % 3] >= 6) continue;
    SCOPED_TRACE(seed);
    const SmallTable table = testing::small_table(seed, 11);
    const auto optimum = static_cast<double>(testing::heaviest_choice(table));
    const BoundResult cliques = bound_of(table.instance, RelaxationKind::clique, 1);
    ASSERT_GE(cliques.bound, optimum);
    ASSERT_LE(cliques.value, bound_of(table.instance, RelaxationKind::lp, 1).value + 1e-6);
    if (cliques.value < optimum + 0.01) continue;
    const std::uint32_t k = testing::fewest_colors_that_hit(testing::obstruction_colors(table, GraphClass::perfect));
    ASSERT_GE(k, 1);
    const unsigned threads = std::array{1U, 2U, 8U}[telling[seed % 3]++ % 3];
    for (const auto& [kind, level] :
         {std::pair(RelaxationKind::lasserre, k + 1), std::pair(RelaxationKind::lasserre, k),
          std::pair(RelaxationKind::theta, k + 1)}) {
      const BoundResult result = bound_of(table.instance, kind, level, threads);
      ASSERT_NEAR(result.value, optimum, 1e-3) << name(kind) << level;
      ASSERT_GE(result.bound, optimum);
    }
    const RankResult ranked = rank(table.instance);
    ASSERT_EQ(ranked.perfect_kappa, k);
    ASSERT_TRUE(ranked.own_weights.met);
    ASSERT_GE(ranked.own_weights.level, 1);
    ASSERT_LE(ranked.own_weights.level, k);
  }
  EXPECT_EQ(telling, (std::array{6, 6, 6}));
}

TEST(RangedLp, BoundsEveryProblemOnAGraph) {
  for (std::uint64_t seed = 0; seed < 4 * testing::problem_mixes; ++seed) {
    SCOPED_TRACE(seed);
    const Instance graph = testing::signed_instance(seed, 9);
    const Problem problem = testing::random_problem(graph, seed);
    if (problem.max_size && !problem.perfect) {
      ASSERT_THROW(static_cast<void>(lp_of(graph, problem)), Error);
      continue;
    }
    const BoundResult result = lp_of(graph, problem);
    const std::optional<Weight> optimum = testing::brute_force_answer(graph, problem);
    if (!optimum) continue;
    ASSERT_EQ(result.status, Status::optimal);
    const long double sign = problem.minimize ? -1 : 1;
    ASSERT_GE(sign * result.bound, sign * *optimum);
  }
}

// The matrix of intervals is totally unimodular, also with fixed rows.
TEST(RangedLp, IsExactOnIntervalsAndProvesThemInfeasible) {
  constexpr std::uint32_t rows = 9;
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::uint32_t most = 1 + random.below(3);
    std::vector<std::array<int, 3>> stays;  // start, end, weight
    std::vector<std::vector<std::string>> cells;
    for (std::uint32_t row = 0; row < rows; ++row) {
      const int start = static_cast<int>(random.below(8));
      stays.push_back({start, start + 1 + static_cast<int>(random.below(5)), static_cast<int>(random.below(15)) - 5});
      cells.push_back(
          {"", "", std::to_string(start), std::to_string(stays.back()[1]), std::to_string(stays.back()[2])});
    }
    Problem problem;
    problem.fixed = {{EdgeId{0}, true}, {EdgeId{1}, seed % 3 == 0}, {EdgeId{2}, seed % 4 == 0}};
    problem.minimize = seed % 2 == 1;
    std::optional<int> best;
    for (std::uint32_t chosen = 0; chosen < 1U << rows; ++chosen) {
      std::array<std::uint32_t, 13> under_way{};
      int total = 0;
      for (std::uint32_t row = 0; row < rows; ++row) {
        if ((chosen >> row & 1U) == 0) continue;
        total += stays[row][2];
        for (int time = stays[row][0]; time < stays[row][1]; ++time) ++under_way[time];
      }
      const auto holds = [&](const auto& pin) { return ((chosen >> index(pin.first) & 1U) != 0) == pin.second; };
      if (std::ranges::max(under_way) > most || !std::ranges::all_of(problem.fixed, holds)) continue;
      if (!best || (problem.minimize ? total < *best : total > *best)) best = total;
    }
    const BoundResult result =
        lp_of(testing::table_of_cells(testing::shape_of_tables(false, {}, most), cells), problem);
    ASSERT_EQ(result.status, best ? Status::optimal : Status::infeasible);
    infeasible += best ? 0 : 1;
    if (!best) continue;
    ASSERT_NEAR(result.value, *best, 1e-6);
    ASSERT_NEAR(result.bound, *best, 1e-6);
    ASSERT_TRUE(problem.minimize ? result.bound <= *best : result.bound >= *best);
  }
  EXPECT_GT(infeasible, 5);
}

TEST(RangedLp, AHugeCostDoesNotHideTheSmallOnes) {
  Problem problem;
  problem.minimize = true;
  const Instance table =
      testing::table_of_cells(testing::shape_of_tables(false, Budget{1, 1}, 0), {{"", "x", "", "", "1000000000000"},
                                                                                 {"", "x;y", "", "", "9"},
                                                                                 {"", "x", "", "", "3"},
                                                                                 {"", "y", "", "", "4"},
                                                                                 {"", "y", "", "", "5"}});
  const BoundResult result = lp_of(table, problem);
  EXPECT_NEAR(result.value, 7, 1e-6);
  EXPECT_LE(result.bound, 7);
}

TEST(RangedLp, HasHalvesWhereNoChoiceMeetsTheLimits) {
  const Instance table = triangle_under({1, 1});
  const BoundResult result = lp_of(table, {});
  EXPECT_NEAR(result.value, 3, 1e-9);
  const GapResult gap = gap_to_optimum(table, result);
  EXPECT_EQ(gap.status, Status::infeasible);
  EXPECT_FALSE(gap.found);
}

TEST(TableBound, OnlyTheLpTakesOtherLimitsOrFixedRows) {
  BoundOptions options;
  options.relaxation = RelaxationKind::clique;
  EXPECT_NEAR(bound(triangle_under({}), options).value, 2, 1e-9);
  EXPECT_THROW(static_cast<void>(bound(triangle_under({0, 2}), options)), Error);
  EXPECT_THROW(static_cast<void>(rank(triangle_under({0, 2}))), Error);
  options.problem.fixed = {{EdgeId{0}, false}};
  EXPECT_THROW(static_cast<void>(bound(triangle_under({}), options)), Error);
}

TEST(TableExport, TheLpFileHasRangesAndFixedRows) {
  Problem problem;
  problem.fixed = {{EdgeId{2}, false}};
  const std::string text = lp_file_of(triangle_under({1, 2}), problem);
  for (const char* line : {": + x1 + x2 <= 2\n", "_min: + x1 + x2 >= 1\n", " fixed3: + x3 = 0\n"})
    EXPECT_NE(text.find(line), std::string::npos) << line << text;

  InstanceBuilder builder;
  builder.add_edge("a", "b", "red");
  Problem on_graph;
  on_graph.vertex_min = 1;
  on_graph.vertex_budget = Budget::unlimited;
  on_graph.color_min = 1;
  EXPECT_NE(lp_file_of(builder.build(), on_graph)
                .find(" vertex1_min: + x1 >= 1\n vertex2_min: + x1 >= 1\n color1: + x1 = 1\n"),
            std::string::npos);
}

TEST(TableExport, TheConflictGraphHasEachConflictOnce) {
  const auto ignore = [](std::string_view /*text*/) {};
  EXPECT_THROW(write_dimacs(triangle_under({0, 2}), ignore), Error);
  EXPECT_THROW(write_metis(triangle_under({0, 2}), ignore), Error);
  for (std::uint64_t seed = 0; seed < 40; seed += 2) {
    const SmallTable table = testing::small_table(seed, 12);
    std::string expected;
    int edges = 0;
    for (std::uint32_t a = 0; a < 12; ++a) {
      for (std::uint32_t b = a + 1; b < 12; ++b) {
        if ((table.conflicts[table.instance.position(EdgeId{a})] >> table.instance.position(EdgeId{b}) & 1U) == 0)
          continue;
        expected += "e " + std::to_string(a + 1) + " " + std::to_string(b + 1) + "\n";
        ++edges;
      }
    }
    std::string text;
    write_dimacs(table.instance, [&](std::string_view piece) { text += piece; });
    ASSERT_TRUE(text.ends_with("p edge 12 " + std::to_string(edges) + "\n" + expected)) << seed << text;
  }
}

}  // namespace
}  // namespace rainbow
