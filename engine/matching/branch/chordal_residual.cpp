// Frank's algorithm, in constant time an item however many neighbors it has.
//
// Along one perfect elimination order, which serves every branch, an item keeps what its earlier neighbors have not yet
// covered of its weight. That sum comes from a total for each of its rows, less a total for each pair of rows, since a
// neighbor may share two. What an item keeps is the dual weight of its clique of later neighbors; where that clique
// lies within one row, it adds to the row's price.
#include <algorithm>
#include <tuple>

#include "classes/elimination.hpp"
#include "core/backwards.hpp"
#include "matching/branch/class_residuals.hpp"

namespace rainbow {
namespace {

class ChordalResidual final : public ResidualSolver {
 public:
  // `local` is the part as a packing of its own, and `order` a perfect elimination order of it.
  ChordalResidual(const ResidualPart& part, const Packing& local, const ItemList& order, const Context& context)
      : context_(context) {
    steps_.reserve(local.size());
    for (const std::uint32_t item : order) {
      context.check_at(steps_.size());
      const Item& own = local[item];
      steps_.push_back({part.packing[own.origin].rows, own.rows, {}, no_row, own.origin, own.weight});
    }
    totals_ = local.row_end;
    number_shared_pairs(RowIndex(local, context), order);
    choose_priced_rows(part.contested);
  }

  Weight solve(ResidualQuery& query, ItemList* matching) const override {
    query.scratch.assign(totals_, 0);
    Weight* covered = query.scratch.data();
    for (const std::uint32_t row : priced_rows_) query.prices[row] = 0;
    Weight value = 0;
    std::vector<const Step*> keepers;
    for (std::size_t at = 0; at < steps_.size(); ++at) {
      context_.check_at(at);
      const Step& step = steps_[at];
      if (!query.allows(step.rows)) continue;
      const Weight kept = step.weight - step.sum(covered);
      if (kept <= 0) continue;
      step.add(covered, kept);
      query.prices[step.priced_row] += kept;
      value += kept;
      if (matching != nullptr) keepers.push_back(&step);
    }
    query.prices[no_row] = 0;
    if (matching == nullptr) return value;
    std::ranges::fill(query.scratch, 0);
    for (const Step* step : backwards(keepers)) {
      if (step->sum(covered) > 0) continue;
      step->add(covered, 1);
      matching->push_back(step->item);
    }
    return value;
  }

 private:
  struct Step {
    std::array<std::uint32_t, 3> rows;   // in the whole packing
    std::array<std::uint32_t, 3> own;    // the totals of those rows; total 0 stays zero
    std::array<std::uint32_t, 3> pairs;  // the totals of the pairs that leave out each slot
    std::uint32_t priced_row;
    std::uint32_t item;
    Weight weight;

    [[nodiscard]] Weight sum(const Weight* totals) const {
      return (totals[own[0]] - totals[pairs[2]]) + (totals[own[1]] - totals[pairs[0]]) +
             (totals[own[2]] - totals[pairs[1]]);
    }
    void add(Weight* totals, Weight amount) const {
      for (std::size_t slot = 0; slot < 3; ++slot) {
        if (own[slot] != 0) totals[own[slot]] += amount;
        if (pairs[slot] != 0) totals[pairs[slot]] += amount;
      }
    }
  };

  void number_shared_pairs(const RowIndex& rows, const ItemList& order) {
    std::vector<std::uint32_t> position(order.size());
    for (std::uint32_t at = 0; at < order.size(); ++at) position[order[at]] = at;
    const std::uint32_t row_end = totals_;
    std::vector<std::pair<std::uint32_t, std::uint32_t*>> first_seen(row_end);  // by partner: the row, and its slot
    for (std::uint32_t row = 1; row < row_end; ++row) {
      context_.check_at(row);
      for (const std::uint32_t item : rows[row]) {
        Step& step = steps_[position[item]];
        const auto slot = static_cast<std::size_t>(std::ranges::find(step.own, row) - step.own.begin());
        for (std::size_t other = 0; other < 3; ++other) {
          if (step.own[other] <= row) continue;
          std::uint32_t& pair = step.pairs[3 - slot - other];
          auto& [seen_in, first] = first_seen[step.own[other]];
          if (std::exchange(seen_in, row) != row) {
            first = &pair;
          } else {
            if (*first == 0) *first = totals_++;
            pair = *first;
          }
        }
      }
    }
  }

  void choose_priced_rows(const std::vector<bool>& contested) {
    std::vector<Weight> later(totals_);
    for (Step& step : backwards(steps_)) {
      const Weight neighbors = step.sum(later.data());
      for (std::size_t slot = 0; slot < 3; ++slot) {
        if (contested[step.rows[slot]] && later[step.own[slot]] == neighbors) step.priced_row = step.rows[slot];
      }
      if (step.priced_row != no_row) priced_rows_.push_back(step.priced_row);
      step.add(later.data(), 1);
    }
  }

  const Context& context_;
  std::vector<Step> steps_;
  std::vector<std::uint32_t> priced_rows_;
  std::uint32_t totals_ = 0;
};

}  // namespace

std::unique_ptr<ResidualSolver> chordal_residual(const ResidualPart& part, const Context& context) {
  const Packing local = subpacking(part.packing, part.items, context);
  Elimination elimination(local, context);
  elimination.run();
  if (elimination.rest().alive_count() > 0) return nullptr;
  if (local.wide) {
    ItemList order = elimination.order();
    to_origins(local, order);
    return wide_chordal_residual({part.packing, order, part.contested}, context);
  }
  return std::make_unique<ChordalResidual>(part, local, elimination.order(), context);
}

}  // namespace rainbow
