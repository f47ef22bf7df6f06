#include "proof/prices.hpp"

#include <algorithm>
#include <cmath>

#include "matching/greedy.hpp"

namespace rainbow {
namespace {

// With these two, sums stay far within an Exact.
constexpr Exact finest_scale = coarse_scale << 20;
constexpr double greatest_dual = 0x1p62;

}  // namespace

Prices::Prices(const Frame& frame, std::span<const double> duals, Exact wanted_scale)
    : scale(wanted_scale), by_constraint(frame.constraints.size()) {
  const auto factor = static_cast<double>(scale);
  for (std::size_t row = 1; row < duals.size(); ++row) {
    if (!(duals[row] > 0) && !(duals[row] < 0 && frame.constraints[row].reverse)) continue;
    const double price = std::clamp(duals[row], -greatest_dual, greatest_dual) * factor;
    by_constraint[row] = std::abs(price) < 0x1p62 ? Exact{std::llround(price)} : static_cast<Exact>(price);
  }
}

void Prices::add_up(const Frame& frame, const Inequality& goal, Sum& sum) const {
  sum.clear();
  sum.add(goal, scale);
  for (std::size_t row = 1; row < by_constraint.size(); ++row) sum.add(frame.constraints[row], by_constraint[row]);
}

std::vector<double> Prices::as_duals() const {
  std::vector<double> duals;
  for (const Exact price : by_constraint) duals.push_back(static_cast<double>(price) / static_cast<double>(scale));
  return duals;
}

Exact scale_for(std::span<const double> duals, double margin) {
  const auto priced = static_cast<double>(std::ssize(duals) - std::ranges::count(duals, 0.0));
  Exact scale = coarse_scale;
  while (scale < finest_scale && static_cast<double>(scale) * margin < priced) scale *= 2;
  return scale;
}

std::vector<std::vector<double>> simple_duals(const Frame& frame) {
  const Packing& packing = frame.packing;
  // Where even the best item costs something, an exact size is worth that much for each.
  Weight best = no_matching;
  for (const Item& item : packing.items) best = std::max(best, item.weight);
  const bool exact_size = packing.exact_size && frame.constraints[packing.row_end].reverse;
  std::vector<double> base(frame.first_cut());
  if (exact_size && best < 0) base.back() = static_cast<double>(best);

  std::vector<double> by_colors = base;
  std::vector<double> by_vertices = base;
  for (const Item& item : packing.items) {
    const auto [u, v, color] = item.rows;
    const auto weight = static_cast<double>(item.weight);
    by_colors[color] = std::max(by_colors[color], weight);
    for (const std::uint32_t end : {u, v})
      by_vertices[end] = std::max(by_vertices[end], u == no_row || v == no_row ? weight : weight / 2);
  }
  return {base, by_colors, by_vertices, even_duals(packing)};
}

Inequality decided_items(const Sum& sum, std::span<const std::uint32_t> items, bool also_in) {
  const Exact slack = sum.slack();
  Inequality fixing;
  for (const std::uint32_t item : items) {
    const Exact loss = sum.coefficient(item);
    if (loss <= slack && !(also_in && -loss > slack)) continue;
    fixing.items.push_back(item);
    if (also_in) fixing.coefficients.push_back(loss > 0 ? 1 : -1);
  }
  return fixing;
}

void add_fixing(Sum& sum, const Inequality& fixing) {
  Exact needed = 0;
  for (std::size_t term = 0; term < fixing.items.size(); ++term) {
    const Exact loss = sum.coefficient(fixing.items[term]);
    needed = std::max(needed, fixing.coefficient(term) > 0 ? -loss : loss);
  }
  sum.add(fixing, needed);
}

}  // namespace rainbow
