#include "relax/dual_bound.hpp"

#include <algorithm>
#include <cassert>

#include "core/floor_divide.hpp"
#include "core/random.hpp"

namespace rainbow {

Duals in_fixed_point(std::span<const double> duals, double margin) {
  std::int64_t unit = fine_unit;
  if (margin > 0) {
    const auto rounded = static_cast<double>(std::ssize(duals) - std::ranges::count(duals, 0.0));
    for (unit = coarse_unit; unit < fine_unit && static_cast<double>(unit) * margin < rounded;) unit *= 2;
  }
  const std::int64_t step = fine_unit / unit;
  Duals result(duals.size());
  for (std::size_t at = 0; at < duals.size(); ++at) {
    if (!(std::abs(duals[at]) > 0)) continue;
    // With this limit, every sum stays far within a Fine.
    const double scaled = std::clamp(duals[at], -0x1p62, 0x1p62) * static_cast<double>(unit);
    result[at] = (std::abs(scaled) < 0x1p62 ? Fine{static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled))}
                                            : static_cast<Fine>(scaled)) *
                 step;
  }
  return result;
}

Iterate Iterate::origin(const Model& model) {
  Iterate point{std::vector<Open>(model.size()), {}};
  for (std::uint32_t item = 0; item < model.size(); ++item) point.open[item] = {item, 0};
  Random random(0);
  // Within stretches that fit the cache.
  constexpr std::size_t stretch = 1 << 14;
  for (std::size_t first = 0; first < point.open.size(); first += stretch) {
    std::span part = std::span(point.open).subspan(first, std::min(stretch, point.open.size() - first));
    random.shuffle(part);
  }
  return point;
}

std::vector<double> Iterate::values(const Model& model) const {
  std::vector<double> all(model.size());
  for (const Open& entry : open) all[entry.item] = entry.value;
  return all;
}

void DualBound::charge_limits(const Model& model, const CutPool& cuts, Duals duals) {
  duals_ = std::move(duals);
  duals_.resize(model.row_end + cuts.size());
  duals_[no_row] = total_ = 0;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    Fine& dual = duals_[row];
    if (dual == 0) continue;
    const auto [min, max] = model.range(row);
    if (dual > 0 ? max == Range::unlimited : min == 0) dual = 0;
    total_ += dual * (dual > 0 ? max : min);
  }
  for (std::uint32_t cut = 0; cut < cuts.size(); ++cut) {
    Fine& dual = duals_[model.row_end + cut];
    dual = std::max<Fine>(dual, 0);
    total_ += dual * cuts.cuts()[cut].limit;
  }
}

inline Fine DualBound::price_out(const Model& model, const CutPool& cuts, std::uint32_t item) const {
  Fine reduced_cost = Fine{model.weight(item)} * fine_unit;
  for (const std::uint32_t row : model.rows(item)) reduced_cost -= duals_[row];
  for (const auto [cut, coefficient] : cuts.entries_of(item)) reduced_cost -= duals_[cut] * coefficient;
  return reduced_cost;
}

void DualBound::compute(const Model& model, const CutPool& cuts, Duals duals) {
  charge_limits(model, cuts, std::move(duals));
  reduced_costs_.resize(model.size());
  for (std::uint32_t item = 0; item < model.size(); ++item)
    total_ += std::max<Fine>(reduced_costs_[item] = price_out(model, cuts, item), 0);
}

void DualBound::compute(const Domain& domain, std::span<const Iterate::Open> open, const CutPool& cuts, Duals duals) {
  assert(open.size() == domain.open_count());
  const Model& model = domain.model();
  charge_limits(model, cuts, std::move(duals));
  reduced_costs_.resize(model.size());
  for (const std::uint32_t item : domain.taken()) total_ += price_out(model, cuts, item);
  for (const auto [item, value] : open)
    total_ += std::max<Fine>(reduced_costs_[item] = price_out(model, cuts, item), 0);
}

void DualBound::assign(Fine total, Buffer<Fine> reduced_costs) {
  duals_.clear();
  reduced_costs_ = std::move(reduced_costs);
  total_ = total;
}

Weight DualBound::value_of(const Model& model, Duals duals) {
  const CutPool cuts;
  DualBound bound;
  bound.charge_limits(model, cuts, std::move(duals));
  for (std::uint32_t item = 0; item < model.size(); ++item)
    bound.total_ += std::max<Fine>(bound.price_out(model, cuts, item), 0);
  return bound.value();
}

Weight DualBound::value() const {
  return static_cast<Weight>(std::clamp<Fine>(floor_divide(total_, fine_unit), no_solution, max_total_weight));
}

}  // namespace rainbow
