// The check of a matching, against the definition.
#include <gtest/gtest.h>

#include <set>

#include "rainbow/verify.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

MatchingClaim matching_of(std::vector<ClaimedEdge> edges, std::string value) {
  MatchingClaim claim;
  claim.edges = std::move(edges);
  claim.value = std::move(value);
  return claim;
}

Instance one_edge(Weight weight, int decimals, bool two_sided = false) {
  InstanceBuilder builder(two_sided);
  builder.add_edge("a", "b", "red", weight, decimals);
  return builder.build();
}

TEST(VerifyMatching, AcceptsExactlyTheSubsetsThatAreRainbowMatchings) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 4 + seed % 7, 8, 2 + seed % 5, 9);
    for (std::uint32_t subset = 0; subset < 1U << instance.edge_count(); ++subset) {
      std::vector<ClaimedEdge> edges;
      std::set<VertexId> vertices;
      std::set<ColorId> colors;
      Weight total = 0;
      for (std::uint32_t e = 0; e < instance.edge_count(); ++e) {
        if ((subset >> e & 1) == 0) continue;
        const Edge& edge = instance.edge(EdgeId{e});
        edges.push_back({std::string(instance.label(edge.v)), std::string(instance.label(edge.u)),
                         std::string(instance.label(edge.color)), std::to_string(instance.weight(EdgeId{e}))});
        vertices.insert({edge.u, edge.v});
        colors.insert(edge.color);
        total += instance.weight(EdgeId{e});
      }
      const bool valid = vertices.size() == 2 * edges.size() && colors.size() == edges.size();
      ASSERT_EQ(!verify_matching(instance, matching_of(edges, std::to_string(total))), valid) << "seed " << seed;
    }
  }
}

TEST(VerifyMatching, NamesEachFaultInTheEdgesAndTheFigures) {
  const auto fault = [](const MatchingClaim& claim) {
    return verify_matching(one_edge(25, 1), claim).value_or("none");
  };
  EXPECT_EQ(fault(matching_of({{"a", "c", "red", "2.5"}}, "2.5")),
            "the edge 'a'-'c' of color 'red' is not in the instance");
  EXPECT_EQ(fault(matching_of({{"a", "b", "red", "25"}}, "25")), "the edge 'a'-'b' of color 'red' weighs 2.5, not 25");
  EXPECT_EQ(fault(matching_of({{"a", "b", "red", "2.5"}}, "3")), "the weights add up to 2.5, not to the value 3");
  MatchingClaim claim = matching_of({{"a", "b", "red", "2.5"}}, "2.5");
  claim.bound = "2.49";
  EXPECT_EQ(fault(claim), "the bound 2.49 is below the value 2.5");
  claim.bound = "10";
  EXPECT_EQ(fault(claim), "none");
  claim.optimal = true;
  EXPECT_EQ(fault(claim), "the status is optimal, but the bound 10 is above the value 2.5");
}

TEST(VerifyMatching, ComparesNumbersExactlyInAnyNotation) {
  const Instance instance = one_edge(9'007'199'254'740'993, 2);
  const auto fault = [&](const char* text) {
    return verify_matching(instance, matching_of({{"a", "b", "red", text}}, text));
  };
  for (const char* same : {"90071992547409.93", "90071992547409.9300", "9007199254740993e-2", "0.9007199254740993E+14"})
    EXPECT_FALSE(fault(same)) << same;
  for (const char* other : {"90071992547409.92", "90071992547409.931", "-90071992547409.93", "1e99999999999999999999"})
    EXPECT_TRUE(fault(other)) << other;
  EXPECT_THROW(fault("1.2.3"), Error);
}

TEST(VerifyMatching, KeepsTheSidesOfATwoSidedInstanceApart) {
  EXPECT_TRUE(verify_matching(one_edge(1, 0, true), matching_of({{"b", "a", "red"}}, "1")));
  InstanceBuilder builder(true);
  builder.add_edge("1", "2", "red");
  builder.add_edge("2", "1", "blue");
  EXPECT_FALSE(verify_matching(builder.build(), matching_of({{"1", "2", "red"}, {"2", "1", "blue"}}, "2")));
}

}  // namespace
}  // namespace rainbow
