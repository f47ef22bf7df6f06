#include "matching/capacitated/solve_capacitated.hpp"

#include "core/race.hpp"
#include "matching/capacitated/obstacles.hpp"
#include "matching/capacitated/problem_packing.hpp"
#include "matching/capacitated/size_prices.hpp"
#include "matching/greedy.hpp"
#include "matching/ordinary/ordinary_view.hpp"
#include "matching/search/search.hpp"
#include "matching/tuning.hpp"

namespace rainbow {
namespace {

Steps follow(Search& search) {
  while (!search.ended()) co_yield search.advance();
}

void enter_size_prices(Race& race, Search& search, bool is_greatest, const Techniques& techniques,
                       const Context& context) {
  const Packing& packing = search.packing();
  const Packing shape = without_equalities(packing, [](Weight /*weight*/) { return 1; });
  Steps steps = price_the_size(packing, search.best().items.size(), is_greatest, techniques, context, search.best());
  if (!shape.capacitated() && techniques.ordinary_matching && ordinary_view_of(shape, 0, context)) {
    race.enter(std::move(steps), tuning::ordinary_prices_share, tuning::ordinary_prices_share * shortest_slice);
  } else if (packing.size() <= tuning::most_items_a_row_for_prices * packing.row_end) {
    const double share = std::min(tuning::greatest_prices_share, packing.size() / tuning::items_for_an_even_share);
    race.enter(std::move(steps), share, -tuning::wait_for_prices - tuning::wait_for_prices_an_item * packing.size());
  }
}

// `start` is an outcome of most_items() whose items meet the equalities, if there are any.
Outcome search_by_weight(Packing packing, const Outcome& start, const Techniques& techniques, const Context& context) {
  const bool equalities = has_equalities(packing);
  Search search(std::move(packing), techniques, context);
  Outcome& best = search.best();
  best.offer(search.packing(), start.items);
  context.attempt([&] {
    Race race;
    race.enter(follow(search));
    if (equalities && techniques.size_prices && !best.settled())
      enter_size_prices(race, search, start.bound == std::ssize(start.items), techniques, context);
    for (;; race.advance(context)) {
      context.report({best.value, best.bound});
      if (best.settled() || race.ended()) break;
    }
  });
  return best;
}

// The best bound that needs no search, on the matchings of `least` to `most` items.
Weight bound_for_sizes(Packing packing, std::uint32_t least, std::uint32_t most) {
  const Weight for_any_size = quick_outcome(packing).bound;
  packing.exact_size = least;
  const Weight for_least = std::max(quick_outcome(packing).bound, -max_total_weight);
  const auto heavier = std::ranges::max_element(packing.items, {}, &Item::weight);
  const __int128_t gain = heavier == packing.items.end() ? 0 : std::max<Weight>(heavier->weight, 0);
  return static_cast<Weight>(std::min<__int128_t>(for_any_size, for_least + gain * (most - least)));
}

void solve_into(CapacitatedOutcome& result, const Instance& instance, const Problem& problem,
                const Techniques& techniques, const Context& context) {
  result.infeasible = obstacle_by_counting(instance, problem);
  if (result.infeasible) return;
  Packing packing = packing_with_budgets(instance, problem, context);
  if (!problem.fixes_size()) {
    result.outcome = search_by_weight(std::move(packing), {}, techniques, context);
    return;
  }
  const std::optional<std::uint32_t> asked = size_asked_for(instance, problem);
  Outcome most = most_items(packing, asked, techniques, context);
  if (asked && most.bound < *asked) {
    result.infeasible = obstacle_after_search(instance, problem, most.bound, context);
    return;
  }
  const std::uint32_t size = asked.value_or(most.value);
  if (asked ? most.value < *asked : !most.settled()) {
    result.outcome.bound = bound_for_sizes(packing, size, asked.value_or(most.bound));
    if (asked) return;
    result.outcome.offer(packing, std::move(most.items));
    result.size_bound = most.bound;
    return;
  }
  most.items.resize(size);
  [[maybe_unused]] const bool possible = require_size(packing, size);
  assert(possible);
  result.outcome = search_by_weight(std::move(packing), most, techniques, context);
}

}  // namespace

Outcome most_items(const Packing& packing, std::optional<std::uint32_t> enough, const Techniques& techniques,
                   const Context& context) {
  Search search(without_equalities(packing, [](Weight /*weight*/) { return 1; }), techniques, context);
  Outcome& best = search.best();
  if (enough) best.raise_cutoff(Weight{*enough} - 1);
  while (!search.ended() && best.value < enough.value_or(none)) search.advance();
  return {best.value, best.bound, search.chosen_origins()};
}

CapacitatedOutcome solve_capacitated(const Instance& instance, const Problem& problem, const Techniques& techniques,
                                     const Context& context) {
  CapacitatedOutcome result;
  if (!problem.fixes_size()) result.outcome.value = 0;
  context.attempt([&] { solve_into(result, instance, problem, techniques, context); });
  return result;
}

}  // namespace rainbow
