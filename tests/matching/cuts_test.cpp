// Zero-half cuts and the parity test, each against every matching.
#include <gtest/gtest.h>

#include "lp/descent.hpp"
#include "matching/greedy.hpp"
#include "matching/search/parity.hpp"
#include "matching/search/zero_half.hpp"
#include "tests/support/packings.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

double load_of(const Cut& cut, std::span<const double> values) {
  double load = 0;
  for (std::size_t i = 0; i < cut.items.size(); ++i) load += cut.coefficients[i] * values[cut.items[i]];
  return load;
}

TEST(ZeroHalf, CutsOffThePointAndNoMatching) {
  const Budget budget;
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Packing packing = testing::packing_for(testing::uniform_instance(seed, 11, 24, 9, 1 + seed % 3));
    std::vector<Cut> cuts;
    // Later rounds build on the cuts of earlier ones.
    for (std::uint64_t round = 0; round < 3; ++round) {
      const LpModel model(packing, cuts, budget);
      LpPoint point = LpPoint::origin(model);
      Descent descent(model, budget);
      descent.load(point);
      for (int i = 0; i < 10; ++i) descent.improve();
      descent.store(point, 0);
      const std::vector<double> values = point.values(packing);
      for (Cut& cut : separate_zero_half(packing, RowIndex(packing, budget), cuts, values, 10, round, budget)) {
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

TEST(Parity, RefutesOnlyTargetsThatNoMatchingReaches) {
  const Budget budget;
  int refuted = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const Packing packing = testing::packing_for(seed < 6 ? testing::cyclic_latin_square(2 + seed)
                                                          : testing::uniform_instance(seed, 6, 9, 3));
    DualBound bound;
    bound.compute(packing, {}, even_duals(packing));
    if (!parity_refutes(packing, bound, bound.value(), budget)) continue;
    ++refuted;
    EXPECT_LT(testing::brute_force_optimum(packing), bound.value()) << seed;
  }
  EXPECT_GT(refuted, 20);
}

}  // namespace
}  // namespace rainbow
