// Clp's answer counts only as far as its duals prove it, in exact arithmetic. Any duals at all give a bound; and if
// they give a negative one when every weight is zero, there is no solution.
#include "relaxation/ranged_relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "matching/problem_model.hpp"
#include "model/size_row.hpp"
#include "rainbow/bound.hpp"
#include "relaxation/linear_program.hpp"
#include "relaxation/rounding_up.hpp"

namespace rainbow {
namespace {

// Nothing if some row has too few items for its lower limit.
std::optional<Model> model_with_every_limit(const Instance& instance, const Problem& problem, const Context& context) {
  if (!unmet_isolated_vertices(instance, problem).empty() || problem.size > instance.edge_count()) return std::nullopt;
  Model model = model_of(instance, problem, context);
  for (std::uint32_t row = 1; row <= own_row_count(instance); ++row) {
    const Budget budget = budget_of_row(instance, problem, row);
    if (budget.min > budget.max || std::cmp_greater(budget.min, model.range(row).max)) return std::nullopt;
    model.set_range(row, {static_cast<std::int32_t>(budget.min), model.range(row).max});
  }
  if (!problem.size) return model;
  const auto size = static_cast<std::int32_t>(*problem.size);
  return with_size_row(model, {size, size});
}

// Each row at the end of its range that its dual favors, and each item at 1 if its reduced cost is positive. It is
// summed in integers, as multiples of a power of two that leaves room for 2^36 terms, and rounded up.
double bound_by_duals(const Model& model, std::span<const double> duals, bool weighted) {
  constexpr double greatest_dual = 0x1p80;
  constexpr int fraction_bits = 52;
  double greatest = std::max(1.0, weighted ? static_cast<double>(heaviest_weight(model)) : 0);
  for (const double dual : duals) greatest = std::max(greatest, std::min(std::abs(dual), greatest_dual));
  const int bits = std::min(fraction_bits, 88 - std::ilogb(greatest));
  std::vector<__int128_t> scaled;
  __int128_t total = 0;
  for (std::uint32_t row = 0; row < model.row_end; ++row) {
    scaled.push_back(static_cast<__int128_t>(std::ldexp(std::clamp(duals[row], -greatest_dual, greatest_dual), bits)));
    total += scaled.back() * (scaled.back() > 0 ? model.range(row).max : model.range(row).min);
  }
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    __int128_t reduced = weighted ? model.weight(item) * (__int128_t{1} << bits) : 0;
    for (const std::uint32_t row : model.rows(item)) reduced -= scaled[row];
    total += std::max<__int128_t>(reduced, 0);
  }
  return std::ldexp(rounded_up(total), -bits);
}

Fractional solution_of(const Model& model, const LinearProgram& program) {
  double primal = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item)
    primal += static_cast<double>(model.weight(item)) * program.values()[item];
  const double dual = bound_by_duals(model, program.signed_duals(), true);
  return {dual, std::abs(dual - primal), {program.values().begin(), program.values().end()}, dual};
}

// What errors are measured against. Weights of both signs may cancel, but their errors do not.
double magnitude_of(const Model& model, std::span<const double> point) {
  double magnitude = 1;
  for (std::uint32_t item = 0; item < model.size(); ++item)
    magnitude += std::abs(static_cast<double>(model.weight(item)) * point[item]);
  return magnitude;
}

}  // namespace

std::optional<Fractional> ranged_relaxation(const Instance& instance, const Problem& problem, const Context& context) {
  const std::optional<Model> model = model_with_every_limit(instance, problem, context);
  if (!model || (model->size() == 0 && model->has_lower_limits())) return std::nullopt;
  if (model->size() == 0) return Fractional();
  LinearProgram program(*model, context);
  if (!program.solve_dual()) {
    program.soften_lower_limits(*model);
    program.solve_primal();
    if (bound_by_duals(*model, program.signed_duals(), false) < 0) return std::nullopt;
    throw SolverFailure("Clp did not reach the optimum of the LP");
  }
  Fractional best = solution_of(*model, program);
  const double magnitude = magnitude_of(*model, best.point);
  const auto heaviest = static_cast<double>(heaviest_weight(*model));
  // A huge weight that takes no part hides the others within Clp's tolerances.
  if (best.accuracy > 1e-9 * magnitude && magnitude < heaviest) {
    program.rescale(*model, static_cast<Weight>(magnitude));
    if (program.solve_primal())
      best = std::min(best, solution_of(*model, program),
                      [](const auto& a, const auto& b) { return a.accuracy < b.accuracy; });
  }
  // A dual may be as large as the heaviest weight, and has only a double's digits.
  if (!(best.accuracy <= 1e-5 * magnitude + 1e-13 * heaviest))
    throw SolverFailure("Clp did not reach the optimum of the LP");
  return best;
}

}  // namespace rainbow
