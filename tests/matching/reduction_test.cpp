#include "matching/reduction.hpp"

#include <gtest/gtest.h>

#include "tests/support/packings.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

// Checks the rules on many packings, and returns how many items and rows they took out.
std::uint64_t expect_optimum_kept(ReductionRules rules) {
  const Context context;
  std::uint64_t removed = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    // The second kind has rows too long for the rules that visit every neighbor.
    const Packing packing = testing::packing_for(seed % 8 != 0 ? testing::small_instance(seed)
                                                               : testing::uniform_instance(seed, 5, 60, 40, 9));
    const Reduction reduction(packing, rules, context);
    const Packing& kernel = reduction.kernel();
    EXPECT_EQ(reduction.offset() + testing::brute_force_optimum(kernel), testing::brute_force_optimum(packing));
    testing::for_each_matching(kernel, [&](const ItemList& matching, Weight weight) {
      const ItemList restored = reduction.postsolve(matching);
      EXPECT_TRUE(is_matching(packing, restored));
      EXPECT_GE(total_weight(packing, restored), weight + reduction.offset());
    });
    removed +=
        packing.size() - kernel.size() + subpacking(packing, all_items(packing), context).row_end - kernel.row_end;
  }
  return removed;
}

TEST(Reduction, SimplicialItemsAloneKeepTheOptimum) {
  EXPECT_GT(expect_optimum_kept({true, false, false, false}), 400U);
}
TEST(Reduction, HeavyItemsAloneKeepTheOptimum) { EXPECT_GT(expect_optimum_kept({false, true, false, false}), 400U); }
TEST(Reduction, DominationAloneKeepsTheOptimum) { EXPECT_GT(expect_optimum_kept({false, false, true, false}), 400U); }
TEST(Reduction, ImpliedRowsAloneKeepTheOptimum) { EXPECT_GT(expect_optimum_kept({false, false, false, true}), 400U); }
TEST(Reduction, AllRulesTogetherKeepTheOptimum) { EXPECT_GT(expect_optimum_kept({}), 400U); }
TEST(Reduction, NoRuleChangesNothing) { EXPECT_EQ(expect_optimum_kept(ReductionRules::all_if(false)), 0U); }

TEST(Reduction, ALightLeafHandsItsWeightOver) {
  const Packing path =
      testing::packing_for(testing::instance_of({{"a", "b", "x", 2}, {"b", "c", "y", 5}, {"c", "d", "z", 2}}));
  const Reduction reduction(path, {true, false, false, false}, Context());
  EXPECT_EQ(reduction.kernel().size(), 0U);
  EXPECT_EQ(reduction.offset(), 5);
  EXPECT_EQ(reduction.postsolve({}), ItemList{1});
}

}  // namespace
}  // namespace rainbow
