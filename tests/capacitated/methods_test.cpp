// Each piece of the search on capacitated packings, on its own.
#include <gtest/gtest.h>

#include <numeric>

#include "lp/descent.hpp"
#include "matching/capacitated/cut_rows.hpp"
#include "matching/capacitated/exchange_search.hpp"
#include "matching/capacitated/hot_rows.hpp"
#include "matching/capacitated/problem_packing.hpp"
#include "matching/capacitated/size_prices.hpp"
#include "matching/capacitated/solve_capacitated.hpp"
#include "matching/greedy.hpp"
#include "matching/reduction.hpp"
#include "matching/search/root.hpp"
#include "matching/search/zero_half.hpp"
#include "matching/width/load_tables.hpp"
#include "tests/support/packings.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

void expect_optimum(const Packing& packing, const Method& method, std::uint64_t seed) {
  const Weight optimum = brute_force_optimum(packing);
  ASSERT_EQ(fault_in_steps(packing, optimum, method), "") << "seed " << seed;
  if (seed % 20 < 2) {
    ASSERT_EQ(fault_at_stops(packing, optimum, method), "") << "seed " << seed;
  }
}

TEST(CapacitatedRules, EachKeepsTheOptimumAndLiftsAMatching) {
  std::uint64_t removed = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Packing packing = random_capacitated_packing(seed, 6 + seed % 9);
    const std::uint64_t on = seed / 3;
    const Reduction reduction(packing, {(on & 1) != 0, (on & 2) != 0, (on & 4) != 0, (on & 8) != 0}, Context());
    Outcome kernel{no_matching, max_total_weight, {}, no_matching};
    if (!reduction.impossible())
      for_each_matching(reduction.kernel(),
                        [&](const ItemList& items, Weight) { kernel.offer(reduction.kernel(), items); });
    const Weight optimum = brute_force_optimum(packing);
    ASSERT_EQ(kernel.found() ? kernel.value + reduction.offset() : no_matching, optimum) << "seed " << seed;
    if (!kernel.found()) continue;
    const ItemList restored = reduction.postsolve(kernel.items);
    ASSERT_TRUE(is_matching(packing, restored) && meets_equalities(packing, restored)) << "seed " << seed;
    ASSERT_EQ(total_weight(packing, restored), optimum) << "seed " << seed;
    removed += packing.size() - reduction.kernel().size();
  }
  EXPECT_GT(removed, 3000U);
}

TEST(FirstCapacitatedOutcome, EnclosesEveryMatching) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Packing packing = random_capacitated_packing(seed, 12);
    const Outcome first = quick_outcome(packing);
    ASSERT_EQ(fault_in(packing, first, brute_force_optimum(packing)), "") << "seed " << seed;
    for_each_matching(packing, [&](const ItemList&, Weight weight) { ASSERT_GT(weight, first.cutoff); });
  }
}

TEST(CapacitatedLp, AnyMultipliersGiveABoundAndFixNothingNeeded) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Packing packing = random_capacitated_packing(seed, 14);
    packing.exact_size.reset();
    const Weight optimum = brute_force_optimum(packing);
    if (optimum == no_matching) continue;
    const LpModel model(packing, {}, context);
    Descent descent(model, context);
    descent.load(LpPoint::origin(model));
    for (std::uint64_t round = 0; round < seed % 7; ++round) descent.improve();
    ASSERT_GE(descent.whole_bound(), optimum) << "seed " << seed;
    DualBound bound;
    bound.compute(packing, {}, descent.duals());
    ASSERT_GE(bound.value(), optimum) << "seed " << seed;
    LpPoint point;
    descent.store(point, optimum);
    bool reached = false;
    for_each_matching(packing, [&](const ItemList& items, Weight weight) {
      const auto is_kept = [&](std::uint32_t item) {
        return std::ranges::count(point.taken, item) + std::ranges::count(point.open, item, &LpPoint::Open::item) > 0;
      };
      const auto is_in = [&](std::uint32_t item) { return std::ranges::binary_search(items, item); };
      reached |= weight == optimum && std::ranges::all_of(items, is_kept) && std::ranges::all_of(point.taken, is_in);
    });
    ASSERT_TRUE(reached) << "seed " << seed;
  }
}

TEST(CapacitatedCuts, CutOffNoMatching) {
  const Context context;
  std::size_t cuts = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Packing packing = random_capacitated_packing(seed, 15);
    packing.exact_size.reset();
    for (Item& item : packing.items) item.weight = 10 + item.origin % 3;
    const LpModel model(packing, {}, context);
    Descent descent(model, context);
    LpPoint point = LpPoint::origin(model);
    descent.load(point);
    for (int round = 0; round < 8; ++round) descent.improve();
    descent.store(point, no_matching);
    Work work = 0;
    for (const Cut& cut :
         separate_zero_half(packing, RowIndex(packing, context), {}, point.values(packing), 20, seed, context, work)) {
      ++cuts;
      for_each_matching(packing, [&](const ItemList& items, Weight) {
        double sum = 0;
        for (std::size_t i = 0; i < cut.items.size(); ++i)
          sum += std::ranges::count(items, cut.items[i]) > 0 ? cut.coefficients[i] : 0;
        ASSERT_LE(sum, cut.limit) << "seed " << seed;
      });
    }
  }
  EXPECT_GT(cuts, 100U);
}

Steps only_the_tree(const Packing& packing, const Context& context, Outcome& best) {
  const RowIndex rows(packing, context);
  const Techniques techniques{.local_search = false, .diving = false};
  Root root(packing, rows, techniques, context, best);
  co_yield root.relax_and_round();
  co_yield root.cut();
  co_yield root.search_tree();
}

TEST(CapacitatedTree, FindsTheOptimumOrThatThereIsNone) {
  for (std::uint64_t seed = 0; seed < 240; ++seed) {
    const Packing packing = random_capacitated_packing(seed, 16);
    expect_optimum(
        packing, [&](const Context& context, Outcome& best) { return only_the_tree(packing, context, best); }, seed);
  }
}

TEST(ExchangeSearch, MostlyReachesTheOptimum) {
  const Context context;
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Packing packing = random_capacitated_packing(seed, 14);
    const Weight optimum = brute_force_optimum(packing);
    const RowIndex rows(packing, context);
    ExchangeSearch search(packing, rows, seed, context);
    search.start_from({});
    search.run(30'000, max_total_weight);
    missed += search.best_value() < optimum ? 1 : 0;
    if (search.best_value() == no_matching) continue;
    ASSERT_EQ(fault_in(packing, {search.best_value(), optimum, search.best_matching()}, optimum), "")
        << "seed " << seed;
  }
  EXPECT_LT(missed, 60);
}

TEST(LoadTables, FindTheOptimumInAnyOrderOfTheRows) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Packing whole = random_capacitated_packing(seed, 14);
    const Packing packing = subpacking(whole, all_items(whole), Context());
    RowOrder order(packing.row_end - 1);
    std::iota(order.begin(), order.end(), 1U);
    Random(seed).shuffle(order);
    const Decomposition tree = decompose(packing, order, Context()).value_or(Decomposition());
    expect_optimum(
        packing,
        [&](const Context& context, Outcome& best) { return solve_by_load_tables(packing, tree, context, best); },
        seed);
  }
}

TEST(HotRows, FindTheOptimumFromAnyDualsAndValues) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Packing packing = random_capacitated_packing(seed, 14);
    packing.exact_size.reset();
    for (Item& item : packing.items) item.weight %= 1000;
    Random random(seed);
    std::vector<double> duals(packing.row_end);
    std::vector<double> values(packing.size());
    for (double& dual : duals) dual = 300 * random.unit() - 100;
    for (double& value : values) value = random.below(10) == 0 ? 0.5 : random.below(2);
    expect_optimum(
        packing,
        [&](const Context& context, Outcome& best) {
          return solve_by_hot_rows(packing, duals, values, 1, {}, context, best);
        },
        seed);
  }
}

TEST(CutRows, FoldingKeepsTheOptimum) {
  std::size_t pieces = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Packing whole = packing_of(clustered_instance(seed, 3, 3, 9, seed % 2 == 0), Context());
    Random random(seed);
    whole.capacities.resize(whole.row_end);
    for (std::uint32_t row = 1; row < whole.row_end; ++row)
      whole.capacities[row] = {1 + random.below(1 + seed % 3), seed % 4 == 0 && random.below(8) == 0};
    const Packing packing = subpacking(whole, components_of(whole, Context())[0], Context());
    const CutRowTree tree = cut_row_tree(packing, RowIndex(packing, Context()), 1, Context()).value_or(CutRowTree());
    pieces += tree.size() - 1;
    expect_optimum(
        packing,
        [&](const Context& context, Outcome& best) { return solve_by_cut_rows(packing, tree, {}, context, best); },
        seed);
  }
  EXPECT_GT(pieces, 60U);
}

TEST(SizePrices, ProveEverySizeOfAOrdinaryGraph) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Instance instance = reweighed(uniform_instance(seed, 10, 18, 100'000, seed % 2 == 0 ? 3 : 1000), 1, -2);
    const Packing free = packing_with_budgets(instance, {.color_budget = 9}, Context());
    const Outcome most = most_items(free, {}, {}, Context());
    for (std::uint32_t size = 1; size <= most.value; ++size) {
      Packing packing = free;
      ASSERT_TRUE(require_size(packing, size));
      const auto method = [&](const Context& context, Outcome& best) {
        best = {no_matching, max_total_weight, {}, no_matching};
        best.offer(packing, {most.items.begin(), most.items.begin() + size});
        return price_the_size(packing, size, size == most.value, {}, context, best);
      };
      expect_optimum(packing, method, seed);
    }
  }
}

}  // namespace
}  // namespace rainbow::testing
