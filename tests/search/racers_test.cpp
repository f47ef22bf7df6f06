// The methods that race the tree: the simplex method, cores, clause learning and neighborhoods.
#include <gtest/gtest.h>

#include "search/decompose/cores.hpp"
#include "search/decompose/neighborhoods.hpp"
#include "search/root.hpp"
#include "search/solve_model.hpp"
#include "special/clause_learning.hpp"
#include "tests/support/models.hpp"

namespace rainbow::testing {
namespace {

using ModelMethod = Steps (*)(const Model&, const Context&, Outcome&);

void expect_optima(ModelMethod method, std::uint64_t seeds) {
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Model model = with_known_optimum(random_model(seed, 14));
    const auto on_model = [&](const Context& context, Outcome& best) { return method(model, context, best); };
    ASSERT_EQ((seed % 23 < 2 ? fault_at_stops : fault_in_steps)(model, brute_force_optimum(model), on_model), "")
        << seed;
  }
}

Steps tree_on_the_simplex(const Model& model, const Context& context, Outcome& best) {
  const RowIndex rows(model, context);
  const Techniques techniques{.local_search = false};
  Root root(model, rows, techniques, context, best, {}, LpMethod::simplex);
  co_yield root.relax_and_round();
  co_yield root.cut();
  co_yield root.finish();
  co_yield root.search_tree();
}

TEST(Simplex, LeadsTheTreeToTheOptimum) { expect_optima(tree_on_the_simplex, 300); }

Steps cores_and_then_the_tree(const Model& model, const Context& context, Outcome& best) {
  const RowIndex rows(model, context);
  const Techniques techniques{.local_search = false, .diving = false};
  Root root(model, rows, techniques, context, best);
  co_yield root.relax_and_round();
  co_yield root.cut();
  CoreSource source{root.cuts(), root.bound(), root.estimate(), 1};
  co_yield search_cores(model, rows, std::move(source), techniques, context, best);
  co_yield root.search_tree();
}

TEST(Cores, CutOffNoOptimum) { expect_optima(cores_and_then_the_tree, 500); }

TEST(ClauseLearning, FindsASolutionExactlyIfThereIsOne) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Context context;
    const Model model = seed % 3 == 0 ? random_network(seed, 12) : random_model(seed, seed % 10 == 1 ? 20 : 12);
    SatResult result;
    for (Steps steps = find_by_clause_learning(model, context, result); !steps.ended();) steps.advance(context);
    ASSERT_TRUE(result.finished) << seed;
    if (result.solution) {
      ASSERT_TRUE(is_solution(model, *result.solution)) << seed;
    } else {
      ASSERT_EQ(brute_force_optimum(model), no_solution) << seed;
      ++infeasible;
    }
  }
  EXPECT_GT(infeasible, 100);
}

TEST(Neighborhoods, MostlyLeadFromTheWorstSolutionToTheBest) {
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Context context;
    const Model model = random_model(seed, 12);
    const RowIndex rows(model, context);
    const Weight optimum = brute_force_optimum(model);
    if (optimum == no_solution) continue;
    Outcome best{max_total_weight, max_total_weight, {}, no_solution};
    for_each_solution(model, [&](const ItemList& items, Weight weight) {
      if (weight < std::exchange(best.value, std::min(best.value, weight))) best.items = items;
    });
    std::vector<float> reduced_costs(model.size());
    for (std::uint32_t item = 0; item < model.size(); ++item)
      reduced_costs[item] = static_cast<float>(model.weight(item));
    Steps steps = search_neighborhoods(model, rows, reduced_costs, {}, context, best);
    for (int step = 0; step < 300 && best.value < optimum; ++step) {
      steps.advance(context);
      ASSERT_EQ(fault_in(model, best, optimum), "") << seed;
    }
    missed += best.value < optimum ? 1 : 0;
  }
  EXPECT_LT(missed, 10);
}

// The LP has no solution, but by so little that its bound is slow to fall below every cost.
TEST(Racers, ShowInfeasibilityWhateverTheWeights) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    constexpr std::uint32_t jobs = 61;
    constexpr std::uint32_t machines = 40;
    Random random(seed);
    Model model;
    while (model.row_end <= jobs) model.add_row({1, Range::unlimited});
    while (model.row_end <= jobs + machines) model.add_row({0, 3});
    while (model.size() < 12 * jobs) {
      const std::uint32_t machine = random.below(machines);
      const std::uint32_t other = (machine + 1 + random.below(machines - 1)) % machines;
      model.add_item({1 + model.size() % jobs, 1 + jobs + machine, 1 + jobs + other},
                     -1 - Weight{random.below(1'000'000)}, model.size());
    }
    Limits limits;
    limits.threads = std::array{1, 2, 8}[seed];
    const Context context(limits);
    EXPECT_TRUE(solve_model(model, {}, {}, context).infeasible) << seed;
    EXPECT_LT(context.tally().count(Counter::nodes), 2000U) << seed;
  }
}

// A matching with a budget on each of a few colors, large enough for the plan to call on the racers.
Model matching_with_budgets(std::uint64_t seed) {
  constexpr std::uint32_t side = 130;
  constexpr std::uint32_t colors = 5;
  Random random(seed);
  Model model;
  while (model.row_end <= 2 * side) model.add_row({});
  while (model.row_end <= 2 * side + colors) model.add_row({0, side / (colors + 1)});
  while (model.size() < 7 * side) {
    const auto row = [&](std::uint32_t first, std::uint32_t count) {
      return first + static_cast<std::uint32_t>(random.below(count));
    };
    model.add_item({row(1, side), row(side + 1, side), row(2 * side + 1, colors)}, row(1, 100'000), model.size());
  }
  return model;
}

TEST(Racers, ChangeNoValueAtAnyThreadCount) {
  for (std::uint64_t seed = 0; seed < 9; ++seed) {
    const Model model = matching_with_budgets(seed);
    const Techniques without{.simplex = false, .cores = false, .clause_learning = false, .neighborhoods = false};
    Limits limits;
    limits.threads = std::array{1, 2, 8}[seed % 3];
    const Outcome with = solve_model(model, {}, {}, Context(limits)).outcome;
    ASSERT_TRUE(with.settled());
    ASSERT_EQ(fault_in(model, with, solve_model(model, {}, without, Context()).outcome.value), "") << seed;
  }
}

}  // namespace
}  // namespace rainbow::testing
