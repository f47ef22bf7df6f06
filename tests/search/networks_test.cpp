// The polynomial cases: network flow and b-matching.
#include <gtest/gtest.h>

#include <map>
#include "core/random.hpp"
#include "search/by_flow.hpp"
#include "search/solve_model.hpp"
#include "special/b_matching.hpp"
#include "special/flow/auction.hpp"
#include "tests/support/models.hpp"

namespace rainbow::testing {
namespace {

TEST(Flow, RecognisesTwoLaminarFamiliesAndHasTheOptimumOfBruteForce) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Model model = random_network(seed, 6 + seed % 8);
    const std::optional<Network> network = network_of(model, Context());
    ASSERT_TRUE(network) << seed;
    const Weight optimum = brute_force_optimum(model);
    infeasible += optimum == no_solution ? 1 : 0;
    const auto method = [&](const Context& context, Outcome& best) {
      return solve_by_flow(model, network.value_or(Network()), context, best);
    };
    ASSERT_EQ((seed < 100 ? fault_at_stops : fault_in_steps)(model, optimum, method), "") << seed;
  }
  EXPECT_GT(infeasible, 100);
  EXPECT_LT(infeasible, 750);
}

TEST(Flow, TakesNothingForANetworkThatIsNone) {
  int networks = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Model model = random_model(seed, 5 + seed % 6);
    const std::optional<Network> network = network_of(model, Context());
    if (!network) continue;
    ++networks;
    const auto method = [&](const Context& context, Outcome& best) {
      return solve_by_flow(model, *network, context, best);
    };
    ASSERT_EQ(fault_in_steps(model, brute_force_optimum(model), method), "") << seed;
  }
  EXPECT_GT(networks, 200);
  EXPECT_LT(networks, 2500);
}

TEST(Flow, FindsTheHeaviestOfEachSizeAndOfTheGreatest) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const Model model = random_network(seed, 11);
    std::map<std::size_t, Weight> optima = brute_force_optima_by_size(model);
    const ModelOutcome greatest = solve_model(model, {{}, true}, {}, Context());
    ASSERT_EQ(greatest.infeasible, optima.empty()) << seed;
    if (optima.empty()) continue;
    ASSERT_EQ(greatest.outcome.value, optima.rbegin()->second) << seed;
    ASSERT_EQ(greatest.outcome.items.size(), optima.rbegin()->first) << seed;
    for (const auto& [size, optimum] : optima) {
      const ModelOutcome sized = solve_model(model, {size}, {.reductions = false, .tables = false}, Context());
      ASSERT_EQ(sized.outcome.value, optimum) << seed << ", size " << size;
    }
  }
}

// Each cost is a product, a distance on a line, or random. A few pairs are missing.
Model dense_assignment(std::uint64_t seed, std::uint32_t bidders, std::uint32_t objects) {
  Random random(seed);
  Model model;
  std::vector<Weight> numbers(1);
  const Weight scale = seed % 2 == 0 ? 30 : 1'000'000;
  const bool is_perfect = seed % 5 < 3;
  while (model.row_end <= bidders + objects) {
    model.add_row({is_perfect && (model.row_end <= bidders || bidders == objects) ? 1 : 0, 1});
    numbers.push_back(static_cast<Weight>(random.below(scale)));
  }
  for (std::uint32_t u = 1; u <= bidders; ++u) {
    for (std::uint32_t v = bidders + 1; v < model.row_end; ++v) {
      const std::array costs = {numbers[u] * numbers[v], std::abs(numbers[u] - numbers[v]),
                                static_cast<Weight>(random.below(scale))};
      if (random.below(20) != 0) model.add_item({u, v}, (is_perfect ? -1 : 1) * costs[seed % 3], model.size());
    }
  }
  return model;
}

TEST(Flow, ProvesDenseAssignmentsByItsDuals) {
  int auctions = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Context context;
    const Model model = dense_assignment(seed, 130, 130 + std::array{0, 0, 7, 300}[seed % 4]);
    const Network network = network_of(model, context).value_or(Network());
    const std::vector<double> duals = auction_duals(model, network, context);
    auctions += duals.empty() ? 0 : 1;
    ASSERT_EQ(auction_duals(model, network, context, InstructionSet::scalar), duals) << seed;
    FlowResult flow;
    for (Steps steps = solve_network(model, network, false, context, flow); !steps.ended();) steps.advance(context);
    ASSERT_TRUE(flow.feasible && is_solution(model, flow.items)) << seed;
    ASSERT_EQ(DualBound::value_of(model, flow.duals), total_weight(model, flow.items)) << seed;
  }
  EXPECT_GE(auctions, 10);
}

Steps only_b_matching(const Model& model, const Context& context, Outcome& best) {
  const RowIndex rows(model, context);
  co_yield solve_b_matching(model, rows, context, best);
}

TEST(BMatching, HasTheOptimumOfBruteForce) {
  int tried = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const Model model = random_b_matching(seed, 7 + seed % 9);
    if (!is_b_matching(model, RowIndex(model, Context()))) continue;
    const auto method = [&](const Context& context, Outcome& best) { return only_b_matching(model, context, best); };
    ASSERT_EQ((++tried < 100 ? fault_at_stops : fault_in_steps)(model, brute_force_optimum(model), method), "") << seed;
  }
  EXPECT_GT(tried, 1000);
}

// So dense that most items are left out at first, and must be priced in.
TEST(BMatching, AgreesWithTheTreeOnDenseGraphs) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    Model model;
    std::vector<Weight> appeal(1);
    while (model.row_end <= 18) {
      const auto places = static_cast<std::int32_t>(1 + random.below(3));
      model.add_row({seed % 2 == 0 ? 0 : places - static_cast<std::int32_t>(random.below(8) == 0), places});
      appeal.push_back(static_cast<Weight>(random.below(30)));
    }
    for (std::uint32_t u = 1; u < model.row_end; ++u) {
      for (std::uint32_t v = 1; v < u; ++v)
        model.add_item({u, v}, appeal[u] * appeal[v] + static_cast<Weight>(random.below(200)) - 100, model.size());
    }
    const ModelOutcome by_tree = solve_model(model, {}, {.b_matching = false}, Context());
    const auto method = [&](const Context& context, Outcome& best) { return only_b_matching(model, context, best); };
    ASSERT_EQ(fault_in_steps(model, by_tree.infeasible ? no_solution : by_tree.outcome.value, method), "") << seed;
  }
}

}  // namespace
}  // namespace rainbow::testing
