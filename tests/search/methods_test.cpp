// The tree, the local search and each way of turning one search into several, on their own.
#include <gtest/gtest.h>

#include "matching/problem_model.hpp"
#include "model/size_row.hpp"
#include "search/decompose/cut_rows.hpp"
#include "search/decompose/lexicographic.hpp"
#include "search/decompose/regions.hpp"
#include "search/decompose/size_prices.hpp"
#include "search/root.hpp"
#include "search/solve_model.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

void expect_optimum(const Model& model, const Method& method, std::uint64_t seed) {
  const Weight optimum = brute_force_optimum(model);
  ASSERT_EQ((seed % 23 < 2 ? fault_at_stops : fault_in_steps)(model, optimum, method), "") << "seed " << seed;
}

Steps only_the_tree(const Model& model, const Context& context, Outcome& best) {
  const RowIndex rows(model, context);
  const Techniques techniques{.local_search = false, .diving = false};
  Root root(model, rows, techniques, context, best);
  co_yield root.relax_and_round();
  co_yield root.cut();
  co_yield root.search_tree();
}

TEST(Tree, FindsTheOptimumOrThatThereIsNone) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Model model = with_known_optimum(random_model(seed, 14));
    expect_optimum(
        model, [&](const Context& context, Outcome& best) { return only_the_tree(model, context, best); }, seed);
  }
}

TEST(LocalSearch, MostlyReachesTheOptimum) {
  const Context context;
  int missed = 0;
  int tried = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Model model = random_model(seed, 13);
    if (!std::ranges::all_of(all_items(model), [&](std::uint32_t item) { return RowRoom(model).fits(item); })) continue;
    const Weight optimum = brute_force_optimum(model);
    const RowIndex rows(model, context);
    LocalSearch search(model, rows, seed, context);
    search.start_from({});
    search.run(20'000, max_total_weight);
    ++tried;
    missed += search.best_value() < optimum ? 1 : 0;
    if (search.best_value() == no_solution) continue;
    ASSERT_EQ(fault_in(model, {search.best_value(), optimum, search.best_solution()}, optimum), "") << "seed " << seed;
  }
  EXPECT_LT(missed, tried / 4);
}

TEST(Regions, FindTheOptimumFromAnyDualsAndValues) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Model model = random_model(seed, 13);
    for (std::uint32_t item = 0; item < model.size(); ++item) model.set_weight(item, model.weight(item) % 1000);
    Random random(seed);
    std::vector<double> duals(model.row_end);
    std::vector<double> values(model.size());
    for (double& dual : duals) dual = 300 * random.unit() - 100;
    for (double& value : values) value = random.below(10) == 0 ? 0.5 : random.below(2);
    expect_optimum(
        model,
        [&](const Context& context, Outcome& best) {
          return solve_by_regions(model, duals, values, 1, {}, context, best);
        },
        seed);
  }
}

TEST(CutRows, FoldingKeepsTheOptimum) {
  std::size_t pieces = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Model whole = model_for(clustered_instance(seed, 3, 3, 9, seed % 2 == 0));
    Random random(seed);
    for (std::uint32_t row = 1; row < whole.row_end; ++row)
      whole.set_range(row, {seed % 4 == 0 && random.below(8) == 0 ? 1 : 0,
                            1 + static_cast<std::int32_t>(random.below(1 + seed % 3))});
    const Model model = submodel(whole, components_of(whole, Context())[0], Context());
    const CutRowTree tree = cut_row_tree(model, RowIndex(model, Context()), 1, Context()).value_or(CutRowTree());
    pieces += tree.size() - 1;
    expect_optimum(
        model, [&](const Context& context, Outcome& best) { return solve_by_cut_rows(model, tree, {}, context, best); },
        seed);
  }
  EXPECT_GT(pieces, 60U);
}

TEST(SizePrices, ProveEverySizeOfAnOrdinaryGraph) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Instance instance = reweighed(uniform_instance(seed, 10, 18, 100'000, seed % 2 == 0 ? 3 : 1000), 1, -2);
    const Model free = model_of(instance, {.color_budget = 9}, Context());
    const Outcome most = most_items(free, {}, {}, Context());
    for (std::uint32_t size = 1; size <= most.value; ++size) {
      Model model = free;
      ASSERT_TRUE(require_size(model, size));
      const auto method = [&](const Context& context, Outcome& best) {
        best = {no_solution, max_total_weight, {}, no_solution};
        best.offer(model, {most.items.begin(), most.items.begin() + size});
        return price_the_size(model, size, size == most.value, {}, context, best);
      };
      expect_optimum(model, method, seed);
    }
  }
}

TEST(Lexicographic, AreSeenInAConstantOrItsMultiplesAndNotInEvenWeights) {
  Model model = model_for(reweighed(uniform_instance(1, 30, 200, 20, 9), 1, 10'000));
  EXPECT_EQ(as_lexicographic(model).value().unit, 10'001);
  EXPECT_EQ(as_lexicographic(model).value().spread, 8);
  for (std::uint32_t item = 0; item < model.size(); ++item)
    model.set_weight(item, model.weight(item) + (Weight{item % 4} - 1) * 10'000);
  EXPECT_EQ(as_lexicographic(model).value().unit, 10'000);
  EXPECT_FALSE(as_lexicographic(model_for(uniform_instance(1, 30, 200, 20, 100'000))));
}

TEST(Lexicographic, MatchBruteForce) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Model model = model_for(uniform_instance(seed, 12, 18, 8, 50));
    const Weight unit = seed % 2 == 0 ? 5000 : Weight{1} << 50;
    Random random(seed);
    for (std::uint32_t item = 0; item < model.size(); ++item)
      model.set_weight(item, model.weight(item) + unit * (seed % 3 == 0 ? random.below(3) : 1));
    expect_optimum(
        model,
        [&](const Context& context, Outcome& best) {
          return solve_lexicographically(model, {unit, 50}, {}, context, best);
        },
        seed);
  }
}

}  // namespace
}  // namespace rainbow::testing
