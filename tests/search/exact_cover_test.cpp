// The enumeration of a node's solutions, against brute force.
#include "special/exact_cover.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "counting/count_model.hpp"
#include "search/solve_model.hpp"
#include "tests/support/models.hpp"

namespace rainbow::testing {
namespace {

// Any duals give a true bound, so random ones try every sign of a reduced cost.
TEST(ExactCover, VisitsJustTheSolutionsThatReachTheTarget) {
  const Context context;
  ExactCover cover;
  int suited = 0;
  for (std::uint64_t seed = 0; seed < 2500; ++seed) {
    const Model model = random_model(seed, 12);
    const RowIndex rows(model, context);
    Domain domain(model, rows);
    const Weight optimum = brute_force_optimum(model);
    if (optimum == no_solution || !domain.propagate()) continue;
    Random random(seed);
    std::vector<double> duals(model.row_end);
    for (double& dual : duals) dual = (random.unit() - 0.2) * static_cast<double>(heaviest_weight(model)) / 2;
    Iterate point = Iterate::origin(model);
    point.keep_open_items(domain);
    DualBound bound;
    bound.compute(domain, point.open, {}, in_fixed_point(duals));
    const Weight target = optimum - static_cast<Weight>(seed % 3) * (heaviest_weight(model) / 2);
    if (!cover.load(domain, domain.open_items(), &bound, target)) continue;
    ++suited;

    std::multiset<ItemList> expected;
    std::multiset<ItemList> found;
    for_each_solution(model, [&](const ItemList& items, Weight weight) {
      if (weight >= target) expected.insert(items);
    });
    ASSERT_TRUE(cover.seems_within(1000 * millisecond, random));
    ASSERT_TRUE(cover.run(1000 * millisecond, context, [&](ItemList items) {
      items.insert(items.end(), domain.taken().begin(), domain.taken().end());
      std::ranges::sort(items);
      found.insert(items);
      return target;
    }));
    ASSERT_EQ(found, expected) << seed;
  }
  EXPECT_GT(suited, 500);
}

// Enough items for matrices of many words, which get shortened.
Model many_subsets(std::uint64_t seed, std::uint32_t rows, std::uint32_t items) {
  Random random(seed);
  Model model;
  while (model.row_end <= rows) model.add_row({random.below(4) == 0 ? 0 : 1, 1});
  model.add_row({1, 3});
  ItemList order(rows);
  std::iota(order.begin(), order.end(), 1U);
  while (model.size() < items) {
    random.shuffle(order);
    const std::uint32_t length = 4 + random.below(4);
    for (const std::uint32_t row : std::span(order).first(length)) model.enter_in(row);
    if (random.below(2) == 0) model.enter_in(rows + 1);
    model.end_item(100 * length + random.below(200), model.size());
  }
  return model;
}

TEST(ExactCover, ChangesNoOptimumAndNoCountAtAnyThreadCount) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Model model = many_subsets(seed, 21, 420);
    Limits limits;
    limits.threads = std::array{1, 2, 8}[seed % 3];
    const Outcome with = solve_model(model, {}, {.tables = false}, Context(limits)).outcome;
    ASSERT_TRUE(with.settled());
    ASSERT_EQ(fault_in(model, with, solve_model(model, {}, {.exact_cover = false}, Context()).outcome.value), "")
        << seed;

    std::uint64_t listed = 0;
    ASSERT_TRUE(
        count_solutions(model, {{}, false, [&](const ItemList& /*items*/) { ++listed; }, {}}, Context()).complete);
    EXPECT_GT(listed, 0U);
    EXPECT_EQ(count_solutions(model, {{}, false, {}, {}}, Context(limits)).count.text(), std::to_string(listed))
        << seed;
  }
}

TEST(ExactCover, SaysWhenItRanOutOfWork) {
  const Context context;
  const Model model = many_subsets(1, 40, 3000);
  const RowIndex rows(model, context);
  const Domain domain(model, rows);
  ExactCover cover;
  Random random(0);
  ASSERT_TRUE(cover.load(domain, domain.open_items(), nullptr, 0));
  EXPECT_FALSE(cover.seems_within(100 * microsecond, random));
  EXPECT_FALSE(cover.run(100 * microsecond, context));
}

}  // namespace
}  // namespace rainbow::testing
