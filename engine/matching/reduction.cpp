#include "matching/reduction.hpp"

#include <algorithm>
#include <cassert>

#include "core/backwards.hpp"
#include "matching/capacitated/rules.hpp"
#include "structure/live_packing.hpp"
#include "structure/locality.hpp"
#include "structure/row_room.hpp"

namespace rainbow {

// Short rows are rechecked whenever they change. Long ones wait for a pass over all rows, which keeps the work near
// linear.
class Reduction::Rules {
 public:
  Rules(Reduction& result, ReductionRules rules, LivePacking& live, const Context& context)
      : result_(result),
        rules_(rules),
        live_(live),
        context_(context),
        queued_(live.packing().size(), 0),
        heaviest_(live.packing().row_end, none) {}

  void run() {
    // Leaves are far cheaper to see than what the other rules need, and trees of them are most of many inputs.
    leaves_ = all_items(live_.packing());
    take_leaves();
    for (std::uint32_t before = live_.alive_count(); before > 0; before = live_.alive_count()) {
      for (std::uint32_t row = 1; row < live_.packing().row_end; ++row) scan_row(row);
      if (rules_.heavy) take_heavy_items();
      for (std::uint32_t item = 0; item < live_.packing().size(); ++item) {
        enqueue(item);
        drain();
      }
      if (before - live_.alive_count() <= live_.packing().size() / least_gain_of_a_pass) break;
    }
    for (std::uint32_t row = 1; row < live_.packing().row_end; ++row) drop_if_implied(row);
  }

 private:
  // Requeueing a row of this length costs about as much as one test.
  static constexpr std::size_t short_row = 12;
  // A transfer visits every neighbor, so long rows are left to scan_row(), which needs one transfer for each.
  static constexpr std::size_t most_neighbors_to_transfer = 16 * short_row;
  // The test for domination is quadratic in the neighbors.
  static constexpr std::size_t most_neighbors_to_dominate = 2 * short_row;
  // It is also most of the time of a large reduction that finds little. So each success earns a few tests, and once so
  // many are owed, only a sample of the items is tested.
  static constexpr std::uint64_t tests_earned = 32;
  static constexpr std::uint64_t patience = 1024;
  static constexpr std::uint64_t sampled_tests = 16;
  // Another pass must be earned by removing one item in so many, which bounds the number of passes.
  static constexpr std::uint32_t least_gain_of_a_pass = 64;
  static constexpr std::uint64_t tests_between_polls = 256;

  [[nodiscard]] std::size_t size(std::uint32_t row) const { return live_.members(row).size(); }

  void enqueue(std::uint32_t item) {
    if (live_.alive(item) && std::exchange(queued_[item], 1) == 0) queue_.push_back(item);
  }

  void remove(std::uint32_t item) {
    live_.remove(item);
    for (const std::uint32_t row : live_[item].rows) {
      if (size(row) == 1) leaves_.push_back(live_.members(row)[0]);
      if (size(row) > short_row) continue;
      for (const std::uint32_t other : live_.members(row)) enqueue(other);
    }
  }

  [[nodiscard]] std::size_t degree(std::uint32_t item) const {
    const auto& rows = live_[item].rows;
    return size(rows[0]) + size(rows[1]) + size(rows[2]);
  }

  void take_leaves() {
    while (!leaves_.empty()) {
      context_.check_at(++steps_);
      const std::uint32_t item = leaves_.back();
      leaves_.pop_back();
      if (rules_.simplicial && live_.alive(item) && live_.is_leaf(item) && degree(item) <= most_neighbors_to_transfer)
        transfer(item);
    }
  }

  void drain() {
    for (take_leaves(); !queue_.empty(); take_leaves()) {
      if (++tests_ % tests_between_polls == 0) context_.check();
      const std::uint32_t item = queue_.back();
      queue_.pop_back();
      queued_[item] = 0;
      if (!live_.alive(item) || degree(item) > most_neighbors_to_transfer) continue;
      if (rules_.simplicial && live_.is_simplicial(item)) {
        transfer(item);
      } else if (rules_.domination && degree(item) <= most_neighbors_to_dominate) {
        if (domination_debt_ < patience || tests_ % sampled_tests == 0) remove_dominated_by(item);
      }
    }
  }

  void list_neighbors(std::uint32_t item) {
    neighbors_.clear();
    live_.for_each_neighbor(item, [&](std::uint32_t other) { neighbors_.push_back(other); });
  }

  void transfer(std::uint32_t item) {
    const Weight weight = live_[item].weight;
    assert(weight > 0);
    result_.offset_ += weight;
    result_.simplicial_.push_back(item);
    list_neighbors(item);
    remove(item);
    for (const std::uint32_t other : neighbors_) {
      context_.check_at(++steps_);
      live_.lower_weight(other, weight);
      if (live_[other].weight <= 0) remove(other);
    }
  }

  // Taking an item removes all its neighbors and changes no other weight, so the weights noted at the start stay
  // bounds.
  void take_heavy_items() {
    Buffer<std::array<Weight, 2>> heaviest(live_.packing().row_end, {0, 0});  // by row: the first and the second
    const ItemList items = live_.alive_items();
    for (const std::uint32_t item : items) {
      for (const std::uint32_t row : live_[item].rows) {
        auto& [first, second] = heaviest[row];
        second = std::max(second, std::min(first, live_[item].weight));
        first = std::max(first, live_[item].weight);
      }
    }
    heaviest[no_row] = {0, 0};
    for (const std::uint32_t item : items) {
      context_.check_at(++steps_);
      Weight spare = live_[item].weight;
      for (const std::uint32_t row : live_[item].rows) {
        if (spare >= 0) spare -= heaviest[row][live_[item].weight == heaviest[row][0] ? 1 : 0];
      }
      if (spare >= 0 && live_.alive(item)) transfer(item);
    }
  }

  void remove_dominated_by(std::uint32_t item) {
    ++domination_debt_;
    list_neighbors(item);
    for (const std::uint32_t rival : neighbors_) {
      if (live_[rival].weight > live_[item].weight) continue;
      const auto covered = [&](std::uint32_t other) { return !live_.alive(other) || live_[other].meets(live_[rival]); };
      if (std::ranges::all_of(neighbors_, covered)) {
        remove(rival);
        domination_debt_ -= std::min(domination_debt_, tests_earned);
      }
    }
  }

  void drop_if_implied(std::uint32_t row) {
    const auto members = live_.members(row);
    if (!rules_.implied_rows || members.empty()) return;
    const auto implies = [&](std::uint32_t other) {
      return other != row && size(other) >= members.size() &&
             std::ranges::all_of(members, [&](std::uint32_t item) { return live_[item].in(other); });
    };
    if (std::ranges::any_of(live_[members[0]].rows, implies)) live_.drop_row(row);
  }

  // Among a row's items that bind in just one other row, the heaviest dominates all that share both rows.
  void scan_row(std::uint32_t row) {
    context_.check_at(++steps_);
    drop_if_implied(row);
    if (size(row) < 2) return;
    partners_.clear();
    for (const std::uint32_t item : live_.members(row)) {
      context_.check_at(++steps_);
      std::uint32_t partner = no_row;
      int binding = 0;
      for (const std::uint32_t other : live_[item].rows) {
        if (other == row || size(other) < 2) continue;
        partner = other;
        ++binding;
      }
      if (binding > 1) continue;
      std::uint32_t& heaviest = heaviest_[partner];
      if (heaviest == none) partners_.push_back(partner);
      if (heaviest == none || live_[item].weight > live_[heaviest].weight) heaviest = item;
    }
    if (partners_.empty()) return;
    neighbors_.clear();
    for (const std::uint32_t item : live_.members(row)) {
      const auto dominates = [&](std::uint32_t other) {
        const std::uint32_t rival = other == no_row ? none : heaviest_[other];
        return rival != none && rival != item && live_[rival].weight >= live_[item].weight;
      };
      if (rules_.domination && std::ranges::any_of(live_[item].rows, dominates)) neighbors_.push_back(item);
    }
    for (const std::uint32_t item : neighbors_) remove(item);
    const std::uint32_t lone = heaviest_[no_row];  // binds in this row only, so it is simplicial
    for (const std::uint32_t partner : partners_) heaviest_[partner] = none;
    if (rules_.simplicial && lone != none && live_.alive(lone)) transfer(lone);
  }

  Reduction& result_;
  ReductionRules rules_;
  LivePacking& live_;
  const Context& context_;
  Buffer<std::uint8_t> queued_;
  Buffer<std::uint32_t> heaviest_;  // by partner row, during scan_row()
  ItemList leaves_;
  ItemList queue_;
  ItemList neighbors_;
  std::vector<std::uint32_t> partners_;
  std::uint64_t steps_ = 0;
  std::uint64_t tests_ = 0;
  std::uint64_t domination_debt_ = 0;
};

Reduction::Reduction(const Packing& packing, ReductionRules rules, const Context& context) : packing_(packing) {
  // A smaller packing fits the cache in any order.
  constexpr std::uint32_t least_items_to_reorder = 1 << 16;
  const bool reorder = packing.size() >= least_items_to_reorder && !packing.capacitated();
  LivePacking live(reorder ? in_breadth_first_order(packing, context) : packing, context);
  if (packing.capacitated()) {
    CapacitatedDecisions decided = reduce_capacitated(live, rules, context);
    offset_ = decided.offset;
    taken_ = std::move(decided.taken);
    simplicial_ = std::move(decided.leaves);
    impossible_ = decided.impossible;
  } else if (rules.simplicial || rules.heavy || rules.domination || rules.implied_rows) {
    Rules(*this, rules, live, context).run();
  }
  kernel_ = subpacking(live.packing(), live.alive_items(), context);
  if (packing.exact_size && *packing.exact_size > taken_.size())
    kernel_.exact_size = *packing.exact_size - taken_.size();
  if (reorder) {
    for (Item& item : kernel_.items) item.origin = live[item.origin].origin;
    to_origins(live.packing(), simplicial_);
  }
  context.tally().add(Counter::reduced_edges, packing.size() - kernel_.size());
}

ItemList Reduction::postsolve(ItemList matching) const {
  [[maybe_unused]] const Weight promised = offset_ + total_weight(kernel_, matching);
  to_origins(kernel_, matching);
  matching.insert(matching.end(), taken_.begin(), taken_.end());
  RowRoom room(packing_, matching);
  for (const std::uint32_t item : backwards(simplicial_)) {
    if (room.take_if_free(packing_[item])) matching.push_back(item);
  }
  assert(total_weight(packing_, matching) >= promised);
  return matching;
}

}  // namespace rainbow
