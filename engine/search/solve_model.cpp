#include "search/solve_model.hpp"

#include <algorithm>
#include <cassert>

#include "core/race.hpp"
#include "heuristics/greedy.hpp"
#include "model/size_row.hpp"
#include "model/tuning.hpp"
#include "relax/blossom/ordinary_view.hpp"
#include "search/decompose/size_prices.hpp"
#include "search/search.hpp"
#include "special/flow/flow.hpp"

namespace rainbow {
namespace {

Steps follow(Search& search) {
  while (!search.ended()) co_yield search.advance();
}

void enter_size_prices(Race& race, Search& search, bool is_greatest, const Techniques& techniques,
                       const Context& context) {
  const Model& model = search.model();
  const Model shape = without_size(
      model, [](Weight /*weight*/) { return 1; }, context);
  Steps steps = price_the_size(model, search.best().items.size(), is_greatest, techniques, context, search.best());
  if (techniques.ordinary_matching && ordinary_view_of(shape, 0, context)) {
    race.enter(std::move(steps), tuning::ordinary_prices_share, tuning::ordinary_prices_share * shortest_slice);
  } else if (model.size() <= tuning::most_items_a_row_for_prices * model.row_end) {
    // For the greatest size it is the same as a large constant on each weight, which suits models of any size.
    const double share = is_greatest
                             ? tuning::greatest_prices_share
                             : std::min(tuning::greatest_prices_share, model.size() / tuning::items_for_an_even_share);
    race.enter(std::move(steps), share, -tuning::wait_for_prices - tuning::wait_for_prices_an_item * model.size());
  }
}

// `start` is an outcome of most_items(), whose items are offered. Pricing the size needs them to be a solution, and the
// size to be the reason for every lower limit.
void search_by_weight(ModelOutcome& result, Model model, const Outcome& start, bool prices_size,
                      const Techniques& techniques, const Context& context) {
  Search search(std::move(model), techniques, context);
  Outcome& best = search.best();
  best.offer(search.model(), start.items);
  context.attempt([&] {
    Race race;
    race.enter(follow(search));
    if (prices_size && techniques.size_prices && !best.settled())
      enter_size_prices(race, search, start.bound == std::ssize(start.items), techniques, context);
    for (;; race.advance(context)) {
      if (best.found() && techniques.reports) context.report({best.value, best.bound});
      if (best.settled() || race.ended()) break;
    }
  });
  result.infeasible = best.settled() && !best.found();
  if (!result.infeasible) result.outcome = std::move(best);
}

// What quick_outcome() takes for its duals, with no poll between.
std::uint64_t bytes_of_simple_duals(const Model& model) { return (sizeof(double) + sizeof(Fine)) * model.row_end; }

// The best bound that needs no search, on the solutions of `least` to `most` items. It follows a stop, perhaps for lack
// of memory.
Weight bound_for_sizes(const Model& whole, std::uint32_t least, std::uint32_t most) {
  Weight gain = 0;
  for (std::uint32_t item = 0; item < whole.size(); ++item) gain = std::max(gain, whole.weight(item));
  constexpr std::uint64_t bytes_of_a_copy_an_entry = 16;
  if (!Context::allows_allocation(bytes_of_simple_duals(whole) + bytes_of_a_copy_an_entry * whole.entry_count()))
    return static_cast<Weight>(std::min<__int128_t>(max_total_weight, __int128_t{gain} * most));
  Model model = whole;
  const Weight for_any_size = quick_outcome(model).bound;
  if (model.has_lower_limits() || !require_size(model, least)) return for_any_size;
  const Weight for_least = std::max(quick_outcome(model).bound, -max_total_weight);
  return static_cast<Weight>(std::min<__int128_t>(for_any_size, for_least + __int128_t{gain} * (most - least)));
}

// Gives a model its ranges back, which is far cheaper than a copy of it.
class RestoredRanges {
 public:
  explicit RestoredRanges(Model& model) : model_(model), ranges_(model.row_end) {
    for (std::uint32_t row = 1; row < model.row_end; ++row) ranges_[row] = model.range(row);
  }
  RestoredRanges(const RestoredRanges&) = delete;
  RestoredRanges& operator=(const RestoredRanges&) = delete;
  ~RestoredRanges() {
    for (std::uint32_t row = 1; row < model_.row_end; ++row) model_.set_range(row, ranges_[row]);
  }

 private:
  Model& model_;
  Buffer<Range> ranges_;
};

// A network needs no first solution, and its flow can put the size first. Says whether that has found the optimum.
bool solve_as_network(ModelOutcome& result, Model& model, SizeWanted wanted, const Context& context) {
  const RestoredRanges ranges(model);
  if (wanted.exactly && tighten_rows_for_size(model, *wanted.exactly) != SizeIs::implied) return false;
  const std::optional<Network> network = network_of(model, context);
  if (!network) return false;
  FlowResult flow;
  for (Steps steps = solve_network(model, *network, wanted.greatest, context, flow); !steps.ended();)
    steps.advance(context);
  if (!flow.feasible) return false;
  const Weight optimum = total_weight(model, flow.items);
  result.outcome = {optimum, optimum, std::move(flow.items)};
  return true;
}

void solve_into(ModelOutcome& result, Model model, SizeWanted wanted, const Techniques& techniques,
                const Context& context) {
  const std::optional<std::uint32_t> asked = wanted.exactly;
  const bool own_lower_limits = model.has_lower_limits();
  if (!wanted.greatest && (!asked || own_lower_limits)) {
    result.infeasible = asked && !require_size(model, *asked);
    if (!result.infeasible) search_by_weight(result, std::move(model), {}, false, techniques, context);
    return;
  }
  bool solved = false;
  if (techniques.flow) context.attempt([&] { solved = solve_as_network(result, model, wanted, context); });
  if (solved) return techniques.reports ? context.report({result.outcome.value, result.outcome.bound}) : void();
  Outcome most = most_items(model, asked, techniques, context);
  result.infeasible = most.bound < asked.value_or(0) || (most.settled() && !most.found());
  if (result.infeasible) {
    if (!own_lower_limits) result.size_bound = most.bound;
    return;
  }
  const std::uint32_t size = asked.value_or(std::max<Weight>(most.value, 0));
  if (asked ? most.value < *asked : !most.settled()) {
    result.outcome.bound = bound_for_sizes(model, size, asked.value_or(most.bound));
    if (asked || !most.found()) return;
    result.outcome.offer(model, std::move(most.items));
    result.size_bound = most.bound;
    return;
  }
  most.items.resize(size);
  [[maybe_unused]] const bool possible = require_size(model, size);
  assert(possible);
  search_by_weight(result, std::move(model), most, !own_lower_limits, techniques, context);
}

}  // namespace

Outcome most_items(Model model, std::optional<std::uint32_t> enough, const Techniques& techniques,
                   const Context& context) {
  for (std::uint32_t item = 0; item < model.size(); ++item) model.set_weight(item, 1);
  context.make_room(bytes_of_simple_duals(model));
  Search search(std::move(model), techniques, context);
  Outcome& best = search.best();
  if (enough) best.raise_cutoff(Weight{*enough} - 1);
  while (!search.ended() && best.value < enough.value_or(none)) search.advance();
  return std::move(best);
}

ModelOutcome solve_model(Model model, SizeWanted size, const Techniques& techniques, const Context& context) {
  ModelOutcome result;
  if (!size.exactly && !size.greatest && !model.has_lower_limits()) result.outcome.value = 0;
  context.attempt([&] { solve_into(result, std::move(model), size, techniques, context); });
  return result;
}

}  // namespace rainbow
