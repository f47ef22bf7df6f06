#include "matching/components.hpp"

#include <numeric>

#include "matching/greedy.hpp"
#include "matching/reduction.hpp"

namespace rainbow {
namespace {

// `items` are the component's positions in the kernel, and so are those of the result.
Outcome solve_component(const Packing& kernel, const ItemList& items, const Goal& goal, const Budget& budget,
                        const ComponentSolver& solve) {
  Outcome outcome{0, total_weight(kernel, items), {}};
  if (budget.exhausted()) return outcome;
  budget.attempt([&] {
    Packing component = subpacking(kernel, items, budget);
    for (Item& item : component.items) item.origin = kernel[item.origin].origin;
    outcome = solve(component, goal);
    for (std::uint32_t& item : outcome.items) item = items[item];
  });
  return outcome;
}

void improve_by_components(const Packing& packing, const Goal& goal, bool reduce, const Budget& budget,
                           const ComponentSolver& solve, Outcome& best) {
  const Reduction reduction(packing, ReductionRules::all_if(reduce), budget);
  const Packing& kernel = reduction.kernel();
  std::vector<ItemList> components = components_of(kernel, budget);
  Outcome sum{reduction.offset(), reduction.offset(), {}};
  const auto add = [&](const Outcome& part) {
    sum.value += part.value;
    sum.bound += part.bound;
    sum.items.insert(sum.items.end(), part.items.begin(), part.items.end());
  };
  if (!components.empty()) {
    // The largest goes last, when the others have told what it must reach.
    std::swap(*std::ranges::max_element(components, {}, &ItemList::size), components.back());
    std::vector<Outcome> parts(components.size() - 1);
    const auto solve_part = [&](std::size_t i) {
      parts[i] = solve_component(kernel, components[i], {}, budget, solve);
    };
    if (kernel.size() - components.back().size() > 256) {
      budget.for_each(parts.size(), solve_part);
    } else {
      for (std::size_t i = 0; i < parts.size(); ++i) solve_part(i);
    }
    for (const Outcome& part : parts) add(part);

    Goal last{std::max<Weight>(0, best.to_beat(goal) - sum.bound), best.bound - sum.value, {}};
    if (goal.report)
      last.report = [&](Weight value, Weight bound) { goal.report(sum.value + value, sum.bound + bound); };
    add(solve_component(kernel, components.back(), last, budget, solve));
  }
  best.offer(packing, reduction.lift(std::move(sum.items)));
  best.tighten(sum.bound);
}

}  // namespace

Outcome solve_by_components(const Packing& packing, const Goal& goal, bool reduce, const Budget& budget,
                            const ComponentSolver& solve) {
  Outcome best = quick_outcome(packing);
  best.tighten(goal.ceiling);
  if (goal.report) goal.report(best.value, best.bound);
  if (!best.settles(goal)) budget.attempt([&] { improve_by_components(packing, goal, reduce, budget, solve, best); });
  return best;
}

}  // namespace rainbow
