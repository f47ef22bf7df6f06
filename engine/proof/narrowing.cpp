#include "proof/narrowing.hpp"

#include <algorithm>

namespace rainbow {
namespace {

// A price stays so many times the slack, or the LPs of the tree would leave its row partly empty.
constexpr Exact kept_slacks = 4;
// A new frame repeats the root, which has to gain about a digit to pay. Weights this small need no more digits.
constexpr Weight least_lightening = 16;
constexpr Weight light_enough = 1000;

}  // namespace

Narrowing::Narrowing(const Frame& frame, const Prices& prices, const Inequality& goal, Sum& sum, const Budget& budget)
    : frame_(frame),
      prices_(prices),
      goal_(goal),
      sum_(sum),
      budget_(budget),
      rest_{frame.packing.row_end, {}},
      position_(frame.packing.size(), none) {
  prices.add_up(frame, goal, sum);
  const Exact slack = sum.slack();
  assert(slack >= 0);
  const Exact kept_price = kept_slacks * (slack / prices.scale + 1);
  choose_rebates(kept_price);
  keep_usable_items(slack, kept_price);
  sum.clear();
  if (weights_fit_) split();
}

void Narrowing::choose_rebates(Exact kept_price) {
  rebates_.resize(frame_.constraints.size());
  for (std::size_t row = 1; row < rebates_.size(); ++row) {
    const Inequality& constraint = frame_.constraints[row];
    const Exact excess = prices_.by_constraint[row] / prices_.scale - kept_price;
    rebates_[row] = constraint.reverse ? excess : std::max<Exact>(excess, 0);
    total_rebate_ += rebates_[row] * constraint.limit;
  }
}

// Without demands, an item that weighs nothing is of no use either.
void Narrowing::keep_usable_items(Exact slack, Exact kept_price) {
  const Packing& packing = frame_.packing;
  std::vector<Exact> weights(packing.size());
  for (std::size_t row = 1; row < rebates_.size(); ++row) {
    const Inequality& constraint = frame_.constraints[row];
    for (std::size_t term = 0; rebates_[row] != 0 && term < constraint.items.size(); ++term)
      weights[constraint.items[term]] -= rebates_[row] * constraint.coefficient(term);
  }
  Exact total = 0;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    budget_.check_at(item);
    const Exact loss = sum_.coefficient(item);
    // The bound x ≤ 1 has a price too, and so may have a rebate.
    const Exact own_rebate = std::max<Exact>(-loss / prices_.scale - kept_price, 0);
    const Exact weight = weights[item] + packing[item].weight - own_rebate;
    total_rebate_ += own_rebate;
    if (loss > slack || weight <= 0) continue;
    total += weight;
    rest_.items.push_back({packing[item].rows, item, static_cast<Weight>(weight)});
  }
  weights_fit_ = total <= max_total_weight;
}

bool Narrowing::can_bind(const Inequality& constraint) const {
  Weight most = 0;
  for (std::size_t term = 0; term < constraint.items.size(); ++term)
    most += position_[constraint.items[term]] != none ? constraint.coefficient(term) : 0;
  return most > constraint.limit;
}

// An item that is left in no constraint belongs to no part, and is simply taken.
void Narrowing::split() {
  const Packing& packing = frame_.packing;
  std::vector<std::uint32_t> members(packing.row_end);
  for (const Item& item : rest_.items) {
    for (const std::uint32_t row : item.rows) ++members[row];
  }
  for (Item& item : rest_.items) {
    for (std::uint32_t& row : item.rows) row = members[row] > packing.capacity(row).most ? row : no_row;
  }
  rest_.capacities = packing.capacities;
  for (Capacity& capacity : rest_.capacities) capacity.exact = false;
  if (packing.exact_size && rest_.size() > *packing.exact_size) {
    rest_.exact_size = packing.exact_size;
    parts_ = {all_items(rest_)};
  } else {
    std::erase_if(rest_.items, [&](const Item& item) {
      const bool free = std::ranges::max(item.rows) == no_row;
      total_rebate_ += free ? item.weight : 0;
      return free;
    });
    parts_ = components_of(rest_, budget_);
    std::ranges::stable_sort(parts_, {}, &ItemList::size);
  }
  ceilings_.resize(parts_.size());
}

bool Narrowing::gains(double share) const {
  if (!weights_fit_) return false;
  const Weight before = heaviest_weight(frame_.packing);
  return parts_.empty() || static_cast<double>(parts_.back().size()) <= share * frame_.packing.size() ||
         (before > light_enough && heaviest_weight(rest_) <= before / least_lightening);
}

Inequality Narrowing::restricted(const Inequality& constraint) {
  Inequality rest{{}, {}, constraint.limit, constraint.number, constraint.negated};
  for (std::size_t term = 0; term < constraint.items.size(); ++term) {
    if (position_[constraint.items[term]] == none) continue;
    rest.items.push_back(constraint.items[term]);
    if (!constraint.coefficients.empty()) rest.coefficients.push_back(constraint.coefficients[term]);
  }
  if (rest.items.size() < constraint.items.size()) {
    sum_.add(constraint, 1);
    sum_.derive(rest);
  }
  for (std::uint32_t& item : rest.items) item = position_[item];
  return rest;
}

Frame Narrowing::frame_of(std::size_t part, std::span<const double> values) {
  Frame child{subpacking(rest_, parts_[part], budget_), {}};
  std::vector<std::uint32_t> sources(child.packing.row_end);  // by constraint of the child
  Inequality& ceiling = ceilings_[part];
  for (std::uint32_t item = 0; item < child.packing.size(); ++item) {
    Item& own = child.packing.items[item];
    const Item& above = rest_[own.origin];
    for (std::size_t slot = 0; slot < own.rows.size(); ++slot) sources[own.rows[slot]] = above.rows[slot];
    own.origin = frame_.packing[above.origin].origin;
    position_[above.origin] = item;
    ceiling.items.push_back(above.origin);
    ceiling.coefficients.push_back(own.weight);
    child.first_values.push_back(values[above.origin]);
  }
  child.packing.exact_size = rest_.exact_size;
  if (rest_.exact_size) sources.push_back(frame_.packing.row_end);
  drop_unit_capacities(child.packing);
  // A cut may reach into every part, so only the largest keeps those that have a price.
  for (std::uint32_t cut = frame_.first_cut(); part + 1 == parts_.size() && cut < frame_.constraints.size(); ++cut) {
    if (prices_.by_constraint[cut] > 0 && can_bind(frame_.constraints[cut])) sources.push_back(cut);
  }
  child.constraints.resize(sources.size());
  child.first_duals.resize(sources.size());
  for (std::size_t row = 1; row < sources.size(); ++row) {
    budget_.check_at(row);
    const std::uint32_t source = sources[row];
    child.constraints[row] = restricted(frame_.constraints[source]);
    child.first_duals[row] = static_cast<double>(prices_.by_constraint[source] - rebates_[source] * prices_.scale) /
                             static_cast<double>(prices_.scale);
  }
  for (const std::uint32_t item : ceiling.items) position_[item] = none;
  return child;
}

void Narrowing::record(std::size_t part, const Ceiling& ceiling) {
  assert(!ceiling.negated);
  ceilings_[part].limit = ceiling.weight;
  ceilings_[part].number = ceiling.number;
}

Ceiling Narrowing::lift() {
  prices_.add_up(frame_, goal_, sum_);
  Inequality ruled_out = decided_items(sum_, all_items(frame_.packing), false);
  ruled_out.items.empty() ? sum_.clear() : sum_.derive(ruled_out, sum_.slack() + 1);
  assert(ruled_out.limit == 0);

  for (const Inequality& ceiling : ceilings_) sum_.add(ceiling, 1);
  for (std::size_t row = 1; row < rebates_.size(); ++row) sum_.add(frame_.constraints[row], rebates_[row]);
  Exact missing = 0;
  for (const std::uint32_t item : ruled_out.items)
    missing = std::max(missing, frame_.packing[item].weight - sum_.coefficient(item));
  sum_.add(ruled_out, missing);
  return sum_.derive_ceiling();
}

}  // namespace rainbow
