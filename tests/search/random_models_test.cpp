// The whole core on random models, against brute force: the optimum, the K best, the count and the list.
#include <gtest/gtest.h>

#include <map>
#include <set>
#include "counting/count_model.hpp"
#include "search/branch_and_bound.hpp"
#include "search/search.hpp"
#include "search/solve_model.hpp"
#include "tests/support/models.hpp"

namespace rainbow::testing {
namespace {

// The later choices leave more and more to the tree.
Techniques techniques_of_round(std::uint64_t round) {
  return std::array{
      Techniques(), Techniques{.bitset = false, .tables = false},
      Techniques{
          .reductions = false, .bitset = false, .ordinary_matching = false, .tables = false, .local_search = false},
      Techniques{false, false, false, false, false, false, false, false, false, false,
                 false, false, false, false, false, false, false, false, false, false}}[round % 4];
}

Limits on_threads(std::uint64_t round) {
  Limits limits;
  limits.threads = std::array{1, 2, 8}[round % 3];
  return limits;
}

Steps search_whole(const Model& model, Techniques techniques, const Context& context, Outcome& best) {
  Steps steps = search_instead(model, {submodel(model, all_items(model), context)}, techniques, context, best);
  co_yield std::move(steps);
}

TEST(RandomModels, HaveTheOptimumOfBruteForceAtEveryStop) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 1600; ++seed) {
    const Model model = with_known_optimum(random_model(seed, 8 + seed % 7));
    const Weight optimum = brute_force_optimum(model);
    infeasible += optimum == no_solution ? 1 : 0;
    const auto method = [&](const Context& context, Outcome& best) {
      return search_whole(model, techniques_of_round(seed / 5), context, best);
    };
    ASSERT_EQ((seed < 100 ? fault_at_stops : fault_in_steps)(model, optimum, method), "") << "seed " << seed;
  }
  EXPECT_GT(infeasible, 100);
  EXPECT_LT(infeasible, 800);
}

TEST(RandomModels, HaveTheOptimumOfBruteForceForEachSizeAndTheGreatest) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Model model = random_model(seed, 11);
    std::map<std::size_t, Weight> optima = brute_force_optima_by_size(model);
    const Context context(on_threads(seed));
    const ModelOutcome greatest = solve_model(model, {{}, true}, techniques_of_round(seed / 5), context);
    ASSERT_EQ(greatest.infeasible ? no_solution : greatest.outcome.value,
              optima.empty() ? no_solution : optima.rbegin()->second)
        << seed;
    for (std::uint32_t size = 0; size < 6; ++size) {
      const ModelOutcome sized = solve_model(model, {size}, techniques_of_round(seed / 5), context);
      ASSERT_EQ(sized.infeasible, !optima.contains(size)) << seed << ", size " << size;
      if (sized.infeasible) continue;
      ASSERT_EQ(fault_in(model, sized.outcome, optima[size]), "") << seed << ", size " << size;
      ASSERT_TRUE(sized.outcome.settled() && sized.outcome.items.size() == size);
    }
  }
}

TEST(RandomModels, HaveTheBestSolutionsOfBruteForce) {
  for (std::uint64_t seed = 0; seed < 450; ++seed) {
    const Model model = random_model(seed, 11);
    const std::size_t wanted = 1 + seed % 16;
    std::vector<Weight> weights;
    for_each_solution(model, [&](const ItemList&, Weight weight) { weights.push_back(weight); });
    std::ranges::sort(weights, std::greater());
    weights.resize(std::min(weights.size(), wanted));
    Limits limits = on_threads(seed);
    for (limits.polls = seed < 30 ? 0 : 1 << 30;; *limits.polls += 1 + *limits.polls / 8) {
      const BestSeveral best = best_solutions(model, wanted, Context(limits));
      std::vector<Weight> found;
      for (const ItemList& items : best.solutions)
        found.push_back(is_solution(model, items) ? total_weight(model, items) : no_solution);
      ASSERT_EQ(std::set(best.solutions.begin(), best.solutions.end()).size(), found.size()) << seed;
      ASSERT_EQ(std::ranges::count(found, no_solution), 0) << seed;
      if (!best.proved) continue;
      ASSERT_EQ(found, weights) << seed;
      break;
    }
  }
}

TEST(RandomModels, HaveTheCountAndTheListOfBruteForceAtEveryStop) {
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    const Model model = random_model(seed, 7 + seed % 6);
    std::set<ItemList> solutions;
    std::size_t greatest = 0;
    for_each_solution(model, [&](const ItemList& items, Weight) {
      solutions.insert(items);
      greatest = std::max(greatest, items.size());
    });
    CountRequest request{{}, seed / 5 % 3 == 0, {}, {seed / 15 % 2 == 0, seed / 30 % 2 == 0, seed / 60 % 2 == 0}};
    if (seed / 5 % 3 == 1) request.size = seed % 7;
    if (request.size || request.greatest)
      std::erase_if(solutions, [&](const ItemList& items) { return items.size() != request.size.value_or(greatest); });

    Limits limits = on_threads(seed);
    for (limits.polls = seed < 60 ? 0 : 1 << 30;; *limits.polls += 1 + *limits.polls / 8) {
      const Counted counted = count_solutions(model, request, Context(limits));
      ASSERT_LE(std::stoull(counted.count.text()), counted.size_bound ? 1 : solutions.size()) << seed;
      if (!counted.complete) continue;
      ASSERT_EQ(counted.count.text(), std::to_string(solutions.size())) << seed;
      break;
    }
    std::set<ItemList> listed;
    request.listener = [&](const ItemList& items) { ASSERT_TRUE(listed.insert(items).second); };
    ASSERT_TRUE(count_solutions(model, request, Context(on_threads(seed))).complete);
    ASSERT_EQ(listed, solutions) << seed;
  }
}

}  // namespace
}  // namespace rainbow::testing
