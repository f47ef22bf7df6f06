// The check of a deletion set, against brute force and on instances whose conflict graph cannot be built.
#include <gtest/gtest.h>

#include <array>
#include <random>

#include "rainbow/verify.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

bool edges_conflict(const Edge& a, const Edge& b) {
  return a.color == b.color || a.u == b.u || a.u == b.v || a.v == b.u || a.v == b.v;
}

// A hole is an induced path a-b-c whose ends are connected away from b's other neighbors.
bool has_hole(const std::vector<Edge>& edges) {
  const std::size_t n = edges.size();
  for (std::size_t b = 0; b < n; ++b) {
    for (std::size_t a = 0; a < n; ++a) {
      if (a == b || !edges_conflict(edges[a], edges[b])) continue;
      std::vector<bool> seen(n);
      for (std::vector<std::size_t> stack = {a}; !stack.empty();) {
        const std::size_t at = stack.back();
        stack.pop_back();
        for (std::size_t c = 0; c < n; ++c) {
          if (seen[c] || !edges_conflict(edges[at], edges[c])) continue;
          seen[c] = true;
          if (!edges_conflict(edges[b], edges[c])) {
            stack.push_back(c);
          } else if (!edges_conflict(edges[a], edges[c])) {
            return true;
          }
        }
      }
    }
  }
  return false;
}

DeletionClaim deleting(std::vector<std::string> colors) {
  DeletionClaim claim;
  claim.kappa = std::to_string(colors.size());
  claim.deleted = std::move(colors);
  return claim;
}

std::string numbered(const char* prefix, std::uint64_t number) { return prefix + std::to_string(number); }

TEST(VerifyDeletion, AgreesWithBruteForceOnRandomSets) {
  std::array<int, 2> outcomes = {};
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 3 + seed % 17, 4 + seed % 19, 2 + seed % 7);
    std::mt19937_64 random(seed);
    const std::uint64_t half = random();
    const std::uint64_t mask = half & random();
    std::vector<std::string> deleted;
    for (std::uint32_t c = 0; c < instance.color_count(); ++c)
      if ((mask >> c & 1) != 0) deleted.emplace_back(instance.label(ColorId{c}));
    std::vector<Edge> kept;
    for (const Edge& edge : instance.edges())
      if ((mask >> index(edge.color) & 1) == 0) kept.push_back(edge);
    const bool hole = has_hole(kept);
    ASSERT_EQ(verify_deletion(instance, deleting(deleted)).has_value(), hole) << "seed " << seed;
    ++outcomes[hole ? 1 : 0];
  }
  EXPECT_GT(outcomes[0], 500);
  EXPECT_GT(outcomes[1], 500);
}

TEST(VerifyDeletion, AgreesWithBruteForceWhereCliquesAreLarge) {
  std::array<int, 2> outcomes = {};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    std::mt19937_64 random(seed);
    InstanceBuilder builder;
    for (int i = 0; i < 40; ++i) {
      if (seed % 2 == 0) builder.add_edge("v0", numbered("v", i + 1), "c0");
      if (seed % 2 == 1) builder.add_edge("v0", "v1", numbered("c", i));
    }
    for (std::uint64_t i = 0; i < 3 + seed % 5; ++i)
      builder.add_edge(numbered("v", random() % 4), numbered("v", random() % 6), numbered("c", random() % 4));
    const Instance instance = builder.build();
    const bool hole = has_hole({instance.edges().begin(), instance.edges().end()});
    ASSERT_EQ(verify_deletion(instance, deleting({})).has_value(), hole) << "seed " << seed;
    ++outcomes[hole ? 1 : 0];
  }
  EXPECT_GT(outcomes[0], 20);
  EXPECT_GT(outcomes[1], 20);
}

TEST(VerifyDeletion, FindsOneHoleThroughAHugeColorAndAHugeVertex) {
  InstanceBuilder builder;
  for (int i = 0; i < 200'000; ++i) builder.add_edge(numbered("a", i), numbered("b", i), "huge");
  for (int i = 0; i < 50'000; ++i) builder.add_edge("hub", numbered("leaf", i), numbered("c", i));
  builder.add_edge("hub", "a0", "bridge");
  builder.add_edge("leaf7", "a1", "back");
  const Instance instance = builder.build();
  EXPECT_TRUE(verify_deletion(instance, deleting({})));
  EXPECT_FALSE(verify_deletion(instance, deleting({"back"})));
}

TEST(VerifyDeletion, CopesWithHugeCliquesThatOverlap) {
  InstanceBuilder builder;
  for (int i = 0; i < 30'000; ++i) {
    builder.add_edge("hub", numbered("leaf", i), "red");
    builder.add_edge("hub", numbered("leaf", i), "blue");
    builder.add_edge("x", "y", numbered("xy", i));
    builder.add_edge("y", "z", numbered("yz", i));
    builder.add_edge("z", "x", numbered("zx", i));
  }
  builder.add_edge("far", "away", "red");
  EXPECT_FALSE(verify_deletion(builder.build(), deleting({})));
}

TEST(VerifyDeletion, NamesEachFaultInTheSetAndItsFigures) {
  const Instance square = testing::instance_of({{"a", "b", "1"}, {"b", "c", "2"}, {"c", "d", "3"}, {"d", "a", "4"}});
  const auto fault = [&](const DeletionClaim& claim) { return verify_deletion(square, claim).value_or("none"); };
  EXPECT_EQ(fault(deleting({"1", "1"})), "the color '1' is deleted twice");
  EXPECT_EQ(fault(deleting({"5"})), "the color '5' is not in the instance");
  DeletionClaim claim = deleting({"1"});
  claim.lower_bound = "0";
  EXPECT_EQ(fault(claim), "none");
  claim.optimal = true;
  EXPECT_EQ(fault(claim), "the status is optimal, but the lower bound 0 is below kappa 1");
  claim.lower_bound = "2";
  EXPECT_EQ(fault(claim), "the lower bound 2 is above kappa 1");
  claim.kappa = "2";
  EXPECT_EQ(fault(claim), "kappa is 2, but the deleted colors number 1");
}

}  // namespace
}  // namespace rainbow
