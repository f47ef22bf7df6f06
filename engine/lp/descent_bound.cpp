// What the descent's multipliers prove: a bound, and the items that it rules out or in.
#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>

#include "lp/descent.hpp"

namespace rainbow {
namespace {

// An item at zero whose step would be further below zero than this is left out of the passes of a round.
constexpr double hopeless_step = -0.05;
// Computing a column's share of the bound costs so many updates of one entry.
constexpr std::uint64_t updates_an_evaluation = 4;

// The greatest double that is not above the weight.
double rounded_down(Weight weight) {
  const auto near = static_cast<double>(weight);
  const bool exact = std::abs(weight) < Weight{1} << std::numeric_limits<double>::digits;
  return exact ? near : std::nextafter(near, -std::numeric_limits<double>::infinity());
}

}  // namespace

// Each color's dual is chosen anew, as the best for the others: the color takes its items of greatest reduced cost.
void Descent::evaluate() {
  const Packing& packing = model_.packing();
  const std::uint32_t row_end = model_.row_end();
  double dual_objective = 0;
  double magnitude = std::abs(taken_weight_);
  color_duals_.assign(duals_.size(), 0);
  for (std::uint32_t row = 1; row < row_end; ++row) {
    assert(duals_[row] >= 0 || model_.exact_[row] != 0);
    dual_objective += double{duals_[row]} * limits_[row];
    magnitude += std::abs(double{duals_[row]} * limits_[row]);
  }
  estimate_ = taken_weight_ + dual_objective;
  double surplus = 0;
  reduced_costs_.resize(columns_.size());
  promising_.resize(columns_.size());
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    const auto [u, v, color] = column.rows;
    const auto weight = static_cast<double>(packing[items_[i]].weight);
    double charged = double{duals_[u]} + duals_[v];
    double spread = std::abs(weight) + std::abs(duals_[u]) + std::abs(duals_[v]);
    for (std::uint32_t at = column.first_cut; at < column.end_cut; ++at) {
      const double term = double{cut_entries_[at].coefficient} * duals_[cut_entries_[at].row];
      charged += term;
      spread += std::abs(term);
    }
    const double reduced_cost = reduced_costs_[i] = weight - charged;
    magnitude += spread;
    color_duals_[color] = std::max(color_duals_[color], reduced_cost);
    surplus += color >= row_end ? std::max(reduced_cost, 0.0) : 0;
    estimate_ += (reduced_cost - duals_[color]) * column.value;
    // An item at zero that loses clearly is left out of the passes until the next look.
    promising_[count] = i;
    count += column.value > 0 || (reduced_cost - duals_[color]) * column.step > hopeless_step ? 1 : 0;
  }
  promising_.resize(count);
  if (packing.capacitated()) {
    surplus = choose_capacitated_color_duals(magnitude);
  } else {
    for (std::uint32_t row = 1; row < packing.row_end; ++row)
      surplus += model_.is_color_[row] != 0 ? color_duals_[row] - duals_[row] : 0;
  }
  // No sum above has more terms than this, nor any partial sum a greater magnitude.
  const auto terms = static_cast<double>(columns_.size() + cut_entries_.size() + duals_.size() + 8);
  bound_ = taken_weight_ + dual_objective + surplus + 4 * magnitude * terms * 0x1p-53;
  if (unfillable_) bound_ = estimate_ = 2 * static_cast<double>(no_matching);
  updates_ += updates_an_evaluation * columns_.size() + cut_entries_.size();
}

// A color that holds k items costs its k-th greatest reduced cost. Any dual would give a bound, so only the promising
// items are asked. Returns what the new duals and the reduced costs above them add to the bound.
double Descent::choose_capacitated_color_duals(double& magnitude) {
  const std::uint32_t row_end = model_.packing().row_end;
  color_starts_.assign(duals_.size() + 2, 0);
  for (const std::uint32_t at : promising_) ++color_starts_[columns_[at].rows[2] + 2];
  std::partial_sum(color_starts_.begin(), color_starts_.end(), color_starts_.begin());
  reduced_costs_by_color_.resize(promising_.size());
  for (const std::uint32_t at : promising_)
    reduced_costs_by_color_[color_starts_[columns_[at].rows[2] + 1]++] = reduced_costs_[at];

  double total = 0;
  std::fill(color_duals_.begin() + row_end, color_duals_.end(), 0);
  for (std::uint32_t row = 1; row < row_end; ++row) {
    if (model_.is_color_[row] == 0) continue;
    const auto first = reduced_costs_by_color_.begin() + color_starts_[row];
    const auto last = reduced_costs_by_color_.begin() + color_starts_[row + 1];
    const auto held = static_cast<std::ptrdiff_t>(limits_[row]);
    double dual = duals_[row];
    if (held > 0 && held <= last - first) {
      std::nth_element(first, first + held - 1, last, std::greater());
      dual = model_.exact_[row] != 0 ? first[held - 1] : std::max(first[held - 1], 0.0);
    }
    color_duals_[row] = dual;
    total += (dual - duals_[row]) * limits_[row];
    magnitude += std::abs(dual) * (limits_[row] + members_[row]);
  }
  for (std::uint32_t i = 0; i < columns_.size(); ++i)
    total += std::max(reduced_costs_[i] - color_duals_[columns_[i].rows[2]], 0.0);
  updates_ += updates_an_evaluation * promising_.size() + columns_.size();
  return total;
}

std::vector<double> Descent::duals() const {
  std::vector<double> duals(duals_.begin(), duals_.begin() + model_.row_end());
  for (std::uint32_t row = 1; row < model_.packing().row_end; ++row) {
    if (model_.is_color_[row] != 0) duals[row] = color_duals_[row];
  }
  return duals;
}

Weight Descent::whole_bound() const {
  if (!(bound_ < rounded_down(max_total_weight))) return max_total_weight;
  return static_cast<Weight>(std::floor(std::max(bound_, static_cast<double>(no_matching))));
}

bool Descent::rules_out(Weight target) const { return bound_ < rounded_down(target); }

double Descent::loss(std::uint32_t column) const {
  const std::uint32_t color = columns_[column].rows[2];
  return (color < model_.row_end() ? color_duals_[color] : 0) - reduced_costs_[column];
}

std::size_t Descent::decided_count(Weight target) const {
  const double slack = bound_ - static_cast<double>(target);
  const bool capacitated = model_.packing().capacitated();
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < columns_.size(); ++i)
    count += (capacitated ? std::abs(loss(i)) : loss(i)) > slack ? 1 : 0;
  return count;
}

void Descent::store_iterate(LpPoint& point) const {
  assert(point.open.size() == columns_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i) point.open[i].value = columns_[i].value;
  point.duals.assign(duals_.begin(), duals_.begin() + model_.row_end());
}

void Descent::store(LpPoint& point, Weight target) const {
  const Packing& packing = model_.packing();
  const double least = rounded_down(target);
  const std::uint32_t row_end = model_.row_end();
  point.taken = taken_;
  point.open.clear();
  point.open.reserve(columns_.size());
  point.duals.assign(duals_.begin(), duals_.begin() + row_end);
  ItemList needed;  // Leaving one out loses too much.
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    const auto [u, v, color] = columns_[i].rows;
    const double lost = loss(i);
    if (std::min({u, v, color}) >= row_end && !packing.exact_size) {
      if (columns_[i].weight > 0) point.taken.push_back(items_[i]);
    } else if (packing.capacitated() && lost < 0 && bound_ + lost < least) {
      needed.push_back(items_[i]);
    } else if (!(bound_ - lost < least)) {
      point.open.push_back({items_[i], columns_[i].value});
    }
  }
  if (!needed.empty()) point.take(packing, needed);
}

}  // namespace rainbow
