// Frank's algorithm for items in any number of rows.
//
// Two such items may share many rows, so totals by row would count a neighbor many times. Each item that keeps some of
// its weight takes that from its later neighbors one by one instead. Prices are as in chordal_residual.cpp.
#include <algorithm>
#include <utility>

#include "core/backwards.hpp"
#include "matching/branch/class_residuals.hpp"

namespace rainbow {
namespace {

class WideChordalResidual final : public ResidualSolver {
 public:
  WideChordalResidual(const ResidualPart& part, const Context& context)
      : whole_(part.packing),
        context_(context),
        ordered_(subpacking(whole_, part.items, context)),
        rows_(ordered_, context),
        priced_rows_(ordered_.size(), no_row) {
    choose_priced_rows(part.contested);
  }

  Weight solve(ResidualQuery& query, ItemList* matching) const override {
    query.scratch.assign(ordered_.size(), 0);
    std::vector<Weight>& covered = query.scratch;
    for (const std::uint32_t row : priced_rows_) query.prices[row] = 0;
    ItemList met_by(ordered_.size(), none);
    ItemList keepers;
    Weight value = 0;
    for (std::uint32_t item = 0; item < ordered_.size(); ++item) {
      const Weight kept = ordered_.weight(item) - covered[item];
      if (kept <= 0 || !query.allows(whole_, ordered_[item].origin)) continue;
      for_each_later_neighbor(item, met_by, [&](std::uint32_t other) { covered[other] += kept; });
      query.prices[priced_rows_[item]] += kept;
      value += kept;
      keepers.push_back(item);
    }
    query.prices[no_row] = 0;
    if (matching != nullptr) choose(keepers, *matching);
    return value;
  }

 private:
  [[nodiscard]] std::span<const std::uint32_t> later_in(std::uint32_t row, std::uint32_t item) const {
    return {std::ranges::upper_bound(rows_[row], item), rows_[row].end()};
  }

  template <class Visit>
  void for_each_later_neighbor(std::uint32_t item, ItemList& met_by, const Visit& visit) const {
    context_.check_at(item);
    for (const std::uint32_t row : ordered_.rows(item)) {
      for (const std::uint32_t other : later_in(row, item)) {
        if (std::exchange(met_by[other], item) != item) visit(other);
      }
    }
  }

  void choose(const ItemList& keepers, ItemList& matching) const {
    std::vector<bool> used(ordered_.row_end);
    for (const std::uint32_t item : backwards(keepers)) {
      if (std::ranges::any_of(ordered_.rows(item), [&](std::uint32_t row) { return used[row]; })) continue;
      for (const std::uint32_t row : ordered_.rows(item)) used[row] = true;
      matching.push_back(ordered_[item].origin);
    }
  }

  void choose_priced_rows(const std::vector<bool>& contested) {
    ItemList met_by(ordered_.size(), none);
    ItemList later;
    for (std::uint32_t item = 0; item < ordered_.size(); ++item) {
      later.clear();
      for_each_later_neighbor(item, met_by, [&](std::uint32_t other) { later.push_back(ordered_[other].origin); });
      for (const std::uint32_t row : whole_.rows(ordered_[item].origin)) {
        if (!contested[row] || !std::ranges::all_of(later, [&](std::uint32_t other) { return whole_.in(other, row); }))
          continue;
        priced_rows_[item] = row;
        break;
      }
    }
  }

  const Packing& whole_;
  const Context& context_;
  Packing ordered_;
  RowIndex rows_;
  std::vector<std::uint32_t> priced_rows_;  // by item: a row of the whole packing, or no_row
};

}  // namespace

std::unique_ptr<ResidualSolver> wide_chordal_residual(const ResidualPart& part, const Context& context) {
  return std::make_unique<WideChordalResidual>(part, context);
}

}  // namespace rainbow
