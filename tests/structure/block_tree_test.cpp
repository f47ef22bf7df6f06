#include "structure/block_tree.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <set>

#include "core/disjoint_sets.hpp"
#include "rainbow/structure.hpp"
#include "structure/tree_schedule.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// The components of the color-intersection graph without one color.
DisjointSets colors_joined_without(const Instance& instance, std::uint32_t missing) {
  DisjointSets sets(instance.color_count());
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex) {
    for (const Incidence& a : instance.incidences(VertexId{vertex})) {
      for (const Incidence& b : instance.incidences(VertexId{vertex})) {
        if (index(a.color) != missing && index(b.color) != missing) sets.join(index(a.color), index(b.color));
      }
    }
  }
  return sets;
}

TEST(BlockTree, PutsTwoColorsInOneBlockExactlyWhenNoThirdSeparatesThem) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Instance instance = seed % 2 == 0 ? testing::uniform_instance(seed, 40, 24, 16)
                                            : testing::clustered_instance(seed, 7, 3, 1, seed % 4 == 1);
    const BlockTree tree(instance, Context());
    std::set<std::pair<std::uint32_t, std::uint32_t>> together;
    std::multiset<ColorId> owned;
    for (std::uint32_t block = 0; block < tree.size(); ++block) {
      std::vector<ColorId> colors(tree.own_colors(block).begin(), tree.own_colors(block).end());
      std::uint32_t edges = 0;
      for (const ColorId color : colors)
        edges += instance.color_start()[index(color) + 1] - instance.color_start()[index(color)];
      ASSERT_EQ(tree.edge_count(block), edges);
      owned.insert(colors.begin(), colors.end());
      if (tree.parent(block) != none) {
        ASSERT_EQ(std::ranges::count(tree.own_colors(tree.parent(block)), tree.parent_color(block)), 1);
        colors.push_back(tree.parent_color(block));
      }
      for (const ColorId a : colors) {
        for (const ColorId b : colors) together.emplace(index(a), index(b));
      }
    }
    std::vector<DisjointSets> without;
    for (std::uint32_t color = 0; color <= instance.color_count(); ++color)
      without.push_back(colors_joined_without(instance, color));
    for (std::uint32_t a = 0; a < instance.color_count(); ++a) {
      ASSERT_EQ(owned.count(ColorId{a}), 1);
      for (std::uint32_t b = 0; b < a; ++b) {
        bool inseparable = true;
        for (std::uint32_t c = 0; c < without.size(); ++c)
          inseparable &= c == a || c == b || without[c].find(a) == without[c].find(b);
        ASSERT_EQ(together.contains({a, b}), inseparable) << "seed " << seed;
      }
    }
  }
}

TEST(BlockTree, CountsAColorThatMeetsNoOtherAsABlock) {
  const Structure structure =
      inspect(testing::instance_of({{"1", "2", "a"}, {"2", "3", "b"}, {"3", "4", "c"}, {"8", "9", "d"}}));
  EXPECT_EQ(structure.blocks, 3);
  EXPECT_EQ(structure.largest_block, 2);
  EXPECT_EQ(structure.articulation_colors, 1);
  EXPECT_EQ(structure.components, 2);
}

TEST(BlockTree, IsTheSameWhenAWideSearchRunsOnManyThreads) {
  for (const Instance& instance :
       {testing::clustered_instance(1, 20'000, 4), testing::uniform_instance(1, 200'000, 100'000, 60'000)}) {
    const auto figures = [&](unsigned threads) {
      Limits limits;
      limits.threads = threads;
      const Structure structure = inspect(instance, limits);
      return std::array{structure.blocks, structure.largest_block, structure.articulation_colors, structure.components};
    };
    EXPECT_EQ(figures(2), figures(1));
    EXPECT_EQ(figures(8), figures(1));
  }
}

TEST(TreeSchedule, RunsEveryBlockOnceAndAfterItsChildren) {
  for (const bool path : {false, true}) {
    const Instance instance = testing::clustered_instance(1, 3000, 4, 1, path);
    for (const unsigned threads : {1, 2, 8}) {
      Limits limits;
      limits.threads = threads;
      const Context context(limits);
      const BlockTree tree(instance, context);
      std::vector<std::atomic<int>> runs(tree.size());
      std::atomic<int> late = 0;
      run_bottom_up(tree, context, [&](std::span<const std::uint32_t> blocks) {
        for (const std::uint32_t block : blocks) {
          if (tree.parent(block) != none && runs[tree.parent(block)] > 0) ++late;
          ++runs[block];
        }
      });
      EXPECT_EQ(late, 0);
      EXPECT_EQ(std::count(runs.begin(), runs.end(), 1), tree.size());
    }
  }
}

TEST(BlockTree, RootsEveryComponentAtItsDominantBlock) {
  const Instance tailed =
      testing::side_by_side({testing::uniform_instance(1, 40, 200, 30), testing::clustered_instance(1, 9, 3)}, 2);
  const Instance instance = testing::side_by_side({tailed, tailed, tailed});
  const BlockTree tree(instance, Context());
  int dominant = 0;
  for (std::uint32_t block = 0; block < tree.size(); ++block) {
    if (tree.edge_count(block) < 150) continue;
    ++dominant;
    EXPECT_EQ(tree.parent(block), none);
  }
  EXPECT_EQ(dominant, 3);
}

}  // namespace
}  // namespace rainbow
