#include "relax/blossom/priced_matching.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace rainbow {
namespace {

// A dual first moves by this share of its row's heaviest item.
constexpr double first_stride = 1.0 / 8;
// Side constraints far apart hardly affect each other, so each dual has a stride of its own, as in a bisection: it
// halves when the dual turns around, and grows while it does not.
constexpr double stride_growth = 1.2;
// The duals stop moving after so many rounds in a row that each closed less than this share of the gap.
constexpr int most_idle_rounds = 8;
constexpr double idle_round = 0.02;
// Mending costs a few solves, and new duals seldom change its result.
constexpr int rounds_between_mending = 8;
constexpr Work work_of_a_side_item = 20;
constexpr Work work_of_a_loaded_item = 10;

// The best dual of a row is seldom a whole weight, and the errors of many rows add up, so duals need finer units.
Weight fineness_for(const OrdinaryView& view) {
  constexpr Weight finest = 1 << 12;
  const Weight heaviest = std::max<Weight>(std::ranges::max(view.edges, {}, &OrdinaryEdge::weight).weight, 1);
  return static_cast<Weight>(
      std::bit_floor(static_cast<std::uint64_t>(std::min(finest, greatest_ordinary_weight / heaviest))));
}

std::vector<OrdinaryEdge> in_finer_units(std::vector<OrdinaryEdge> edges, Weight fineness) {
  for (OrdinaryEdge& edge : edges) edge.weight *= fineness;
  return edges;
}

struct Stride {
  // Raises the dual of an overfull row, and lowers that of an empty one.
  void move(Weight& dual, std::size_t load) {
    const int wanted = load > 1 ? 1 : load == 0 && dual > 0 ? -1 : 0;
    if (wanted == 0) return;
    if (direction != 0) length *= wanted == direction ? stride_growth : 0.5;
    length = std::clamp(length, 1.0, static_cast<double>(heaviest));
    direction = wanted;
    dual = std::clamp<Weight>(dual + direction * static_cast<Weight>(length), 0, heaviest);
  }

  Weight heaviest;  // A higher dual would gain nothing.
  double length;
  int direction = 0;
};

}  // namespace

Steps solve_ordinary(const Model& model, OrdinaryView view, const Context& context, Outcome& best) {
  assert(view.side_constraints.empty());
  Matcher matcher(view.vertices, std::move(view.edges), context);
  const Work work = matcher.solve();
  ItemList matching = matcher.matching();
  std::erase_if(matching, [&](std::uint32_t item) { return model.weight(item) <= 0; });
  best.offer(model, std::move(matching));
  best.tighten(static_cast<Weight>(std::min<__int128_t>(matcher.doubled_bound() / 2, best.bound)));
  assert(best.settled() || context.exhausted());
  co_yield work;
}

PricedMatching::PricedMatching(const Model& model, const OrdinaryView& view, const Context& context)
    : model_(model),
      view_(view),
      context_(context),
      fineness_(fineness_for(view)),
      matcher_(view.vertices, in_finer_units(view.edges, fineness_), context),
      duals_(view.side_constraints.size()) {
  for (const ItemList& row : view.side_constraints) side_items_.insert(side_items_.end(), row.begin(), row.end());
  for (const OrdinaryEdge& edge : view.edges) weights_.push_back(edge.weight * fineness_);
  priced_weights_ = weights_;
}

// After a limit the bound still holds, but the matching does not meet it.
void PricedMatching::solve() {
  doubled_total_ = __int128_t{2} * taken_weight_ * fineness_;
  for (const std::uint32_t item : side_items_) priced_weights_[item] = weights_[item];
  for (std::size_t side = 0; side < duals_.size(); ++side) {
    assert(duals_[side] >= 0);
    doubled_total_ += __int128_t{2} * duals_[side];
    for (const std::uint32_t item : view_.side_constraints[side])
      priced_weights_[item] = std::max<Weight>(0, priced_weights_[item] - duals_[side]);
  }
  for (const std::uint32_t item : side_items_) matcher_.set_weight(item, priced_weights_[item]);
  work_ += matcher_.solve() + work_of_a_side_item * std::ssize(side_items_);
  doubled_total_ += matcher_.doubled_bound();
  matching_ = matcher_.matching();
  // An edge without weight is in the matching only by chance.
  std::erase_if(matching_, [&](std::uint32_t item) { return priced_weights_[item] == 0; });
  is_matched_.assign(model_.size(), false);
  for (const std::uint32_t item : matching_) is_matched_[item] = true;
}

ItemList PricedMatching::taken_from(std::size_t side) const {
  ItemList items;
  std::ranges::copy_if(view_.side_constraints[side], std::back_inserter(items),
                       [&](std::uint32_t item) { return is_matched_[item]; });
  std::ranges::sort(items, {}, [&](std::uint32_t item) { return std::pair(-model_.weight(item), item); });
  return items;
}

ItemList PricedMatching::feasible_part() const {
  RowRoom room(model_);
  ItemList items;
  std::ranges::copy_if(matching_, std::back_inserter(items),
                       [&](std::uint32_t item) { return room.take_if_fits(item); });
  return items;
}

bool PricedMatching::drop_idle_duals() {
  bool dropped = false;
  for (std::size_t side = 0; side < duals_.size(); ++side) {
    if (duals_[side] == 0 || !taken_from(side).empty()) continue;
    duals_[side] = 0;
    dropped = true;
  }
  return dropped;
}

// From the last solve, reserves each overfull row for one of its items and solves again, until the matching is valid.
void PricedMatching::mend(Outcome& best) {
  for (bool changed = true; changed && !context_.exhausted();) {
    changed = false;
    for (std::size_t side = 0; side < duals_.size(); ++side) {
      const ItemList taken = taken_from(side);
      if (taken.size() < 2) continue;
      for (const std::uint32_t item : view_.side_constraints[side])
        weights_[item] = item == taken[0] ? weights_[item] : 0;
      duals_[side] = 0;
      changed = true;
    }
    changed = changed || drop_idle_duals();
    if (changed) solve();
  }
  best.offer(model_, feasible_part());
  for (const std::uint32_t item : side_items_) weights_[item] = view_.edges[item].weight * fineness_;
}

Steps PricedMatching::find_duals(Outcome& best) {
  std::vector<Stride> strides;
  for (const ItemList& row : view_.side_constraints) {
    Weight heaviest = 1;
    for (const std::uint32_t item : row) heaviest = std::max(heaviest, weights_[item]);
    strides.push_back({heaviest, first_stride * static_cast<double>(heaviest)});
  }
  std::vector<Weight> best_duals;
  __int128_t least = 0;
  for (int round = 0, idle = 0; idle < most_idle_rounds; ++round) {
    solve();
    best.tighten(static_cast<Weight>(std::min<__int128_t>(doubled_total_ / (2 * fineness_), max_total_weight)));
    best.offer(model_, feasible_part());
    if (best.settled()) co_return;
    const auto gap = static_cast<double>(least - __int128_t{2} * best.to_beat() * fineness_);
    idle = round == 0 || static_cast<double>(least - doubled_total_) > idle_round * gap ? 0 : idle + 1;
    if (round == 0 || doubled_total_ < least) {
      least = doubled_total_;
      best_duals = duals_;
    }
    std::vector<Weight> next = duals_;
    for (std::size_t side = 0; side < next.size(); ++side) strides[side].move(next[side], taken_from(side).size());
    if (round % rounds_between_mending == 0) mend(best);
    duals_ = std::move(next);
    co_yield take_work();
  }
  duals_ = best_duals;
  solve();
  mend(best);
  duals_ = best_duals;
  solve();
  co_yield take_work();
}

std::vector<Cut::Side> PricedMatching::rows_of_blossom(std::uint32_t blossom) const {
  std::vector<Cut::Side> rows;
  matcher_.forest().for_each_vertex(blossom, [&](std::uint32_t vertex) {
    rows.push_back({view_.vertex_rows[vertex], false});
  });
  return rows;
}

Duals PricedMatching::row_duals() const {
  Duals duals(model_.row_end);
  for (std::size_t side = 0; side < duals_.size(); ++side)
    duals[view_.rows_set_aside[side]] = to_fine(2 * duals_[side]);
  for (std::uint32_t vertex = 0; vertex < view_.vertices; ++vertex)
    duals[view_.vertex_rows[vertex]] = to_fine(matcher_.forest().dual(vertex));
  return duals;
}

std::vector<std::pair<std::uint32_t, Fine>> PricedMatching::blossom_duals() const {
  std::vector<std::pair<std::uint32_t, Fine>> duals;
  matcher_.forest().for_each_priced_blossom(
      [&](std::uint32_t blossom, Weight dual) { duals.emplace_back(blossom, to_fine(dual)); });
  return duals;
}

DualBound PricedMatching::proved_bound() const {
  Buffer<Fine> reduced_costs;
  reduced_costs.reserve(model_.size());
  for (const Weight slack : matcher_.doubled_slacks()) reduced_costs.push_back(-to_fine(slack));
  DualBound bound;
  bound.assign(to_fine(doubled_total_), std::move(reduced_costs));
  return bound;
}

void PricedMatching::load(const Domain& domain, const Iterate& point) {
  taken_weight_ = domain.taken_weight();
  is_solved_ = false;
  for (std::uint32_t item = 0; item < model_.size(); ++item) {
    const Weight weight = domain.is_open(item) ? view_.edges[item].weight * fineness_ : 0;
    if (std::exchange(weights_[item], weight) != weight) matcher_.set_weight(item, priced_weights_[item] = weight);
  }
  for (std::size_t side = 0; side < duals_.size(); ++side) {
    const bool has_dual = side < point.duals.size() && domain.is_crowded(view_.rows_set_aside[side]);
    duals_[side] = has_dual ? static_cast<Weight>(point.duals[side] * static_cast<double>(fineness_)) : 0;
  }
  work_ += work_of_a_loaded_item * model_.size();
}

void PricedMatching::improve(double /*cutoff*/) {
  const auto is_overfull = [&] {
    std::size_t side = 0;
    while (side < duals_.size() && taken_from(side).size() < 2) ++side;
    return side < duals_.size();
  };
  do {
    solve();
    context_.check();
  } while (!is_overfull() && drop_idle_duals());
  is_solved_ = true;
}

void PricedMatching::store(Iterate& point) const {
  // Near enough to 0 and 1 for rounding to keep the heaviest of them.
  constexpr float contested = 0.15F;
  std::vector<float> values(is_matched_.begin(), is_matched_.end());
  point.duals.resize(duals_.size());
  for (std::size_t side = 0; side < duals_.size(); ++side) {
    point.duals[side] = static_cast<double>(duals_[side]) / static_cast<double>(fineness_);
    const ItemList taken = taken_from(side);
    if (taken.size() < 2) continue;
    for (const std::uint32_t item : taken) values[item] = item == taken[0] ? 1 - contested : contested;
  }
  for (Iterate::Open& entry : point.open) entry.value = values[entry.item];
}

}  // namespace rainbow
