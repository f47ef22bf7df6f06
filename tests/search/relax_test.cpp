// The safe bound must hold for every solution, whatever the duals and the size of the weights.
#include <gtest/gtest.h>

#include <limits>
#include "core/random.hpp"
#include "heuristics/greedy.hpp"
#include "relax/descent.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

Model triangle(Weight weight) {
  return model_for(instance_of({{"a", "b", "x", weight}, {"b", "c", "y", weight}, {"c", "a", "z", weight}}));
}

void expect_it_holds(const Model& model, const DualBound& bound) {
  for_each_solution(model, [&](const ItemList& items, Weight weight) {
    ASSERT_GE(bound.value(), weight);
    Fine lost = 0;
    const RowRoom room(model, items);
    for (std::uint32_t row = 1; row < model.row_end; ++row)
      lost += bound.dual(row) * ((bound.dual(row) > 0 ? model.range(row).max : model.range(row).min) - room.load(row));
    for (std::uint32_t item = 0; item < model.size(); ++item)
      lost += std::max<Fine>(0, (std::ranges::binary_search(items, item) ? -1 : 1) * bound.reduced_cost(item));
    ASSERT_TRUE(lost == bound.slack(weight));
  });
}

TEST(DualBound, AccountsForEverySolutionWithAnyDuals) {
  constexpr std::array odd = {-1e300, 1e-300, 1e300, std::numeric_limits<double>::infinity(),
                              std::numeric_limits<double>::quiet_NaN()};
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_model(seed, 11);
    Random random(seed);
    std::vector<double> duals(model.row_end);
    for (double& dual : duals)
      dual = random.below(30) == 0 ? odd[random.below(odd.size())]
                                   : (random.unit() - 0.3) * static_cast<double>(heaviest_weight(model));
    DualBound bound;
    bound.compute(model, {}, in_fixed_point(duals, seed % 2 == 0 ? 0 : 0.1));
    expect_it_holds(model, bound);
  }
}

TEST(DualBound, ChargesACutByItsLimit) {
  const Model model = triangle(10);
  std::vector<double> duals;
  CutPool pool;
  pool.renew(model, {Cut{{{0, 1}, {1, 1}, {2, 1}}, 1}}, duals);
  duals.back() = 10;
  DualBound bound;
  bound.compute(model, pool, in_fixed_point(duals));
  EXPECT_EQ(bound.value(), 10);
}

TEST(QuickOutcome, EnclosesEverySolution) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Model model = random_model(seed, 11);
    const Outcome first = quick_outcome(model);
    ASSERT_EQ(fault_in(model, first, brute_force_optimum(model)), "") << seed;
    if (!first.found())
      for_each_solution(model, [&](const ItemList&, Weight weight) { ASSERT_GT(weight, first.cutoff); });
  }
}

// Returns what it says its bound is, and what that proves.
std::pair<double, DualBound> descend(const Model& model, int rounds) {
  const Context context;
  const RowIndex rows(model, context);
  const CutPool cuts;
  const DescentScales scales(model, rows, cuts, context);
  const Domain domain(model, rows);
  const Iterate point = Iterate::origin(model);
  Descent descent(scales, context);
  descent.load(domain, point);
  for (int round = 0; round < rounds; ++round) descent.improve(no_cutoff);
  DualBound bound;
  descent.certify(domain, point, 0, bound);
  return {descent.bound(), bound};
}

TEST(Descent, CertifiesAboutTheBoundThatItStates) {
  int tight = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = random_model(seed, 11);
    const Weight optimum = brute_force_optimum(model);
    if (optimum == no_solution || heaviest_weight(model) > 1'000'000) continue;
    const auto [stated, bound] = descend(model, 1 + seed % 40);
    expect_it_holds(model, bound);
    EXPECT_NEAR(stated, static_cast<double>(bound.slack(0)) / fine_unit, 1e-3);
    tight += bound.value() == optimum ? 1 : 0;
  }
  EXPECT_GT(tight, 60);
}

TEST(Descent, ReachesTheValueOfTheLpFromAboveAndBelow) {
  Model model = triangle(1000);
  EXPECT_EQ(descend(model, 20).second.value(), 1500);
  for (std::uint32_t item = 0; item < 3; ++item) model.set_weight(item, -1001);
  for (std::uint32_t vertex = 1; vertex <= 3; ++vertex) model.set_range(vertex, {1, Range::unlimited});
  EXPECT_EQ(descend(model, 20).second.value(), -1502);
}

}  // namespace
}  // namespace rainbow::testing
