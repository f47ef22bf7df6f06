// The classes on arbitrary graphs, which need not be conflict graphs.
#include <gtest/gtest.h>

#include <map>

#include "classes/pattern.hpp"
#include "classes/target_class.hpp"
#include "core/random.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

ItemList find_in_graph(const TargetClass& target, const DenseGraph<1>& graph, Bits<1> items) {
  static const Context context;
  return target.find_in_view(Subgraph<1>{graph, items}, context);
}

// One of each isomorphism class, by adding a vertex in every way.
std::vector<SmallGraph> graphs_of_order(unsigned order) {
  if (order == 1) return {SmallGraph{1, {}}};
  const Context context;
  std::vector<SmallGraph> graphs;
  std::map<std::uint64_t, std::vector<Pattern>> by_degrees;
  for (const SmallGraph& smaller : graphs_of_order(order - 1)) {
    for (unsigned neighbors = 0; neighbors < 1U << (order - 1); ++neighbors) {
      SmallGraph graph{order, smaller.rows};
      graph.rows[order - 1] = static_cast<std::uint8_t>(neighbors);
      std::uint64_t degrees = 0;
      for (unsigned i = 0; i < order; ++i) {
        graph.rows[i] |= (neighbors >> i & 1U) << (order - 1);
        degrees += std::uint64_t{1} << 4 * std::popcount(graph.rows[i]);
      }
      if (degrees % (std::uint64_t{1} << 4 * std::popcount(neighbors)) != 0) continue;  // add a least degree only
      const DenseGraph<1> view = view_of(graph);
      const auto matches = [&](const Pattern& known) {
        return !PatternSearch(view, known, context).run(view.all()).empty();
      };
      if (std::ranges::any_of(by_degrees[degrees], matches)) continue;
      by_degrees[degrees].emplace_back(view, view.all());
      graphs.push_back(graph);
    }
  }
  return graphs;
}

// Also checks that the obstruction is a minimal one.
bool is_member(const TargetClass& target, const DenseGraph<1>& graph) {
  const ItemList found = find_in_graph(target, graph, graph.all());
  Bits<1> items;
  for (const std::uint32_t item : found) items.insert(item);
  EXPECT_EQ(items.count(), found.size());
  EXPECT_EQ(find_in_graph(target, graph, items).size(), found.size()) << target.name();
  for (const std::uint32_t item : found) {
    Bits<1> fewer = items;
    fewer.erase(item);
    EXPECT_TRUE(find_in_graph(target, graph, fewer).empty()) << target.name();
  }
  return found.empty();
}

std::unique_ptr<TargetClass> free_of(std::string_view text) { return forbidding_class(parse_graph6(text, "test")); }

TEST(Classes, HaveTheKnownNumbersOfGraphsOnSevenVertices) {
  const auto graphs = graphs_of_order(7);
  ASSERT_EQ(graphs.size(), 1044U);
  const auto cograph = free_of("Ch\nDhc");
  const auto split = free_of("C`\nCl\nDhc");
  std::map<std::string, int> counts;
  for (const SmallGraph& graph : graphs) {
    const DenseGraph<1> view = view_of(graph);
    for (const GraphClass graph_class : graph_classes())
      counts[name(graph_class)] += is_member(target_class(graph_class), view) ? 1 : 0;
    EXPECT_EQ(is_member(*cograph, view), is_member(cograph_class(), view));
    EXPECT_EQ(is_member(*split, view), is_member(split_class(), view));
  }
  const std::map<std::string, int> known = {{"chordal", 393}, {"perfect", 906}, {"bipartite", 88}, {"cluster", 15},
                                            {"cograph", 180}, {"split", 164},   {"threshold", 64}};
  EXPECT_EQ(counts, known);
}

// By listing every induced path from `last` on.
bool closes_odd_hole(const DenseGraph<1>& graph, std::uint32_t first, std::uint32_t last, Bits<1> allowed, int length) {
  for (const std::uint32_t next : allowed& graph.closed(last)) {
    if (length > 1 && graph.adjacent(first, next)) {
      if (length >= 4 && length % 2 == 0) return true;
      continue;
    }
    Bits<1> rest = length > 1 ? allowed - graph.closed(last) : allowed;
    rest.erase(first);
    rest.erase(next);
    if (next != first && closes_odd_hole(graph, first, next, rest, length + 1)) return true;
  }
  return false;
}

TEST(Perfect, AgreesWithListingAllInducedPaths) {
  int perfect = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    // A long cycle with a few chords and near twins, and its complement.
    Random random(seed);
    const std::uint32_t cycle = 6 + random.below(12);
    const std::uint32_t size = cycle + random.below(7);
    std::vector<Bits<1>> rows(size);
    const auto join = [&](std::uint32_t a, std::uint32_t b) {
      rows[a].insert(b);
      rows[b].insert(a);
    };
    for (std::uint32_t i = 0; i < cycle; ++i) join(i, (i + 1) % cycle);
    for (std::uint32_t i = cycle; i < size; ++i) {
      for (const std::uint32_t other : Bits<1>(rows[random.below(i)])) join(i, other);
    }
    for (std::uint32_t chords = random.below(4); chords > 0; --chords) join(random.below(size), random.below(size));
    std::vector<Bits<1>> opposite(size);
    for (std::uint32_t i = 0; i < size; ++i) {
      opposite[i] = Bits<1>::full(size) - rows[i];
      opposite[i].insert(i);
      rows[i].insert(i);
    }
    const std::array graphs = {DenseGraph<1>(rows), DenseGraph<1>(opposite)};
    bool expected = true;
    for (const auto& graph : graphs) {
      for (std::uint32_t i = 0; i < size; ++i)
        expected = expected && !closes_odd_hole(graph, i, i, Bits<1>::full(i), 1);
    }
    for (const auto& graph : graphs) ASSERT_EQ(is_member(perfect_class(), graph), expected) << "seed " << seed;
    perfect += expected ? 1 : 0;
  }
  EXPECT_GT(perfect, 200);
  EXPECT_LT(perfect, 1300);
}

TEST(Forbidding, LocalityFollowsFromTheMinimalGraphs) {
  EXPECT_EQ(free_of("C`\nCl\nDhc")->locality(), Locality::whole);
  EXPECT_EQ(free_of("Ch\nCl")->locality(), Locality::components);
  EXPECT_EQ(free_of("Cl\nDhc")->locality(), Locality::blocks);
  EXPECT_EQ(free_of("Bw")->locality(), Locality::blocks);
  EXPECT_EQ(free_of("Cw\nBw")->locality(), Locality::blocks);  // a triangle beside a vertex contains a triangle
  EXPECT_THROW((void)forbidding_class({}), Error);
  EXPECT_THROW((void)forbidding_class(std::vector{SmallGraph{2, {2, 0}}}), Error);
}

}  // namespace
}  // namespace rainbow
