// The verifier's membership tests, against the definitions of the classes applied to every subset of the edges.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "rainbow/verify.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// The sorted degrees of a graph as digits, and a + if it is connected. That identifies every shape used here.
using Shapes = std::set<std::string>;

std::string shape_of(const std::vector<unsigned>& rows, unsigned subset) {
  std::string shape;
  for (unsigned rest = subset; rest != 0; rest &= rest - 1)
    shape += static_cast<char>('0' + std::popcount(rows[std::countr_zero(rest)] & subset));
  std::sort(shape.begin(), shape.end());
  unsigned reached = subset & -subset;
  for (unsigned before = 0; before != reached;) {
    before = reached;
    for (unsigned rest = before; rest != 0; rest &= rest - 1) reached |= rows[std::countr_zero(rest)] & subset;
  }
  return reached == subset ? shape + "+" : shape;
}

Shapes induced_shapes(const Instance& instance, bool complement) {
  const auto edges = instance.edges();
  std::vector<unsigned> rows(edges.size());
  for (unsigned i = 0; i < edges.size(); ++i) {
    for (unsigned j = 0; j < edges.size(); ++j) {
      const Edge& a = edges[i];
      const Edge& b = edges[j];
      const bool conflict = a.color == b.color || a.u == b.u || a.u == b.v || a.v == b.u || a.v == b.v;
      if (i != j && conflict != complement) rows[i] |= 1U << j;
    }
  }
  Shapes shapes;
  for (unsigned subset = 1; subset < 1U << edges.size(); ++subset) shapes.insert(shape_of(rows, subset));
  return shapes;
}

bool has_cycle(const Shapes& shapes, std::size_t shortest, std::size_t step) {
  for (std::size_t length = shortest; length < 16; length += step)
    if (shapes.contains(std::string(length, '2') + "+")) return true;
  return false;
}

bool accepted_as(const Instance& instance, GraphClass graph_class, std::vector<SmallGraph> forbidden = {}) {
  DeletionClaim claim;
  claim.graph_class = graph_class;
  claim.forbidden = std::move(forbidden);
  return !verify_deletion(instance, claim);
}

std::string tagged(const char* prefix, int number) { return prefix + std::to_string(number); }

TEST(VerifyClasses, AgreeWithTheirDefinitions) {
  const std::map<std::string, SmallGraph> patterns = {{"000", {3, {}}},
                                                      {"1111", {4, {2, 1, 8, 4}}},
                                                      {"1113+", {4, {8, 8, 8, 7}}},
                                                      {"1122+", {4, {2, 5, 10, 4}}},
                                                      {"3333+", {4, {14, 13, 11, 7}}},
                                                      {"22222+", {5, {18, 5, 10, 20, 9}}}};
  std::map<GraphClass, int> members;
  for (std::uint64_t seed = 0; seed < 1200; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 3 + seed % 11, 3 + seed % 8, 1 + seed % 13);
    const Shapes shapes = induced_shapes(instance, false);
    const bool p4 = shapes.contains("1122+");
    const bool c4_or_2k2 = shapes.contains("2222+") || shapes.contains("1111");
    const std::map<GraphClass, bool> outside = {
        {GraphClass::chordal, has_cycle(shapes, 4, 1)},
        {GraphClass::perfect, has_cycle(shapes, 5, 2) || has_cycle(induced_shapes(instance, true), 5, 2)},
        {GraphClass::bipartite, has_cycle(shapes, 3, 2)},
        {GraphClass::cluster, shapes.contains("112+")},
        {GraphClass::cograph, p4},
        {GraphClass::split, c4_or_2k2 || shapes.contains("22222+")},
        {GraphClass::threshold, c4_or_2k2 || p4}};
    for (const auto& [graph_class, is_outside] : outside) {
      ASSERT_NE(accepted_as(instance, graph_class), is_outside) << static_cast<int>(graph_class) << ", seed " << seed;
      members[graph_class] += is_outside ? 0 : 1;
    }
    for (const auto& [shape, pattern] : patterns)
      ASSERT_NE(accepted_as(instance, GraphClass::chordal, {pattern}), shapes.contains(shape)) << shape << " " << seed;
  }
  for (const auto& [graph_class, count] : members) {
    EXPECT_GT(count, 30);
    EXPECT_LT(count, 1170);
  }
}

TEST(VerifyClasses, AnAntiholeOfSevenIsNotPerfect) {
  const Instance instance = testing::instance_of({{"v1", "v2", "c0"},
                                                  {"v4", "v5", "c3"},
                                                  {"v2", "v6", "c0"},
                                                  {"v1", "v5", "c3"},
                                                  {"v2", "v4", "own4"},
                                                  {"v1", "v5", "c0"},
                                                  {"v4", "v6", "c3"}});
  ASSERT_TRUE(induced_shapes(instance, true).contains("2222222+"));
  EXPECT_FALSE(accepted_as(instance, GraphClass::perfect));
}

TEST(VerifyClasses, LongCyclesArePerfectAndBipartiteWhenEven) {
  for (const int length : {40'000, 40'001}) {
    InstanceBuilder builder;
    for (int i = 0; i < length; ++i) builder.add_edge(tagged("v", i), tagged("v", (i + 1) % length), tagged("c", i));
    const Instance instance = builder.build();
    EXPECT_EQ(accepted_as(instance, GraphClass::perfect), length % 2 == 0);
    EXPECT_EQ(accepted_as(instance, GraphClass::bipartite), length % 2 == 0);
  }
}

TEST(VerifyClasses, ASquareOfHugeCliquesIsNeverBuilt) {
  InstanceBuilder builder;
  for (int i = 0; i < 100'000; ++i) builder.add_edge(tagged("v", i % 4), tagged("v", (i + 1) % 4), tagged("c", i));
  const Instance instance = builder.build();
  for (const GraphClass graph_class : {GraphClass::perfect, GraphClass::cograph})
    EXPECT_TRUE(accepted_as(instance, graph_class));
  for (const GraphClass graph_class :
       {GraphClass::bipartite, GraphClass::cluster, GraphClass::split, GraphClass::threshold})
    EXPECT_FALSE(accepted_as(instance, graph_class));
  EXPECT_TRUE(accepted_as(instance, GraphClass::chordal, {{4, {2, 5, 10, 4}}}));
}

TEST(VerifyClasses, StopAtALimitAndRefuseAMalformedGraph) {
  const Instance instance = testing::cyclic_latin_square(5);
  Limits limits;
  limits.polls = 0;
  DeletionClaim claim;
  claim.graph_class = GraphClass::perfect;
  EXPECT_THROW((void)verify_deletion(instance, claim, limits), Stopped);
  claim.forbidden = {{2, {2, 0}}};
  EXPECT_THROW((void)verify_deletion(instance, claim), Error);
}

}  // namespace
}  // namespace rainbow
