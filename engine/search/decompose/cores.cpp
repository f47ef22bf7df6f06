#include "search/decompose/cores.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "core/floor_divide.hpp"
#include "model/tuning.hpp"
#include "search/restart.hpp"

namespace rainbow {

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
  sizes = {};
  techniques.cores = techniques.clause_learning = techniques.neighborhoods = false;
  for (;; depth = 2 * depth + lag / 2) {
    const auto below_bound = static_cast<Weight>(std::min(lag + depth, static_cast<double>(max_total_weight)));
    const Weight target = std::max(best.to_beat() + 1, std::min(bound.value() - below_bound, best.bound));
    std::optional<Subproblem> core =
        subproblem_of({model, rows, source.cuts, bound, target, {}, !model.is_unit() || techniques.needs_exact_lp},
                      tuning::greatest_core_share, context);
    co_yield work_an_item* model.size();
    if (!core || core->model.size() > tuning::greatest_core_share * model.size()) co_return;
    core->target = target;
    co_yield search_instead(model, std::move(*core), techniques, context, best);
  }
}

}  // namespace rainbow
