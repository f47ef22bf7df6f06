// The two bounds that prune: each must hold for every matching, whatever the multipliers and the size of the weights.
#include <gtest/gtest.h>

#include <limits>

#include "core/random.hpp"
#include "lp/descent.hpp"
#include "lp/dual_bound.hpp"
#include "tests/support/packings.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

Packing triangle(Weight weight) {
  return testing::packing_for(
      testing::instance_of({{"a", "b", "x", weight}, {"b", "c", "y", weight}, {"c", "a", "z", weight}}));
}

TEST(DualBound, HoldsForAnyMultipliers) {
  constexpr std::array odd = {-3.0, 1e-300, 1e300, std::numeric_limits<double>::infinity(),
                              std::numeric_limits<double>::quiet_NaN()};
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Packing packing = testing::packing_for(testing::small_instance(seed));
    const Weight optimum = testing::brute_force_optimum(packing);
    Random random(seed);
    std::vector<double> duals(packing.row_end);
    for (double& dual : duals)
      dual = random.below(30) == 0 ? odd[random.below(odd.size())] : random.unit() * static_cast<double>(optimum) / 8;
    DualBound bound;
    bound.compute(packing, {}, duals);
    EXPECT_GE(bound.value(), optimum) << seed;
  }
}

TEST(DualBound, FixesNoItemAndNoRowThatAMatchingOfTheTargetNeeds) {
  const Context context;
  int fixed = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Packing packing = testing::packing_for(testing::small_instance(seed));
    const LpModel model(packing, {}, context);
    Descent descent(model, context);
    descent.load(LpPoint::origin(model));
    for (int round = 0; round < 6; ++round) descent.improve();
    DualBound bound;
    bound.compute(packing, {}, descent.duals());
    testing::for_each_matching(packing, [&](const ItemList& matching, Weight weight) {
      DualBound::Fine lost = 0;
      for (std::uint32_t row = 1; row < packing.row_end; ++row) {
        if (std::ranges::none_of(matching, [&](std::uint32_t item) { return packing[item].in(row); }))
          lost += bound.dual(row);
      }
      for (const std::uint32_t item : matching) lost += std::max<DualBound::Fine>(0, -bound.reduced_cost(item));
      EXPECT_TRUE(lost <= bound.slack(weight)) << seed;
    });
    const DualBound::Fine slack = bound.slack(testing::brute_force_optimum(packing));
    for (std::uint32_t item = 0; item < packing.size(); ++item) fixed += -bound.reduced_cost(item) > slack ? 1 : 0;
  }
  EXPECT_GT(fixed, 100);
}

TEST(DualBound, ChargesACutByItsLimit) {
  const Packing packing = triangle(10);
  std::vector<double> duals(packing.row_end);
  duals.push_back(10);
  DualBound bound;
  bound.compute(packing, std::array{Cut{{0, 1, 2}, {1, 1, 1}, 1}}, duals);
  EXPECT_EQ(bound.value(), 10);
}

TEST(Descent, NeverRulesOutTheOptimumNorDropsAnItemOfIt) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Packing packing = testing::packing_for(testing::small_instance(seed));
    const Weight optimum = testing::brute_force_optimum(packing);
    const LpModel model(packing, {}, context);
    LpPoint point = LpPoint::origin(model);
    Descent descent(model, context);
    descent.load(point);
    for (std::uint64_t round = 0; round < seed % 20; ++round) {
      descent.improve();
      ASSERT_FALSE(descent.rules_out(optimum)) << seed;
    }
    descent.store(point, optimum);
    ItemList kept = point.taken;
    for (const auto& open : point.open) kept.push_back(open.item);
    testing::for_each_matching(packing, [&](const ItemList& matching, Weight weight) {
      if (weight < optimum) return;
      for (const std::uint32_t item : matching) EXPECT_EQ(std::ranges::count(kept, item), 1) << seed;
    });
  }
}

TEST(Descent, ReachesTheValueOfTheLp) {
  const Context context;
  const Packing packing = triangle(1000);
  const LpModel model(packing, {}, context);
  Descent descent(model, context);
  descent.load(LpPoint::origin(model));
  for (int round = 0; round < 20; ++round) descent.improve();
  EXPECT_GE(descent.bound(), 1500);
  EXPECT_TRUE(descent.rules_out(1501));
}

}  // namespace
}  // namespace rainbow
