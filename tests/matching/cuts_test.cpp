// Zero-half cuts, shifts and the parity test, each against every matching.
#include <gtest/gtest.h>

#include <map>

#include "lp/descent.hpp"
#include "matching/greedy.hpp"
#include "matching/search/parity.hpp"
#include "matching/search/zero_half.hpp"
#include "matching/weights/objective_shift.hpp"
#include "tests/support/packings.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

double load_of(const Cut& cut, std::span<const double> values) {
  double load = 0;
  for (std::size_t i = 0; i < cut.items.size(); ++i) load += cut.coefficients[i] * values[cut.items[i]];
  return load;
}

struct NearOptimum {
  std::vector<double> values;
  std::vector<double> duals;
};

NearOptimum near_optimum(const Packing& packing, std::span<const Cut> cuts) {
  const Context context;
  const LpModel model(packing, cuts, context);
  LpPoint point = LpPoint::origin(model);
  Descent descent(model, context);
  descent.load(point);
  for (int round = 0; round < 10; ++round) descent.improve();
  descent.store(point, 0);
  return {point.values(packing), descent.duals()};
}

TEST(ZeroHalf, CutsOffThePointAndNoMatching) {
  const Context context;
  std::size_t found = 0;
  Work work = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Packing packing = testing::packing_for(testing::uniform_instance(seed, 11, 24, 9, 1 + seed % 3));
    std::vector<Cut> cuts;
    // Later rounds build on the cuts of earlier ones.
    for (std::uint64_t round = 0; round < 3; ++round) {
      const std::vector<double> values = near_optimum(packing, cuts).values;
      for (Cut& cut : separate_zero_half(packing, RowIndex(packing, context), cuts, values, 10, round, context, work)) {
        EXPECT_GT(load_of(cut, values), cut.limit) << seed;
        cuts.push_back(std::move(cut));
      }
    }
    found += cuts.size();
    testing::for_each_matching(packing, [&](const ItemList& matching, Weight /*weight*/) {
      std::vector<double> values(packing.size());
      for (const std::uint32_t item : matching) values[item] = 1;
      for (const Cut& cut : cuts) EXPECT_LE(load_of(cut, values), cut.limit) << seed;
    });
  }
  EXPECT_GT(found, 60U);
}

TEST(Shifts, KeepExactlyTheMatchingsThatReachTheTarget) {
  const Context context;
  int shiftd = 0;
  int with_cuts = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Packing packing =
        testing::packing_for(testing::reweighed(testing::uniform_instance(seed, 9, 20, 14, 9), 1, 1'000'000));
    Work work = 0;
    const std::vector<Cut> cuts = separate_zero_half(packing, RowIndex(packing, context), {},
                                                     near_optimum(packing, {}).values, 10, 0, context, work);
    DualBound bound;
    bound.compute(packing, cuts, near_optimum(packing, cuts).duals);
    const Weight target = testing::brute_force_optimum(packing) - static_cast<Weight>(seed % 5);
    const Subproblem rest = subproblem_reaching(target, packing, cuts, bound, context);
    shiftd += rest.shift > 0 ? 1 : 0;
    with_cuts += rest.shift > 0 && !cuts.empty() ? 1 : 0;
    std::map<ItemList, Weight> expected;
    std::map<ItemList, Weight> found;
    testing::for_each_matching(packing, [&](const ItemList& matching, Weight weight) {
      if (weight >= target) expected[matching] = weight;
    });
    testing::for_each_matching(rest.packing, [&](ItemList matching, Weight weight) {
      to_origins(rest.packing, matching);
      if (weight + rest.shift >= target) found[matching] = weight + rest.shift;
    });
    EXPECT_EQ(found, expected) << seed;
  }
  EXPECT_GT(shiftd, 30);
  EXPECT_GT(with_cuts, 10);
}

TEST(Parity, RefutesOnlyTargetsThatNoMatchingReaches) {
  const Context context;
  int refuted = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const Packing packing = testing::packing_for(seed < 6 ? testing::cyclic_latin_square(2 + seed)
                                                          : testing::uniform_instance(seed, 6, 9, 3));
    DualBound bound;
    bound.compute(packing, {}, even_duals(packing));
    Work work = 0;
    if (!parity_refutes(packing, bound, bound.value(), context, work)) continue;
    EXPECT_GT(work, 0) << "the other methods must get their turn";
    ++refuted;
    EXPECT_LT(testing::brute_force_optimum(packing), bound.value()) << seed;
  }
  EXPECT_GT(refuted, 20);
}

}  // namespace
}  // namespace rainbow
