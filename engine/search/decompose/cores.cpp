#include "search/decompose/cores.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "core/floor_divide.hpp"
#include "model/tuning.hpp"
#include "relax/pattern_lp.hpp"
#include "search/branch_and_bound.hpp"
#include "search/restart.hpp"

namespace rainbow {
namespace {

// The core's origins are items and constraints of the bound.
Losses losses_in(const Model& core, const DualBound& bound, Weight target) {
  const auto in_weights = [](Fine amount) { return static_cast<double>(amount) / fine_unit; };
  Losses losses{{}, {0}, in_weights(bound.slack(target))};
  for (std::uint32_t item = 0; item < core.size(); ++item)
    losses.reduced_costs.push_back(in_weights(bound.reduced_cost(core.origin(item))));
  for (std::uint32_t row = 1; row < core.row_end; ++row) {
    const auto [min, max] = core.range(row);
    const Fine dual = bound.dual(core.row_origin(row));
    losses.duals.push_back((dual > 0 ? max != Range::unlimited : min > 0) ? in_weights(dual) : 0);
  }
  return losses;
}

// The cutoff must stand for the target that the losses allow for.
Steps search_by_patterns(const Model& core, Losses losses, const Context& context, Outcome& best) {
  const RowIndex rows(core, context);
  Work work = 0;
  const std::optional<Patterns> patterns = patterns_of(core, rows, losses, context, work);
  co_yield work;
  if (!patterns) co_return;
  if (patterns->is_infeasible) co_return best.tighten(best.to_beat());
  const auto make = [&] { return std::make_unique<PatternLp>(core, *patterns, context); };
  TreeSetup setup{core, rows, make, std::make_shared<Iterate>(Iterate::origin(core))};
  setup.probes = true;
  Steps steps = branch_and_bound(std::move(setup), {}, {.descending_targets = false}, context, best);
  co_yield std::move(steps);
}

}  // namespace

Steps search_cores(const Model& model, const RowIndex& rows, CoreSource source, Techniques techniques,
                   const Context& context, Outcome& best) {
  constexpr Work work_an_item = 150;
  const DualBound& bound = source.bound;
  std::vector<Fine> sizes;  // of the reduced costs
  sizes.reserve(model.size());
  for (std::uint32_t item = 0; item < model.size(); ++item)
    sizes.push_back(std::max(bound.reduced_cost(item), -bound.reduced_cost(item)));
  const auto first = static_cast<std::ptrdiff_t>(
      std::min(tuning::first_core_items * static_cast<double>(source.fractional_items), 0.5 * model.size()));
  std::ranges::nth_element(sizes, sizes.begin() + first);
  // The target lies so far below the LP's value.
  const double lag = std::max(static_cast<double>(bound.slack(0)) / fine_unit - source.estimate, 0.0);
  double depth = std::max(1.0, static_cast<double>(sizes[first]) / fine_unit - lag);
  double step = depth + lag;
  sizes = {};
  techniques.cores = techniques.clause_learning = techniques.neighborhoods = false;
  techniques.needs_exact_lp = true;
  for (Work last_work = 0;;) {
    const auto below_bound = static_cast<Weight>(std::min(lag + depth, static_cast<double>(max_total_weight)));
    const Weight target = std::max(best.to_beat() + 1, std::min(bound.value() - below_bound, best.bound));
    std::optional<Subproblem> core =
        subproblem_of({model, rows, source.cuts, bound, target, {}, true}, tuning::greatest_core_share, context);
    co_yield work_an_item* model.size();
    if (!core || core->model.size() > tuning::greatest_core_share * model.size()) co_return;
    core->target = target;
    if (techniques.simplex) {
      core->first_try = [&](const Model& own, Outcome& outcome) {
        return search_by_patterns(own, losses_in(own, bound, target), context, outcome);
      };
    }
    Work work = work_an_item * model.size();
    for (Steps steps = search_instead(model, std::move(*core), techniques, context, best); !steps.ended();) {
      const Work slice = steps.advance(context);
      work += slice;
      co_yield slice;
    }
    // The work grows about exponentially with the depth, and the next core aims at a few times this one's.
    const double growth = static_cast<double>(work) /
                          static_cast<double>(std::max(std::exchange(last_work, work), work_an_item * model.size()));
    step = std::min(depth + lag / 2,
                    growth < 2 ? 2 * step : step * std::log(tuning::aimed_growth_of_cores) / std::log(growth));
    depth += std::max(step, 1.0);
  }
}

}  // namespace rainbow
