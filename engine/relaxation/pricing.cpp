#include "relaxation/pricing.hpp"

#include <algorithm>
#include <limits>

#include "core/random.hpp"

namespace rainbow {
namespace {

// Relative to an item's weight.
constexpr double tie_noise = 1e-6;
// With fewer items for each row, pricing saves less than its extra solves cost.
constexpr std::uint64_t items_a_row_worth_pricing = 4;
// A few items of each row are about what a basis needs.
constexpr int first_items_a_row = 3;

// Appends, for each row, its item of greatest gain among those that are not columns yet and gain more than `least`.
void price_in(const Packing& packing, std::span<const double> duals, double least, std::vector<bool>& is_column,
              ItemList& columns, const Context& context) {
  std::vector<double> best_gain(packing.row_end, -std::numeric_limits<double>::infinity());
  std::vector<std::uint32_t> best_item(packing.row_end, none);
  Random random(columns.size());
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    const auto weight = static_cast<double>(packing[item].weight);
    double gain = weight;
    packing.for_each_row(item, [&](std::uint32_t row) { gain -= duals[row]; });
    if (is_column[item] || gain <= least * weight) continue;
    // Without noise, ties would go to the first color in every row.
    gain += tie_noise * weight * random.unit();
    for (const std::uint32_t row : packing.rows(item)) {
      if (gain <= best_gain[row]) continue;
      best_gain[row] = gain;
      best_item[row] = item;
    }
  }
  for (const std::uint32_t item : best_item) {
    if (item == none || is_column[item]) continue;
    is_column[item] = true;
    columns.push_back(item);
  }
}

}  // namespace

LpSolution solve_relaxation(const Packing& packing, const Context& context) {
  constexpr double any_gain = -std::numeric_limits<double>::infinity();
  constexpr double real_gain = 1e-9;
  const bool wide = packing.size() > items_a_row_worth_pricing * packing.row_end;
  LpSolution relaxation{false, std::vector<double>(packing.size()), std::vector<double>(packing.row_end), {}};
  ItemList columns;
  std::vector<bool> is_column(packing.size(), !wide);
  if (wide) {
    for (int round = 0; round < first_items_a_row; ++round)
      price_in(packing, relaxation.duals, any_gain, is_column, columns, context);
  } else {
    columns = all_items(packing);
  }

  LinearProgram program(packing, context);
  for (std::size_t loaded = 0; loaded < columns.size();) {
    program.add_columns(packing, std::span(columns).subspan(loaded));
    relaxation.optimal = loaded == 0 ? program.solve_dual() : program.solve_primal();
    loaded = columns.size();
    relaxation.duals = program.duals();
    price_in(packing, relaxation.duals, real_gain, is_column, columns, context);
  }
  for (std::size_t i = 0; i < columns.size(); ++i) relaxation.values[columns[i]] = program.values()[i];
  relaxation.basis = LinearProgram::widen(program.basis(), columns, packing.size());
  return relaxation;
}

}  // namespace rainbow
