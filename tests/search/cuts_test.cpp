// Cuts, the parity test and restarts, each against every solution.
#include <gtest/gtest.h>

#include <map>
#include "cuts/cliques.hpp"
#include "cuts/parity.hpp"
#include "cuts/separation.hpp"
#include "relax/descent.hpp"
#include "relax/simple_duals.hpp"
#include "search/restart.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

// The LP after some rounds of cuts, of which the later build on the earlier.
struct CutLp {
  CutLp(const Model& of_model, int rounds) : model(of_model), rows(model, context), point(Iterate::origin(model)) {
    for (int round = 0;; ++round) {
      const DescentScales scales(model, rows, pool, context);
      const Domain domain(model, rows);
      Descent descent(scales, context);
      descent.load(domain, point);
      for (int pass = 0; pass < 10; ++pass) descent.improve(no_cutoff);
      descent.certify(domain, point, 0, bound);
      descent.store(point);
      if (round == rounds) return;
      const std::vector<double> values = point.values(model);
      Separation separation{model, rows, pool, values, 10, 0, context};
      separate(separation);
      for (const Cut& cut : separation.found) {
        double load = 0;
        for (const auto [item, coefficient] : cut.terms) load += coefficient * values[item];
        EXPECT_GT(load, cut.limit);
        all_cuts.push_back(cut);
      }
      pool.renew(model, separation.found, point.duals);
    }
  }

  const Model& model;
  const Context context;
  RowIndex rows;
  Iterate point;
  CutPool pool;
  DualBound bound;
  std::vector<Cut> all_cuts;
};

TEST(Cuts, CutOffThePointAndNoSolution) {
  std::size_t found = 0;
  std::size_t from_lower_limits = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Model model =
        seed % 10 == 0 ? model_for(uniform_instance(seed, 11, 24, 9, 1 + seed % 3)) : random_model(seed, 13);
    const CutLp lp(model, 3);
    found += lp.all_cuts.size();
    for (const Cut& cut : lp.all_cuts) from_lower_limits += std::ranges::any_of(cut.summed, &Cut::Side::lower) ? 1 : 0;
    for_each_solution(model, [&](const ItemList& items, Weight /*weight*/) {
      for (const Cut& cut : lp.all_cuts) {
        int load = 0;
        for (const auto [item, coefficient] : cut.terms)
          load += std::ranges::binary_search(items, item) ? coefficient : 0;
        ASSERT_LE(load, cut.limit) << seed;
      }
    });
  }
  EXPECT_GT(found, 300U);
  EXPECT_GT(from_lower_limits, 5U);
}

// Each pair has a row of its own, so the LP has every item at a half. More than 64 make for several batches.
TEST(Cuts, FindAWholeCliqueAndLeaveOutAStranger) {
  for (const std::uint32_t size : {6U, 64U, 150U}) {
    Model model;
    while (model.row_end <= size * size) model.add_row({});
    for (std::uint32_t item = 0; item < size; ++item) {
      for (std::uint32_t other = 0; other < size; ++other) {
        const bool are_strangers = std::max(item, other) == size - 1 && std::min(item, other) == 0;
        if (other != item && !are_strangers) model.enter_in(1 + std::min(item, other) * size + std::max(item, other));
      }
      model.end_item(1, item);
    }
    const Context context;
    const RowIndex rows(model, context);
    const CutPool pool;
    std::vector<double> values(size);
    std::fill_n(values.begin(), 4, 0.5);
    Separation separation{model, rows, pool, values, 10, 0, context};
    separate_cliques(separation);
    ASSERT_EQ(separation.found.size(), 1U);
    EXPECT_EQ(separation.found[0].terms.size(), size - 1);
    EXPECT_EQ(separation.found[0].terms.back().item, size - 2);
  }
}

TEST(Restart, KeepsExactlyTheSolutionsThatReachTheTarget) {
  int shifted = 0;
  for (std::uint64_t seed = 0; seed < 700; ++seed) {
    const Model model = seed % 7 == 0 ? model_for(reweighed(uniform_instance(seed, 9, 20, 14, 9), 1, 1'000'000))
                                      : random_model(seed, 12);
    const Weight optimum = brute_force_optimum(model);
    if (optimum == no_solution) continue;
    const CutLp lp(model, 1);
    const Weight target = optimum - static_cast<Weight>(seed % 4);
    const Subproblem rest = subproblem_of({model, lp.rows, lp.pool, lp.bound, target}, 1, lp.context).value();
    shifted += rest.model.size() > 0 && rest.model.weight(0) != model.weight(rest.model.origin(0)) ? 1 : 0;
    std::map<ItemList, Weight> expected;
    std::map<ItemList, Weight> found;
    for_each_solution(model, [&](const ItemList& items, Weight weight) {
      if (weight >= target) expected[items] = weight;
    });
    for_each_solution(rest.model, [&](ItemList items, Weight weight) {
      to_origins(rest.model, items);
      items = rest.postsolve(items);
      std::ranges::sort(items);
      if (weight + rest.shift >= target) found[items] = weight + rest.shift;
    });
    EXPECT_EQ(found, expected) << seed;
  }
  EXPECT_GT(shifted, 20);
}

TEST(Parity, RefutesOnlyTargetsThatNoSolutionReaches) {
  const Context context;
  int refuted = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Model model = seed < 6        ? model_for(cyclic_latin_square(2 + seed))
                        : seed % 3 == 0 ? random_model(seed, 8)
                                        : model_for(uniform_instance(seed, 6, 9, 3));
    DualBound bound;
    bound.compute(model, {}, in_fixed_point(simple_duals(model, Spread::all_rows)));
    if (bound.slack(bound.value()) < 0) continue;
    ParityObstacle obstacle;
    Work work = 0;
    for (Steps steps = find_parity_obstacle(model, bound, bound.value(), context, obstacle); !steps.ended();)
      work += steps.advance(context);
    if (obstacle.modulus == 0) continue;
    EXPECT_TRUE(work > 0 || seed >= 6) << "the other methods must get their turn";
    ++refuted;
    EXPECT_LT(brute_force_optimum(model), bound.value()) << seed;
  }
  EXPECT_GT(refuted, 20);
}

}  // namespace
}  // namespace rainbow::testing
