// Shapes on which building the conflict graph, or recursing along the tree, would not finish.
#include <gtest/gtest.h>

#include "tests/support/brute_force.hpp"

namespace rainbow {
namespace {

template <class AddEdges>
void expect_shape(std::uint32_t count, Weight optimum, std::size_t deletions, AddEdges add) {
  InstanceBuilder builder;
  for (std::uint32_t i = 0; i < count; ++i) add(builder, std::to_string(i), std::to_string(i + 1));
  const Instance instance = builder.build();
  for (const auto method : {SolveMethod::blocks, SolveMethod::branch, SolveMethod::search}) {
    SolveOptions options;
    options.method = method;
    const SolveResult result = solve(instance, options);
    EXPECT_EQ(result.status, Status::optimal) << name(method);
    EXPECT_EQ(testing::fault_in(instance, result, optimum), "") << name(method);
  }
  const KappaResult result = kappa(instance);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.deleted.size(), deletions);
  EXPECT_EQ(find_obstruction(instance, GraphClass::chordal).has_value(), deletions > 0);
}

TEST(ExtremeShapes, APathOfManyBlocks) {
  expect_shape(200'000, 100'000, 0,
               [](auto& builder, const auto& i, const auto& next) { builder.add_edge(i, next, i); });
}

TEST(ExtremeShapes, AColorWithABlockAtEveryEdge) {
  expect_shape(100'000, 100'001, 0, [](auto& builder, const auto& i, const auto& /*next*/) {
    builder.add_edge("a" + i, "b" + i, "large", 2);
    builder.add_edge("b" + i, "c" + i, i);
  });
}

TEST(ExtremeShapes, AVertexThatMeetsManyColors) {
  expect_shape(50'000, 1, 0, [](auto& builder, const auto& i, const auto& /*next*/) { builder.add_edge("hub", i, i); });
}

TEST(ExtremeShapes, ManyParallelEdges) {
  expect_shape(50'000, 1, 0, [](auto& builder, const auto& i, const auto& /*next*/) {
    builder.add_edge("a", "b", "x" + i);
    builder.add_edge("b", "c", "y" + i);
    builder.add_edge("c", "a", "z" + i);
  });
}

TEST(ExtremeShapes, ALargeColorAndABusyVertexInOneBlock) {
  expect_shape(50'000, 2, 1, [](auto& builder, const auto& i, const auto& /*next*/) {
    builder.add_edge("hub", i, i);
    builder.add_edge(i, "far" + i, "large");
  });
}

}  // namespace
}  // namespace rainbow
