#include <gtest/gtest.h>

#include "classes/elimination.hpp"
#include "classes/target_class.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

void expect_hole(const Packing& packing, const ItemList& hole) {
  ASSERT_GE(hole.size(), 4);
  for (std::size_t i = 0; i < hole.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      ASSERT_EQ(packing[hole[i]].meets(packing[hole[j]]), i - j == 1 || i - j == hole.size() - 1);
  }
}

TEST(Chordal, FindsAHoleInOrderExactlyWhenThereIsOne) {
  const Context context;
  int holes = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    // Up to 1,200 edges, for every width of view and for the sparse test.
    const Instance instance =
        seed % 3 != 0 ? testing::small_instance(seed) : testing::tree_with_chords(seed, 5 + 2 * seed, seed % 2, 1);
    const Packing packing = packing_of(instance, context);
    const ItemList hole = chordal_class().find(packing, context);
    ASSERT_EQ(hole.empty(), testing::is_sufficient(instance, GraphClass::chordal, {})) << "seed " << seed;
    ASSERT_EQ(hole.empty(), items_after_elimination(packing, context).empty()) << "seed " << seed;
    if (hole.empty()) continue;
    expect_hole(packing, hole);
    ++holes;
  }
  EXPECT_GT(holes, 100);
  EXPECT_LT(holes, 500);
}

TEST(Chordal, SparseTestFindsHolesAmongLongRows) {
  const Context context;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    const Packing packing = packing_of(testing::uniform_instance(seed, 30 + 60 * seed, 700, 2 + 9 * seed), context);
    expect_hole(packing, chordal_class().find(packing, context));
  }
}

TEST(Chordal, VectorKernelsAgreeWithTheScalarOne) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Packing packing = packing_of(testing::tree_with_chords(seed, 240, seed % 4, 2), context);
    const std::size_t expected = items_after_elimination(packing, context).size();
    const auto check = [&](auto graph) {
      for (int level = 0; level <= static_cast<int>(best_instruction_set()); ++level) {
        graph.use(static_cast<InstructionSet>(level));
        auto items = graph.all();
        eliminate_simplicial(graph, items, items);
        EXPECT_EQ(items.count(), expected);
      }
    };
    check(DenseGraph<4>(packing));
    check(DenseGraph<8>(packing));
  }
}

}  // namespace
}  // namespace rainbow
