// The builder against a plain model of an instance.
#include "rainbow/instance.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <random>
#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace rainbow {
namespace {

using LabeledEdges = std::map<std::tuple<std::string, std::string, std::string>, Weight>;

LabeledEdges labeled_edges(const Instance& instance) {
  LabeledEdges edges;
  for (std::uint32_t e = 0; e < instance.edge_count(); ++e) {
    const Edge& edge = instance.edge(EdgeId{e});
    const std::string u(instance.label(edge.u));
    const std::string v(instance.label(edge.v));
    edges[{std::min(u, v), std::max(u, v), std::string(instance.label(edge.color))}] = instance.weight(EdgeId{e});
  }
  return edges;
}

bool has_consistent_rows(const Instance& instance) {
  std::vector<std::vector<std::uint32_t>> edges_at(instance.vertex_count());
  for (std::uint32_t e = 0; e < instance.edge_count(); ++e) {
    const Edge& edge = instance.edge(EdgeId{e});
    if (e < instance.color_start()[index(edge.color)] || e >= instance.color_start()[index(edge.color) + 1])
      return false;
    edges_at[index(edge.u)].push_back(e);
    edges_at[index(edge.v)].push_back(e);
  }
  for (std::uint32_t v = 0; v < instance.vertex_count(); ++v) {
    std::vector<std::uint32_t> listed;
    for (const Incidence& incidence : instance.incidences(VertexId{v})) {
      if (incidence.color != instance.edge(incidence.edge).color) return false;
      listed.push_back(index(incidence.edge));
    }
    if (listed.empty() || listed != edges_at[v]) return false;
  }
  return std::ranges::adjacent_find(instance.color_start()) == instance.color_start().end();
}

TEST(InstanceBuilder, AgreesWithAPlainModelOnRandomRows) {
  std::mt19937_64 random(1);
  const auto label = [&](std::uint64_t count) {
    const std::uint64_t n = random() % count;
    return std::string(n % 11, 'x') + std::to_string(n);
  };
  for (const auto& [rows, vertices, colors] :
       {std::tuple(30, 4U, 2U), {500, 12U, 60U}, {3000, 40U, 1U}, {40'000, 9000U, 700U}}) {
    InstanceBuilder builder;
    LabeledEdges model;
    std::set<std::string> model_vertices;
    for (int row = 0; row < rows; ++row) {
      const std::string u = label(vertices);
      const std::string v = label(vertices);
      const std::string color = label(colors);
      const Weight weight = static_cast<Weight>(random() % 9) - 3;
      builder.add_edge(u, v, color, weight);
      if (u == v) continue;
      Weight& heaviest = model.try_emplace({std::min(u, v), std::max(u, v), color}, weight).first->second;
      heaviest = std::max(heaviest, weight);
      model_vertices.insert({u, v});
    }
    const Instance instance = builder.build();
    EXPECT_EQ(instance.edge_count(), model.size());
    EXPECT_EQ(instance.vertex_count(), model_vertices.size());
    EXPECT_TRUE(labeled_edges(instance) == model);
    EXPECT_TRUE(has_consistent_rows(instance));
  }
}

TEST(InstanceBuilder, ForgetsLabelsSeenOnlyInLoops) {
  InstanceBuilder builder;
  builder.add_edge("a", "a", "red", 5, 1);
  builder.add_edge("b", "c", "blue");
  const Instance instance = builder.build();
  EXPECT_EQ(instance.vertex_count(), 2);
  EXPECT_EQ(instance.color_count(), 1);
  EXPECT_EQ(instance.decimals(), 0);
  EXPECT_EQ(builder.build().edge_count(), 0);
}

TEST(InstanceBuilder, KeepsTheTwoSidesApart) {
  InstanceBuilder builder(true);
  builder.add_edge("1", "1", "red");
  builder.add_edge("1", "2", "red");
  builder.add_edge("2", "1", "red");
  const Instance instance = builder.build();
  EXPECT_EQ(instance.vertex_count(), 4);
  EXPECT_EQ(instance.edge_count(), 3);
  EXPECT_EQ(instance.label(instance.edge(EdgeId{1}).v), "2");
  EXPECT_TRUE(has_consistent_rows(instance));
}

TEST(InstanceBuilder, TellsApartLabelsWithZeroBytes) {
  const std::vector<std::string> labels = {{'\0'}, "a", {'a', '\0'}, {'\0', 'a'}, "12345678", "123456789", "\xFF\x01"};
  InstanceBuilder builder;
  for (const std::string& label : labels) builder.add_edge("u", "v", label);
  const Instance instance = builder.build();
  ASSERT_EQ(instance.color_count(), labels.size());
  for (std::uint32_t c = 0; c < labels.size(); ++c) EXPECT_EQ(instance.label(ColorId{c}), labels[c]);
}

TEST(InstanceBuilder, UsesTheFewestDecimalsThatTheKeptEdgesNeed) {
  InstanceBuilder builder;
  builder.add_edge("a", "b", "red", 1125, 3);
  builder.add_edge("b", "a", "red", 2500, 3);
  builder.add_edge("c", "d", "red", 3, -1);
  const Instance instance = builder.build();
  EXPECT_EQ(instance.decimals(), 1);
  EXPECT_EQ(instance.weight(EdgeId{0}), 25);
  EXPECT_EQ(instance.weight(EdgeId{1}), 300);
}

TEST(InstanceBuilder, RefusesATotalJustPastTheLimit) {
  InstanceBuilder builder;
  builder.add_edge("a", "b", "red", max_total_weight);
  EXPECT_EQ(builder.build().weight(EdgeId{0}), max_total_weight);
  builder.add_edge("a", "b", "red", max_total_weight);
  builder.add_edge("c", "d", "red", -1);
  EXPECT_THROW((void)builder.build(), Error);
  EXPECT_THROW(builder.add_edge("a", "b", "red", std::numeric_limits<Weight>::min()), Error);
}

TEST(InstanceBuilder, BuildsAHugeColorAndABusyVertex) {
  InstanceBuilder builder;
  for (int i = 0; i < 200'000; ++i) builder.add_edge(std::to_string(i), std::to_string(i + 1), "huge");
  for (int i = 0; i < 50'000; ++i) builder.add_edge("hub", "0", std::to_string(i));
  const Instance instance = builder.build();
  EXPECT_EQ(instance.color_start()[1], 200'000);
  EXPECT_EQ(instance.incidences(instance.edges().back().u).size(), 50'000);
}

TEST(FormatWeight, IsExactAndHasNoTrailingZeros) {
  EXPECT_EQ(format_weight(1250, 3), "1.25");
  EXPECT_EQ(format_weight(-5, 3), "-0.005");
  EXPECT_EQ(format_weight(1000, 2), "10");
  EXPECT_EQ(format_weight(0, 4), "0");
}

TEST(InstanceBuilder, TracesEachEdgeToItsRowWhetherRowsComeOneByOneOrInParallel) {
  struct Row {
    std::string u, v, color;
    Weight weight;
  };
  Random random(7);
  for (const std::size_t count : {0, 5, 30, 70'000}) {
    std::vector<Row> rows;
    const auto label = [&] {
      return std::string(random.below(2) * 9, 'x') + std::to_string(random.below(count / 900 + 3));
    };
    while (rows.size() < count) rows.push_back({label(), label(), label(), random.below(50)});
    const auto add_range = [&](InstanceBuilder& builder, std::size_t begin, std::size_t end) {
      for (const Row& row : std::span(rows).subspan(begin, end - begin))
        builder.add_edge(row.u, row.v, row.color, row.weight);
    };
    InstanceBuilder builder;
    add_range(builder, 0, count);
    const TracedInstance serial = builder.build_traced();
    ASSERT_EQ(serial.instance.edge_count() + serial.loops + serial.repeats, count);
    for (std::uint32_t number = 0; number < serial.instance.edge_count(); ++number) {
      const Edge& edge = serial.instance.edge(EdgeId{number});
      const Row& row = rows[serial.rows[number]];
      ASSERT_TRUE(row.u == serial.instance.label(edge.u) && row.v == serial.instance.label(edge.v) &&
                  row.color == serial.instance.label(edge.color) &&
                  row.weight == serial.instance.weight(EdgeId{number}));
    }
    for (const unsigned threads : {1U, 2U, 8U}) {
      Limits limits;
      limits.threads = threads;
      const std::size_t first = count / 3;
      add_range(builder, 0, first);
      builder.add_in_parallel(
          count - first,
          [&](InstanceBuilder& part, std::size_t begin, std::size_t end) {
            add_range(part, first + begin, first + end);
          },
          limits);
      EXPECT_EQ(builder.build_traced(limits).rows, serial.rows);
    }
  }
  EXPECT_THROW(InstanceBuilder().add_in_parallel(3, [](InstanceBuilder&, std::size_t, std::size_t) {}), Error);
}

}  // namespace
}  // namespace rainbow
