#include "heuristics/greedy.hpp"

#include <algorithm>
#include <numeric>

#include "model/known_solution.hpp"
#include "relax/simple_duals.hpp"

namespace rainbow {
namespace {

class GreedyChoice {
 public:
  explicit GreedyChoice(const Model& model) : model_(model), room_(model) {}

  // Whether it fits, and gains or helps a row to its lower limit.
  [[nodiscard]] bool wants(std::uint32_t item) const {
    const auto is_short = [&](std::uint32_t row) { return room_.load(row) < model_.range(row).min; };
    return room_.fits(item) && (model_.weight(item) > 0 || std::ranges::any_of(model_.rows(item), is_short));
  }
  void consider(std::uint32_t item) {
    if (!wants(item)) return;
    room_.take(item);
    items.push_back(item);
  }

  ItemList items;

 private:
  const Model& model_;
  RowRoom room_;
};

ItemList greedy_choice(const Model& model) {
  GreedyChoice choice(model);
  const auto is_heavier = [&](std::uint32_t a, std::uint32_t b) { return model.weight(a) > model.weight(b); };
  ItemList run;
  for (std::uint32_t first = 0, end = 0; first < model.size(); first = end) {
    const std::uint32_t row = model.last_row(first);
    for (++end; end < model.size() && row != no_row && model.last_row(end) == row;) ++end;
    if (model.range(row).max == 1) {
      std::uint32_t heaviest = none;
      for (std::uint32_t item = first; item < end; ++item) {
        if ((heaviest == none || is_heavier(item, heaviest)) && choice.wants(item)) heaviest = item;
      }
      if (heaviest != none) choice.consider(heaviest);
      continue;
    }
    // Only as many as the row holds are worth ordering.
    run.resize(end - first);
    std::iota(run.begin(), run.end(), first);
    std::ranges::nth_element(run, run.begin() + std::min<std::size_t>(run.size() - 1, model.range(row).max),
                             is_heavier);
    for (const std::uint32_t item : run) choice.consider(item);
  }
  return std::move(choice.items);
}

Weight simple_bound(const Model& model, Spread spread) {
  return DualBound::value_of(model, in_fixed_point(simple_duals(model, spread)));
}

}  // namespace

Weight below_every_solution(Model model) {
  Weight losses = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    losses += std::min<Weight>(model.weight(item), 0);
    model.set_weight(item, -model.weight(item));
  }
  return std::max(losses, -std::max(simple_bound(model, Spread::last_row), -max_total_weight)) - 1;
}

Outcome quick_outcome(const Model& model) {
  Outcome outcome;
  outcome.known = known_weight(model);
  if (model.has_lower_limits()) outcome.value = outcome.cutoff = no_solution;
  outcome.offer(model, greedy_choice(model));
  if (!outcome.found()) outcome.cutoff = below_every_solution(model);
  for (const Spread spread : {Spread::last_row, Spread::other_rows}) {
    if (!outcome.settled()) outcome.tighten(simple_bound(model, spread));
  }
  return outcome;
}

ItemList round_values(const Model& model, std::span<const double> values) {
  constexpr double least_value = 1e-6;  // Below it a value is noise, and not worth sorting.
  ItemList support;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (values[item] > least_value) support.push_back(item);
  }
  std::ranges::sort(support, [&](std::uint32_t a, std::uint32_t b) {
    return values[a] != values[b] ? values[a] > values[b] : a < b;
  });
  GreedyChoice choice(model);
  for (const std::uint32_t item : support) choice.consider(item);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (!(values[item] > least_value)) choice.consider(item);
  }
  return std::move(choice.items);
}

}  // namespace rainbow
