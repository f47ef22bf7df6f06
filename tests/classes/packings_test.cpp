// The classes on packings, small and large.
#include <gtest/gtest.h>

#include "classes/large_packing.hpp"
#include "classes/target_class.hpp"
#include "core/random.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

void add_item(Packing& packing, std::uint32_t u, std::uint32_t v, std::uint32_t color) {
  packing.row_end = std::max({packing.row_end, u + 1, v + 1, color + 1});
  packing.items.push_back(Item{{u, v, color}, packing.size(), 1});
}

// Any slot may be empty, and items may repeat.
Packing random_packing(Random& random, std::uint32_t size, std::uint32_t rows_a_slot) {
  Packing packing;
  const std::uint32_t colors = random.below(rows_a_slot + 1);
  const auto end = [&] { return random.below(8) == 0 ? no_row : 1 + colors + random.below(2 * rows_a_slot); };
  for (std::uint32_t i = 0; i < size; ++i) {
    const std::uint32_t u = end();
    const std::uint32_t v = end();
    add_item(packing, u, v == u ? no_row : v, i * (colors + 1) / size);
  }
  return packing;
}

void expect_shape(const TargetClass& target, const Packing& packing, const ItemList& items) {
  if (items.empty()) return;
  const std::string shape = target.shape(subpacking(packing, items, Context()));
  const std::size_t size = items.size();
  const bool matching = shape == "2K2" || shape == "C`";
  const bool path = shape[0] == 'P' || shape == "Ch";
  if (shape.starts_with("odd")) {
    ASSERT_TRUE(size >= 5 && size % 2 == 1);
  } else if (shape != "hole") {
    ASSERT_EQ(size, shape == "triangle" || shape == "P3" ? 3U : (shape == "C5" || shape == "Dhc" ? 5U : 4U)) << shape;
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const bool along = matching ? i / 2 == j / 2 : i - j == 1 || (!path && i - j == size - 1);
      ASSERT_NE(items[i], items[j]);
      ASSERT_EQ(packing[items[i]].meets(packing[items[j]]), along != (shape == "odd antihole")) << shape;
    }
  }
}

// Removes an item of each obstruction until none is left, so the last rounds are near the border of the class.
void expect_agreement(const TargetClass& target, Packing packing, Random& random) {
  const Context context;
  for (;;) {
    const ItemList found = target.find(packing, context);
    const ItemList in_view = with_dense_graph(packing, context, [&](const auto& graph) {
      return target.find_in_view(Subgraph{graph, graph.all()}, context);
    });
    ASSERT_EQ(found.empty(), in_view.empty()) << target.name();
    expect_shape(target, packing, found);
    expect_shape(target, packing, in_view);
    if (found.empty()) return;
    packing.items[found[random.below(found.size())]].rows = {};
  }
}

TEST(Classes, SparseTestsAgreeWithViewsAndGiveTheNamedShapes) {
  const auto forbidding = forbidding_class(parse_graph6("C`\nCl\nDhc\nCh", "test"));
  std::vector<const TargetClass*> targets{forbidding.get()};
  for (const GraphClass graph_class : graph_classes()) targets.push_back(&target_class(graph_class));
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::uint32_t size = 6 + random.below(30);
    Packing packing = random_packing(random, size, 2 + random.below(size / 2));
    while (packing.size() < 40U << seed % 5) add_item(packing, no_row, no_row, no_row);
    for (const TargetClass* target : targets) expect_agreement(*target, packing, random);
  }
}

TEST(Classes, SparseTestsAgreeWithViewsWhenNoItemIsPadding) {
  const auto forbidding = forbidding_class(parse_graph6("Ch", "test"));
  for (const TargetClass* target :
       {&perfect_class(), &cograph_class(), &bipartite_class(), &std::as_const(*forbidding)}) {
    Random random(1);
    Packing packing;
    for (std::uint32_t i = 0; i < 800; ++i)
      add_item(packing, 1 + i / 2, 401 + random.below(500), i % 16 == 0 ? 1000 + i / 32 : no_row);
    expect_agreement(*target, packing, random);
  }
}

TEST(Classes, DegreesCountEachNeighborOnce) {
  Random random(0);
  const Packing packing = random_packing(random, 200, 3);
  const auto degrees = conflict_degrees(packing, Context());
  const DenseGraph<4> graph(packing);
  for (std::uint32_t item = 0; item < packing.size(); ++item) EXPECT_EQ(degrees[item] + 1, graph.closed(item).count());
}

TEST(Classes, AHugeColorIsACliqueAndAHugeCycleIsAHole) {
  const Context context;
  constexpr std::uint32_t size = 100'001;
  Packing color;
  Packing cycle;
  for (std::uint32_t i = 0; i < size; ++i) {
    add_item(color, 2 + i, 3 + i, 1);
    add_item(cycle, 1 + i, 1 + (i + 1) % size, no_row);
  }
  for (const GraphClass graph_class : graph_classes()) {
    const TargetClass& target = target_class(graph_class);
    EXPECT_EQ(target.find(color, context).size(), graph_class == GraphClass::bipartite ? 3U : 0U) << target.name();
    const ItemList found = target.find(cycle, context);
    EXPECT_EQ(found.size(),
              target.locality() == Locality::blocks ? size : (graph_class == GraphClass::cluster ? 3U : 4U));
  }
}

TEST(Perfect, NamesAnOddAntihole) {
  Packing packing;
  for (std::uint32_t i = 0; i < 7; ++i) add_item(packing, 1 + i, 1 + (i + 2) % 7, 1 + (i + 4) % 7);
  const ItemList found = perfect_class().find(packing, Context());
  ASSERT_EQ(found.size(), 7U);
  EXPECT_EQ(perfect_class().shape(packing), "odd antihole");
  expect_shape(perfect_class(), packing, found);
}

TEST(Perfect, ProvesLineGraphsOfBipartiteGraphsDespiteTheirManyPaths) {
  for (const std::uint32_t side : {22U, 150U}) {
    Packing rooks;
    for (std::uint32_t i = 0; i < side * side; ++i) add_item(rooks, 1 + i % side, no_row, 1 + side + i / side);
    EXPECT_TRUE(perfect_class().find(rooks, Context()).empty());
  }
}

}  // namespace
}  // namespace rainbow
