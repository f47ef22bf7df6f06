// Clique inequalities are separated exactly, by a search for a clique of weight above 1 among the fractional items. A
// basic solution has few of those, and a clique within one row is cut off by its weight at once.
#include "relaxation/linear_relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>

#include "rainbow/bound.hpp"
#include "relaxation/pricing.hpp"
#include "relaxation/rounding_up.hpp"

namespace rainbow {
namespace {

class CliqueSeparator {
 public:
  CliqueSeparator(const Packing& packing, const Context& context)
      : packing_(packing), context_(context), rows_(packing, context) {}

  std::vector<ItemList> separate(std::span<const double> values) {
    values_ = values;
    std::set<ItemList> cliques;
    for (std::uint32_t item = 0; item < packing_.size(); ++item) {
      if (!is_positive(item)) continue;
      ItemList candidates = neighbors(item);
      std::erase_if(candidates, [&](std::uint32_t other) { return other < item || !is_positive(other); });
      if (ItemList clique = heavy_clique(item, std::move(candidates)); !clique.empty())
        cliques.insert(maximal(std::move(clique)));
    }
    return {cliques.begin(), cliques.end()};
  }

 private:
  static constexpr double violated = 1 + 1e-6;

  [[nodiscard]] bool is_positive(std::uint32_t item) const { return values_[item] > 1e-9; }

  [[nodiscard]] ItemList neighbors(std::uint32_t item) const {
    ItemList all;
    for (const std::uint32_t row : packing_.rows(item))
      std::ranges::remove_copy(rows_[row], std::back_inserter(all), item);
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  [[nodiscard]] double weight_of(const ItemList& items) const {
    double total = 0;
    for (const std::uint32_t item : items) total += values_[item];
    return total;
  }

  void keep_neighbors_of(std::uint32_t item, ItemList& candidates) const {
    std::erase_if(candidates, [&](std::uint32_t other) { return other == item || !packing_.meets(item, other); });
  }

  [[nodiscard]] ItemList heavy_clique(std::uint32_t first, ItemList around) const {
    std::vector<std::pair<ItemList, ItemList>> stack;  // a clique, and what could join it
    stack.emplace_back(ItemList{first}, std::move(around));
    while (!stack.empty()) {
      context_.check();
      auto [clique, candidates] = std::move(stack.back());
      stack.pop_back();
      if (weight_of(clique) > violated) return clique;
      if (weight_of(clique) + weight_of(candidates) <= violated) continue;
      const std::uint32_t next =
          *std::ranges::max_element(candidates, {}, [&](std::uint32_t item) { return values_[item]; });
      ItemList without = candidates;
      std::erase(without, next);
      keep_neighbors_of(next, candidates);
      // An item that meets all the others can only help.
      if (candidates.size() < without.size()) stack.emplace_back(clique, std::move(without));
      clique.push_back(next);
      stack.emplace_back(std::move(clique), std::move(candidates));
    }
    return {};
  }

  [[nodiscard]] ItemList maximal(ItemList clique) const {
    ItemList candidates = neighbors(clique[0]);
    for (const std::uint32_t item : clique) keep_neighbors_of(item, candidates);
    while (!candidates.empty()) {
      context_.check();
      clique.push_back(candidates.back());
      keep_neighbors_of(clique.back(), candidates);
    }
    std::ranges::sort(clique);
    return clique;
  }

  const Packing& packing_;
  const Context& context_;
  RowIndex rows_;
  std::span<const double> values_;
};

// The objective of the dual solution, made feasible by the bounds x ≤ 1, and rounded up. It is summed in integers, as
// multiples of a power of two that is far below the last digit of any weight.
double dual_objective(const Packing& packing, std::span<const ItemList> cuts, std::span<const double> duals) {
  constexpr int fraction_bits = 52;
  const Weight heaviest = heaviest_weight(packing);
  // A price above every weight would be no use, so nothing overflows.
  const int bits = std::min(fraction_bits, 90 - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(heaviest))));
  std::vector<__int128_t> prices;
  for (const double dual : duals)
    prices.push_back(dual > 0 ? static_cast<__int128_t>(std::ldexp(std::min(dual, static_cast<double>(heaviest)), bits))
                              : 0);
  prices[no_row] = 0;
  std::vector<__int128_t> gains;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    gains.push_back(__int128_t{packing.weight(item)} << bits);
    packing.for_each_row(item, [&](std::uint32_t row) { gains.back() -= prices[row]; });
  }
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    for (const std::uint32_t item : cuts[i]) gains[item] -= prices[packing.row_end + i];
  }
  __int128_t total = 0;
  for (const __int128_t price : prices) total += price;
  for (const __int128_t gain : gains) total += std::max<__int128_t>(gain, 0);
  return std::ldexp(rounded_up(total), -bits);
}

}  // namespace

Fractional linear_relaxation(const Packing& packing, bool cliques, const Context& context,
                             const std::function<void(double)>& on_bound) {
  if (packing.size() == 0) return {};
  LpSolution relaxation = solve_relaxation(packing, context);
  std::vector<ItemList> cuts;
  if (cliques) {
    CliqueSeparator separator(packing, context);
    LinearProgram program(packing, context);
    program.add_columns(packing, all_items(packing));
    program.set_basis(relaxation.basis);
    while (relaxation.optimal) {
      on_bound(dual_objective(packing, cuts, relaxation.duals));
      const std::vector<ItemList> fresh = separator.separate(relaxation.values);
      if (fresh.empty()) break;
      context.tally().add(Counter::cuts, fresh.size());
      cuts.insert(cuts.end(), fresh.begin(), fresh.end());
      program.add_cliques(fresh);
      relaxation.optimal = program.solve_dual();
      relaxation.values.assign(program.values().begin(), program.values().end());
      relaxation.duals = program.duals();
    }
  }
  double primal = 0;
  for (std::uint32_t item = 0; item < packing.size(); ++item)
    primal += static_cast<double>(packing[item].weight) * relaxation.values[item];
  const double dual = dual_objective(packing, cuts, relaxation.duals);
  if (!relaxation.optimal || !(std::abs(dual - primal) <= 1e-5 * dual))
    throw SolverFailure("Clp did not reach the optimum of the LP");
  on_bound(dual);
  return {std::max(primal, dual), std::abs(dual - primal), std::move(relaxation.values), dual};
}

}  // namespace rainbow
