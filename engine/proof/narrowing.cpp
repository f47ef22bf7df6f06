#include "proof/narrowing.hpp"

#include <algorithm>
#include <cassert>

namespace rainbow {
namespace {

// A price stays so many times the slack, or the LPs of the tree would leave its row partly empty.
constexpr Exact kept_slacks = 4;
// A new frame repeats the root, which has to gain about a digit to pay. Weights this small need no more digits.
constexpr Weight least_lightening = 16;
constexpr Weight light_enough = 1000;

}  // namespace

Narrowing::Narrowing(const Frame& frame, const Prices& prices, const Inequality& goal, Sum& sum, const Context& context)
    : frame_(frame), prices_(prices), goal_(goal), sum_(sum), context_(context), rest_{frame.packing.row_end, {}} {
  prices.add_up(frame, goal, sum);
  const Exact slack = sum.slack();
  assert(slack >= 0);
  const Exact kept_price = kept_slacks * (slack / prices.scale + 1);
  choose_shifts(kept_price);
  keep_usable_items(slack, kept_price);
  sum.clear();
  if (weights_fit_) split();
}

void Narrowing::choose_shifts(Exact kept_price) {
  shifts_.resize(frame_.constraints.size());
  for (std::size_t row = 1; row < shifts_.size(); ++row) {
    const Inequality& constraint = frame_.constraints[row];
    const Exact excess = prices_.by_constraint[row] / prices_.scale - kept_price;
    shifts_[row] = constraint.reverse ? excess : std::max<Exact>(excess, 0);
    total_shift_ += shifts_[row] * constraint.limit;
  }
}

// The new frames have no equalities, so an item whose new weight is not positive is of no use to them either.
void Narrowing::keep_usable_items(Exact slack, Exact kept_price) {
  const Packing& packing = frame_.packing;
  std::vector<Exact> weights(packing.size());
  for (std::size_t row = 1; row < shifts_.size(); ++row) {
    const Inequality& constraint = frame_.constraints[row];
    for (std::size_t term = 0; shifts_[row] != 0 && term < constraint.items.size(); ++term)
      weights[constraint.items[term]] -= shifts_[row] * constraint.coefficient(term);
  }
  Exact total = 0;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context_.check_at(item);
    const Exact loss = sum_.coefficient(item);
    // The bound x ≤ 1 has a price too, and so may have a shift.
    const Exact own_shift = std::max<Exact>(-loss / prices_.scale - kept_price, 0);
    const Exact weight = weights[item] + packing[item].weight - own_shift;
    total_shift_ += own_shift;
    if (loss > slack || weight <= 0) continue;
    total += weight;
    rest_.items.push_back({packing[item].rows, item, static_cast<Weight>(weight)});
  }
  weights_fit_ = total <= max_total_weight;
}

// An item that is left in no constraint belongs to no part, and is simply taken.
void Narrowing::split() {
  const Packing& packing = frame_.packing;
  std::vector<std::uint32_t> members(packing.row_end);
  leave_idle_rows(frame_, rest_.items, members);
  if (packing.exact_size && rest_.size() > *packing.exact_size) {
    rest_.exact_size = packing.exact_size;
    parts_ = {all_items(rest_)};
  } else {
    std::erase_if(rest_.items, [&](const Item& item) {
      const bool free = std::ranges::max(item.rows) == no_row;
      total_shift_ += free ? item.weight : 0;
      return free;
    });
    parts_ = components_of(rest_, context_);
    std::ranges::stable_sort(parts_, {}, &ItemList::size);
  }
}

bool Narrowing::gains(double share) const {
  if (!weights_fit_) return false;
  const Weight before = heaviest_weight(frame_.packing);
  return parts_.empty() || static_cast<double>(parts_.back().size()) <= share * frame_.packing.size() ||
         (before > light_enough && heaviest_weight(rest_) <= before / least_lightening);
}

Part Narrowing::part_of(const ItemList& items) const {
  Part part{{rest_.row_end, {}, {}, rest_.exact_size}};
  for (const std::uint32_t item : items) part.packing.items.push_back(rest_[item]);
  return part;
}

ProvedBound Narrowing::prove(const ProverPlan& plan, std::span<const double> values) {
  prices_.add_up(frame_, goal_, sum_);
  Inequality ruled_out = decided_items(sum_, all_items(frame_.packing), false);
  ruled_out.items.empty() ? sum_.clear() : sum_.derive(ruled_out, sum_.slack() + 1);
  assert(ruled_out.limit == 0);

  Prices kept = prices_;
  for (std::size_t row = 1; row < shifts_.size(); ++row) kept.by_constraint[row] -= shifts_[row] * kept.scale;
  const std::vector<double> duals = kept.as_duals();
  PartProver prover(frame_, plan, sum_, context_, duals, values);
  for (std::size_t part = 0; part + 1 < parts_.size(); ++part) prover.add(part_of(parts_[part]));
  if (!parts_.empty()) {
    // A cut may reach into every part, so only the largest keeps those that have a price.
    Part largest = part_of(parts_.back());
    for (std::uint32_t cut = frame_.first_cut(); cut < frame_.constraints.size(); ++cut) {
      if (prices_.by_constraint[cut] > 0) largest.cuts.push_back(cut);
    }
    prover.add_last(largest, -goal_.limit - 1 - total_shift_);
  }

  prover.add_up();
  for (std::size_t row = 1; row < shifts_.size(); ++row) sum_.add(frame_.constraints[row], shifts_[row]);
  Exact missing = 0;
  for (const std::uint32_t item : ruled_out.items)
    missing = std::max(missing, frame_.packing[item].weight - sum_.coefficient(item));
  sum_.add(ruled_out, missing);
  return sum_.derive_dual_bound();
}

}  // namespace rainbow
