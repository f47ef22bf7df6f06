#include "search/restart.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <vector>

#include "core/floor_divide.hpp"
#include "model/known_solution.hpp"
#include "model/size_row.hpp"
#include "model/tuning.hpp"
#include "proof/reasons.hpp"

namespace rainbow {
namespace {

bool fits(Fine amount) { return -max_total_weight <= amount && amount <= max_total_weight; }

// Whole weights, by constraint.
struct Shifts {
  // `kept` is the dual that a constraint keeps, and `kept_if_exact` that of an exact row.
  Shifts(const Restart& of, Fine kept, Fine kept_if_exact)
      : restart(of), by_constraint(of.model.row_end + of.cuts.size()) {
    const Model& model = restart.model;
    for (std::uint32_t number = 1; number < by_constraint.size(); ++number) {
      const bool is_row = number < model.row_end;
      const Range range = is_row ? model.range(number) : Range{0, restart.cuts.cuts()[number - model.row_end].limit};
      const Fine dual = restart.bound.dual(number);
      Fine& shift = by_constraint[number];
      if (is_row && range.is_exact() && range.min > 0) {
        shift = floor_divide(dual - kept_if_exact, fine_unit);
      } else if (dual > kept || -dual > kept) {
        shift = (dual > 0 ? dual - kept : dual + kept) / fine_unit;
      }
      total += shift * (shift > 0 ? range.max : range.min);
    }
  }

  [[nodiscard]] Fine shifted_weight(std::uint32_t item) const {
    Fine weight = restart.model.weight(item);
    for (const std::uint32_t row : restart.model.rows(item)) weight -= by_constraint[row];
    for (const auto [cut, coefficient] : restart.cuts.entries_of(item)) weight -= by_constraint[cut] * coefficient;
    return weight;
  }

  const Restart& restart;
  std::vector<Fine> by_constraint;
  Fine total = 0;
};

bool is_far_lighter(Weight after, Weight before) {
  return before > tuning::light_enough && after <= before / tuning::least_lightening;
}

// Says whether that made the weights far lighter. If not, it changes nothing.
bool shift_weights(const Restart& restart, const ItemList& taken, Subproblem& rest) {
  const Weight heaviest = heaviest_weight(rest.model);
  if (heaviest <= tuning::light_enough) return false;
  const Shifts shifts(restart, restart.bound.slack(restart.target) + 1, 0);
  Fine total = shifts.total;
  for (const std::uint32_t item : taken) total += shifts.shifted_weight(item);
  std::vector<Weight> weights;
  for (std::uint32_t item = 0; item < rest.model.size(); ++item) {
    const Fine weight = shifts.shifted_weight(rest.model.origin(item));
    if (!fits(weight) || !is_far_lighter(std::abs(static_cast<Weight>(weight)), heaviest)) return false;
    weights.push_back(static_cast<Weight>(weight));
  }
  const auto add_magnitude = [](Fine sum, Weight weight) { return sum + std::abs(weight); };
  if (!fits(total) || !fits(std::accumulate(weights.begin(), weights.end(), Fine{0}, add_magnitude))) return false;
  for (std::uint32_t item = 0; item < rest.model.size(); ++item) rest.model.set_weight(item, weights[item]);
  rest.shift = static_cast<Weight>(total);
  return true;
}

// It has the same items. The new rows come first in each, but for a size row.
Model tightened(const Restart& restart) {
  const Model& model = restart.model;
  const Fine slack = restart.bound.slack(restart.target);
  Model tight;
  tight.reserve(model.row_end + restart.cuts.size(), model.size(), model.entry_count());
  const auto add_row = [&](Range range) {
    const Fine dual = restart.bound.dual(tight.row_end);
    tight.add_row(dual > slack && !range.is_free() ? Range{range.max, range.max}
                  : -dual > slack                  ? Range{range.min, range.min}
                                                   : range,
                  tight.row_end);
  };
  while (tight.row_end < model.row_end) add_row(model.range(tight.row_end));
  for (const Cut& cut : restart.cuts.cuts()) {
    const bool is_row = restart.bound.dual(tight.row_end) > 0 && cut.limit >= 0 &&
                        std::ranges::all_of(cut.terms, [](const Cut::Term& term) { return term.coefficient == 1; });
    add_row(is_row ? Range{0, cut.limit} : any_number);
  }
  const std::size_t first = size_row_of(model) != no_row ? 1 : 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    for (const std::uint32_t row : model.rows(item).first(first)) tight.enter_in(row);
    for (const auto [cut, coefficient] : restart.cuts.entries_of(item)) {
      if (!tight.range(cut).is_free()) tight.enter_in(cut);
    }
    for (const std::uint32_t row : model.rows(item).subspan(first)) tight.enter_in(row);
    tight.end_item(model.weight(item), item);
  }
  tight.known = model.known;
  return tight;
}

// The domain's model is the restart's, or that tightened.
std::optional<Subproblem> subproblem_by_fixing(const Restart& restart, Domain domain, double share,
                                               const Context& context) {
  const Model& model = domain.model();
  const Fine slack = restart.bound.slack(restart.target);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    if (-restart.bound.reduced_cost(item) > slack) domain.drop(item);
    if (restart.bound.reduced_cost(item) > slack) domain.take(item);
  }
  const bool possible = domain.propagate();
  assert(known_weight(restart.model) < restart.target || (possible && holds_known_solution(domain, restart.target)));
  Subproblem rest;
  if (!possible) {
    rest.model.add_row({1, 1});
    return rest;
  }
  const bool is_smaller = domain.open_count() <= share * model.size();
  if (!is_smaller && heaviest_weight(model) <= tuning::light_enough) return std::nullopt;
  rest.model = submodel(model, domain.open_items(), context, [&](std::uint32_t row) { return domain.range(row); });
  rest.shift = domain.taken_weight();
  if (!shift_weights(restart, domain.taken(), rest) && !is_smaller) return std::nullopt;
  rest.postsolve = [taken = domain.taken()](ItemList items) {
    items.insert(items.end(), taken.begin(), taken.end());
    return items;
  };
  return rest;
}

std::optional<Subproblem> subproblem_in_a_proof(const Restart& restart, double share, const Context& context) {
  const Model& model = restart.model;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    if (model.range(row).min > 0 && !model.range(row).is_exact()) return std::nullopt;
  }
  const Fine slack = restart.bound.slack(restart.target);
  const Fine kept = tuning::kept_slacks_in_a_proof * (slack / fine_unit + 1) * fine_unit;
  Shifts shifts(restart, kept, kept);
  Domain domain(model, restart.rows);
  std::vector<Weight> weights;
  Fine magnitude = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    const Fine cost = restart.bound.reduced_cost(item);
    const Fine own_shift = cost > kept ? (cost - kept) / fine_unit : 0;  // on x ≤ 1
    shifts.total += own_shift;
    const Fine weight = -cost > slack ? 0 : shifts.shifted_weight(item) - own_shift;
    weight > 0 ? weights.push_back(static_cast<Weight>(weight)) : domain.drop(item);
    magnitude += std::max<Fine>(weight, 0);
  }
  if (!fits(magnitude) || !fits(shifts.total)) return std::nullopt;
  const auto upper_limit = [&](std::uint32_t row) { return Range{0, domain.range(row).max}; };
  Subproblem rest{submodel(model, domain.open_items(), context, upper_limit), static_cast<Weight>(shifts.total)};
  for (std::uint32_t item = 0; item < rest.model.size(); ++item) rest.model.set_weight(item, weights[item]);
  std::size_t largest = 0;
  for (const ItemList& component : components_of(rest.model, context)) largest = std::max(largest, component.size());
  if (static_cast<double>(largest) > share * model.size() &&
      !is_far_lighter(heaviest_weight(rest.model), heaviest_weight(model)))
    return std::nullopt;

  for (Fine& shift : shifts.by_constraint) shift *= fine_unit;
  rest.is_relaxed = true;
  rest.frame = restart.frame;
  rest.lift = [frame = restart.frame, duals = Multipliers(model, restart.cuts, restart.bound.duals()),
               whole = Multipliers(model, restart.cuts, shifts.by_constraint), beaten = restart.target - 1](
                  Reason of_parts) { return by_restart(frame, duals, whole, beaten, std::move(of_parts)); };
  return rest;
}

}  // namespace

std::optional<Subproblem> subproblem_of(const Restart& restart, double share, const Context& context) {
  if (restart.bound.slack(restart.target) < 0) return std::nullopt;
  if (restart.tightens && !restart.frame) {
    const Model tight = tightened(restart);
    return subproblem_by_fixing(restart, Domain(tight, RowIndex(tight, context)), share, context);
  }
  return restart.frame ? subproblem_in_a_proof(restart, share, context)
                       : subproblem_by_fixing(restart, Domain(restart.model, restart.rows), share, context);
}

}  // namespace rainbow
