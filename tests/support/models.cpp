#include "tests/support/models.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/random.hpp"
#include "heuristics/greedy.hpp"
#include "model/size_row.hpp"

namespace rainbow::testing {
namespace {

// It shares no code with the engine's own checks.
struct Choices {
  void extend(std::uint32_t first, Weight weight) {
    bool complete = true;
    for (std::uint32_t row = 1; row < model.row_end; ++row) complete = complete && loads[row] >= model.range(row).min;
    if (complete) visit(chosen, weight);
    for (std::uint32_t item = first; item < model.size(); ++item) {
      if (std::ranges::any_of(model.rows(item), [&](std::uint32_t row) { return loads[row] == model.range(row).max; }))
        continue;
      for (const std::uint32_t row : model.rows(item)) ++loads[row];
      chosen.push_back(item);
      extend(item + 1, weight + model.weight(item));
      chosen.pop_back();
      for (const std::uint32_t row : model.rows(item)) --loads[row];
    }
  }

  const Model& model;
  const std::function<void(const ItemList&, Weight)>& visit;
  std::vector<int> loads = std::vector<int>(model.row_end);
  ItemList chosen = {};
};

Weight draw_weight(Random& random, std::uint64_t kind, std::uint32_t items) {
  const Weight huge = max_total_weight / items;
  const std::array<std::pair<Weight, Weight>, 7> ranges = {{{1, 1},
                                                            {-3, 9},
                                                            {1, 100},
                                                            {-100, -1},
                                                            {-1'000'000, 1'000'000},
                                                            {1'000'000'000'000, 1'000'000'000'020},
                                                            {-huge, huge}}};
  const auto [least, most] = ranges[kind % ranges.size()];
  return least + static_cast<Weight>(random.next() % static_cast<std::uint64_t>(most - least + 1));
}

Range draw_range(Random& random, std::int32_t load) {
  const std::int32_t less = std::max(load - static_cast<std::int32_t>(random.below(2)), 0);
  const std::int32_t more = std::max(load + static_cast<std::int32_t>(random.below(2)), 1);
  return std::array{Range{0, more}, Range{less, more}, Range{more, more}, Range{less, less == 0 ? 1 : Range::unlimited},
                    Range{load, load}}[random.below(5)];
}

// `finished` tells whether the method got to its end before a limit.
// Around a planted solution, which a few of them miss.
Model with_random_ranges(const Model& shape, Random& random) {
  Model model = submodel(shape, all_items(shape), Context());
  ItemList planted = all_items(model);
  std::erase_if(planted, [&](std::uint32_t /*item*/) { return random.below(3) != 0; });
  const RowRoom room(model, planted);
  std::vector<Range> ranges(1);
  const bool only_upper_limits = random.below(4) == 0;
  while (ranges.size() < model.row_end) {
    const Range range = draw_range(random, room.load(ranges.size()) + (random.below(15) == 0 ? 2 : 0));
    ranges.push_back(only_upper_limits ? Range{0, 1 + static_cast<std::int32_t>(random.below(3))} : range);
  }
  for (std::uint32_t row = 1; row < model.row_end; ++row) model.set_range(row, ranges[row]);
  return model;
}

std::string fault_in_run(const Model& model, Weight optimum, const Method& method, const Limits& limits,
                         bool& finished) {
  const Context context(limits);
  Outcome best = quick_outcome(model);
  best.items.clear();
  best.value = model.has_lower_limits() ? no_solution : 0;
  if (!best.found())
    best.cutoff = std::min(quick_outcome(model).to_beat(), optimum == no_solution ? max_total_weight : optimum - 1);
  context.attempt([&] {
    for (Steps steps = method(context, best);
         !steps.ended() && !best.settled() && fault_in(model, best, optimum).empty();)
      steps.advance(context);
  });
  finished = best.settled();
  std::string fault = fault_in(model, best, optimum);
  if (fault.empty() && !finished && !context.exhausted()) fault = "it ended without a proof";
  return fault.empty() ? fault
                       : fmt::format("{} (threads {}, polls {})", fault, limits.threads, limits.polls.value_or(0));
}

}  // namespace

Model model_for(const Instance& instance) { return model_of(useful_edges(instance, Context())); }

void for_each_solution(const Model& model, const std::function<void(const ItemList&, Weight)>& visit) {
  Choices{model, visit}.extend(0, 0);
}

Weight brute_force_optimum(const Model& model) {
  Weight best = no_solution;
  for_each_solution(model, [&](const ItemList& /*matching*/, Weight weight) { best = std::max(best, weight); });
  return best;
}

std::map<std::size_t, Weight> brute_force_optima_by_size(const Model& model) {
  std::map<std::size_t, Weight> optima;
  for_each_solution(model, [&](const ItemList& items, Weight weight) {
    Weight& best = optima.try_emplace(items.size(), weight).first->second;
    best = std::max(best, weight);
  });
  return optima;
}

std::string fault_in(const Model& model, const Outcome& outcome, Weight optimum) {
  if (!outcome.found()) return outcome.bound < optimum ? fmt::format("the bound cuts off the optimum {}", optimum) : "";
  if (std::set(outcome.items.begin(), outcome.items.end()).size() != outcome.items.size()) return "an item comes twice";
  if (!is_solution(model, outcome.items)) return "the items are no solution";
  if (total_weight(model, outcome.items) != outcome.value) return "the items do not weigh the value";
  if (outcome.value > optimum || outcome.bound < optimum)
    return fmt::format("the optimum {} is not within {} to {}", optimum, outcome.value, outcome.bound);
  return "";
}

Model random_model(std::uint64_t seed, std::uint32_t items) {
  Random random(seed);
  const std::uint32_t widest = std::array{2, 3, 3, 4, 8}[random.below(5)];
  ItemList rows(widest + random.below(items * widest / 3));
  std::iota(rows.begin(), rows.end(), 1U);
  Model model;
  while (model.row_end <= rows.size()) model.add_row({});
  const bool is_uniform = random.below(2) == 0;
  const std::uint64_t weights = random.next();
  for (std::uint32_t item = 0; item < items; ++item) {
    random.shuffle(rows);
    for (const std::uint32_t row : std::span(rows).first(is_uniform ? widest : 1 + random.below(widest)))
      model.enter_in(row);
    model.end_item(draw_weight(random, weights, items), item);
  }
  model = submodel(model, all_items(model), Context());

  ItemList planted = all_items(model);
  std::erase_if(planted, [&](std::uint32_t /*item*/) { return random.below(3) != 0; });
  const RowRoom room(model, planted);
  const std::uint64_t kind = seed % 5;
  for (std::uint32_t row = 1, end = model.row_end; row < end && kind > 0; ++row) {
    const Range upper_limit{0, 1 + static_cast<std::int32_t>(random.below(3))};
    model.set_range(row, kind < 3 || random.below(12) == 0 ? upper_limit : draw_range(random, room.load(row)));
  }
  const auto size = static_cast<std::int32_t>(1 + random.below(4));
  if (kind == 2) return with_size_row(model, {random.below(3) == 0 ? size / 2 : size, size});
  if (kind != 4) return model;

  Model fixed;
  for (std::uint32_t row = 1; row < model.row_end; ++row) fixed.add_row(model.range(row), row);
  for (std::uint32_t item = 0; item < items; ++item) {
    const std::int32_t value = std::ranges::binary_search(planted, item) ? 1 : 0;
    if (random.below(6) == 0) fixed.enter_in(fixed.add_row({value, value}, fixed.row_end));
    for (const std::uint32_t row : model.rows(item)) fixed.enter_in(row);
    fixed.end_item(model.weight(item), item);
  }
  return fixed;
}

Model random_network(std::uint64_t seed, std::uint32_t items) {
  Random random(seed);
  Model model;
  std::vector<std::uint32_t> parents(1);
  std::array<ItemList, 2> families = {{{no_row}, {no_row}}};
  for (ItemList& family : families) {
    for (std::uint64_t rows = 1 + random.below(items / 2); rows > 0; --rows) {
      parents.push_back(random.below(2) == 0 ? no_row : family[random.below(family.size())]);
      family.push_back(model.add_row({}));
    }
  }
  const std::uint64_t weights = random.next();
  for (std::uint32_t item = 0; item < items; ++item) {
    for (const ItemList& family : families) {
      for (std::uint32_t row = family[random.below(family.size())]; row != no_row; row = parents[row])
        model.enter_in(row);
    }
    model.end_item(draw_weight(random, weights, items), item);
  }
  return with_random_ranges(model, random);
}

Model random_b_matching(std::uint64_t seed, std::uint32_t items) {
  Random random(seed);
  Model model;
  ItemList rows(2 + random.below(items / 2));
  for (std::uint32_t& row : rows) row = model.add_row({});
  const std::uint64_t weights = random.next();
  for (std::uint32_t item = 0; item < items; ++item) {
    random.shuffle(rows);
    for (const std::uint32_t row : std::span(rows).first(random.below(8) == 0 ? 1 : 2)) model.enter_in(row);
    model.end_item(draw_weight(random, weights, items), item);
  }
  return with_random_ranges(model, random);
}

Model with_known_optimum(Model model) {
  Weight best = no_solution;
  std::vector<bool> known;
  for_each_solution(model, [&](const ItemList& items, Weight weight) {
    if (weight <= std::exchange(best, std::max(best, weight))) return;
    known.assign(model.size(), false);
    for (const std::uint32_t item : items) known[item] = true;
  });
  model.known = known;
  return model;
}

std::string fault_in_steps(const Model& model, Weight optimum, const Method& method) {
  std::string faults;
  Limits limits;
  for (const unsigned threads : {1, 2, 8}) {
    limits.threads = threads;
    bool finished = false;
    faults += fault_in_run(model, optimum, method, limits, finished);
  }
  return faults;
}

std::string fault_at_stops(const Model& model, Weight optimum, const Method& method) {
  std::string fault;
  Limits limits;
  for (const unsigned threads : {1, 2, 8}) {
    limits.threads = threads;
    limits.polls = 0;
    for (bool finished = false; !finished && fault.empty(); ++*limits.polls)
      fault = fault_in_run(model, optimum, method, limits, finished);
  }
  return fault;
}

}  // namespace rainbow::testing
