// Ordinary matching, and the pricing of and branching on side constraints.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "relax/blossom/priced_matching.hpp"
#include "search/branch_and_bound.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

Weight draw_ordinary_weight(Random& random, std::uint64_t kind) {
  constexpr std::array<std::pair<Weight, Weight>, 5> ranges = {
      {{7, 1}, {0, 3}, {1, 1000}, {1'000'000, 9}, {Weight{1} << 48, 5}}};
  return ranges[kind % ranges.size()].first + random.below(ranges[kind % ranges.size()].second);
}

// Ends within `reach` of each other make many short odd cycles, and so deeply nested blossoms.
std::vector<OrdinaryEdge> draw_ordinary_edges(Random& random, std::uint32_t vertices, std::uint32_t count,
                                              std::uint32_t reach, std::uint64_t kind) {
  std::vector<OrdinaryEdge> edges(count);
  for (OrdinaryEdge& edge : edges) {
    edge.u = random.below(vertices);
    edge.v = (edge.u + 1 + random.below(std::min(reach, vertices - 1))) % vertices;
    edge.weight = draw_ordinary_weight(random, kind);
  }
  return edges;
}

Model model_of_ordinary(std::uint32_t vertices, const std::vector<OrdinaryEdge>& edges) {
  Model model;
  while (model.row_end <= vertices) model.add_row({});
  for (const OrdinaryEdge& edge : edges) model.add_item({edge.u + 1, edge.v + 1}, edge.weight, 0);
  return model;
}

// A matching that weighs as much as feasible duals is optimal at any size.
void expect_certified(const Matcher& matcher, const Model& model) {
  EXPECT_TRUE(is_solution(model, matcher.matching()));
  EXPECT_TRUE(matcher.doubled_bound() == __int128_t{2} * total_weight(model, matcher.matching()));
  EXPECT_GE(std::ranges::min(matcher.doubled_slacks()), 0);
}

TEST(Matcher, MatchesBruteForceAndItsSlacksHoldForEveryMatching) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::uint32_t vertices = 2 + random.below(10);
    const std::vector<OrdinaryEdge> edges = draw_ordinary_edges(random, vertices, 1 + random.below(20), vertices, seed);
    const Model model = model_of_ordinary(vertices, edges);
    Matcher matcher(vertices, edges, context);
    matcher.solve();
    expect_certified(matcher, model);
    const Weight optimum = testing::brute_force_optimum(model);
    ASSERT_EQ(total_weight(model, matcher.matching()), optimum);
    const std::vector<Weight> slacks = matcher.doubled_slacks();
    testing::for_each_solution(model, [&](const ItemList& matching, Weight weight) {
      Weight lost = 0;
      for (const std::uint32_t edge : matching) lost += slacks[edge];
      ASSERT_LE(lost, 2 * (optimum - weight));
    });
  }
}

TEST(Matcher, StaysOptimalWhileWeightsChange) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::uint32_t vertices = 11 + 2 * random.below(seed % 4 == 0 ? 600 : 40);
    std::vector<OrdinaryEdge> edges =
        draw_ordinary_edges(random, vertices, 4 * vertices, seed % 3 == 0 ? vertices : 6, seed);
    Matcher matcher(vertices, edges, context);
    for (int round = 0; round < 20; ++round) {
      matcher.solve();
      expect_certified(matcher, model_of_ordinary(vertices, edges));
      const ItemList matching = matcher.matching();
      for (int change = 0; change < round; ++change) {
        const std::uint32_t edge =
            change % 2 == 0 ? matching[random.below(matching.size())] : random.below(edges.size());
        edges[edge].weight = random.below(4) == 0 ? 0 : draw_ordinary_weight(random, seed + random.below(2));
        matcher.set_weight(edge, edges[edge].weight);
      }
    }
  }
}

TEST(Matcher, HasAMatchingAndABoundAtEveryStop) {
  for (std::uint64_t kind = 0; kind < 4; ++kind) {
    Random random(kind);
    const std::vector<OrdinaryEdge> edges = draw_ordinary_edges(random, 1501, 5000, 9, kind);
    const Model model = model_of_ordinary(1501, edges);
    const Context unlimited;
    Matcher whole(1501, edges, unlimited);
    whole.solve();
    expect_certified(whole, model);
    EXPECT_EQ(testing::fault_at_stops(model, total_weight(model, whole.matching()),
                                      [&](const Context& context, Outcome& best) {
                                        return solve_ordinary(model, {1501, edges, {}}, context, best);
                                      }),
              "");
  }
}

TEST(OrdinaryView, SeesAnOrdinaryGraphWhereOneSideOfTheVerticesCannotBind) {
  const Model model = testing::model_for(
      testing::instance_of({{"a", "1", "x", 3}, {"a", "2", "y", 2}, {"b", "3", "x", 2}, {"b", "4", "y", 5}}));
  const OrdinaryView view = ordinary_view_of(model, 0, Context()).value();
  EXPECT_EQ(view.vertices, 4);
  EXPECT_TRUE(view.side_constraints.empty());
  EXPECT_FALSE(ordinary_view_of(testing::model_for(testing::cyclic_latin_square(3)), 0.9, Context()));
}

// Prices the side constraints if asked to, checks what that rules out, and branches.
Steps solve_through_side_constraints(const Model& model, bool price, const Context& context, Outcome& best) {
  const OrdinaryView view = ordinary_view_of(model, 1, context).value();
  const auto start = std::make_shared<Iterate>(Iterate::origin(model));
  if (price) {
    PricedMatching matching(model, view, context);
    co_yield matching.find_duals(best);
    const DualBound bound = matching.proved_bound();
    testing::for_each_solution(model, [&](const ItemList& items, Weight weight) {
      for (const std::uint32_t item : items) EXPECT_TRUE(-bound.reduced_cost(item) <= bound.slack(weight));
    });
    matching.store(*start);
  }
  const RowIndex rows(model, context);
  const TreeSetup setup{model, rows, [&] { return std::make_unique<PricedMatching>(model, view, context); }, start,
                        false};
  Steps tree = branch_and_bound(setup, {}, {}, context, best);
  co_yield std::move(tree);
}

TEST(SideConstraints, PricingAndBranchingMatchBruteForceAndSurviveEveryStop) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Model model = seed % 5 == 0
                            ? testing::random_model(seed, 16)
                            : testing::model_for(seed % 3 == 0 ? testing::small_instance(seed)
                                                               : testing::uniform_instance(seed, 11, 22, 6 + seed % 17,
                                                                                           1 + seed % 4 * 9));
    if (!ordinary_view_of(model, 1, Context())) continue;
    const auto method = [&](const Context& context, Outcome& best) {
      return solve_through_side_constraints(model, seed % 2 == 0, context, best);
    };
    const auto check = seed < 12 ? testing::fault_at_stops : testing::fault_in_steps;
    EXPECT_EQ(check(model, testing::brute_force_optimum(model), method), "") << seed;
  }
}

}  // namespace
}  // namespace rainbow
