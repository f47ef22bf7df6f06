// The domain, and each rule of presolve.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "presolve/presolve.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

TEST(Domain, PropagationLosesNoSolutionAndUndoRestoresEverything) {
  int forced = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const Model model = random_model(seed, 11);
    const RowIndex rows(model, Context());
    Domain domain(model, rows);
    if (!domain.propagate()) {
      ASSERT_EQ(brute_force_optimum(model), no_solution) << seed;
      continue;
    }
    const std::size_t root = domain.trail().size();
    const ItemList open = domain.open_items();
    for (const std::uint32_t item : open) {
      const bool taken = (item + seed) % 2 == 0;
      taken ? domain.take(item) : domain.drop(item);
      const bool holds = domain.propagate();
      forced += domain.taken().size() > root + 1 ? 1 : 0;
      for_each_solution(model, [&](const ItemList& items, Weight) {
        if (std::ranges::binary_search(items, item) != taken) return;
        ASSERT_TRUE(holds) << seed;
        for (const std::uint32_t fixed : domain.trail())
          ASSERT_EQ(domain.is_taken(fixed), std::ranges::binary_search(items, fixed));
      });
      domain.undo(root);
      ASSERT_EQ(domain.open_items(), open);
      ASSERT_EQ(domain.taken_weight(), total_weight(model, domain.taken()));
    }
  }
  EXPECT_GT(forced, 50);
}

// Returns how many entries the rules took out.
std::uint64_t expect_optimum_kept(PresolveRules rules) {
  std::uint64_t removed = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    // The first kind has rows too long for the rules that visit every neighbor.
    const Model model = with_known_optimum(seed % 64 == 0  ? model_for(uniform_instance(seed, 5, 60, 40, 9))
                                           : seed % 8 == 0 ? model_for(small_instance(seed))
                                                           : random_model(seed, 5 + seed % 7));
    Presolve presolve(model, rules, Context());
    bool possible = !presolve.impossible();
    Weight total = presolve.offset();
    ItemList chosen;
    removed += model.entry_count();
    for (const Model& component : presolve.take_components()) {
      Outcome best{no_solution, max_total_weight, {}, no_solution};
      for_each_solution(component, [&](const ItemList& items, Weight weight) { best.offer(weight, items); });
      possible = possible && best.found();
      total += best.found() ? best.value : 0;
      for (const std::uint32_t item : best.items) chosen.push_back(component.origin(item));
      for (std::uint32_t item = 0; item < component.size(); ++item)
        EXPECT_TRUE(!component.rows(item).empty() && (component.weight(item) > 0 || component.has_lower_limits()));
      removed -= component.entry_count();
    }
    EXPECT_EQ(possible ? total : no_solution, brute_force_optimum(model));
    EXPECT_EQ(possible ? fault_in(model, {total, total, presolve.postsolve(chosen)}, total) : "", "");
  }
  return removed;
}

TEST(Presolve, EachRuleAloneAndAllTogetherKeepTheOptimumAndRemoveSomething) {
  const std::uint64_t without_any = expect_optimum_kept(PresolveRules::all_if(false));
  for (const PresolveRules rules : {PresolveRules{true, false, false, false},
                                    {false, true, false, false},
                                    {false, false, true, false},
                                    {false, false, false, true},
                                    {}})
    EXPECT_GT(expect_optimum_kept(rules), without_any + 500);
}

TEST(Presolve, ALightLeafHandsItsWeightOver) {
  const Model path = model_for(instance_of({{"a", "b", "x", 2}, {"b", "c", "y", 5}, {"c", "d", "z", 2}}));
  Presolve presolve(path, {true, false, false, false}, Context());
  EXPECT_TRUE(presolve.take_components().empty());
  EXPECT_EQ(presolve.offset(), 5);
  EXPECT_EQ(presolve.postsolve({}), ItemList{1});
}

TEST(KnownSolution, ShowsTheStepThatLosesIt) {
  const Model path =
      with_known_optimum(model_for(instance_of({{"a", "b", "x", 2}, {"b", "c", "y", 5}, {"c", "d", "z", 2}})));
  EXPECT_EQ(known_weight(path), 5);
  EXPECT_TRUE(keeps_known_solution(path, {{{0, 1}, {1, 1}}, 1}));
  EXPECT_FALSE(keeps_known_solution(path, {{{0, 1}, {1, 2}}, 1}));
  Presolved state(path, Context());
  EXPECT_TRUE(holds_known_solution(state.domain, 5) && state.known.survives());
  state.domain.take(0);
  EXPECT_FALSE(holds_known_solution(state.domain, 5) || state.known.survives());
#ifndef NDEBUG
  Outcome outcome;
  outcome.known = 5;
  EXPECT_DEATH(outcome.tighten(4), "known");
#endif
}

}  // namespace
}  // namespace rainbow::testing
