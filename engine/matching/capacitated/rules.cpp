#include "matching/capacitated/rules.hpp"

#include <algorithm>
#include <cassert>

namespace rainbow {
namespace {

class CapacitatedRules {
 public:
  CapacitatedRules(LivePacking& live, ReductionRules rules, const Context& context)
      : live_(live),
        rules_(rules),
        context_(context),
        size_left_(live.packing().exact_size),
        queued_(live.packing().row_end) {}

  CapacitatedDecisions run() {
    for (std::uint32_t item = 0; item < live_.packing().size(); ++item) {
      if (live_[item].weight <= 0 && !size_left_ && !is_pinned(item, no_row)) remove(item);
    }
    for (std::uint32_t before = live_.alive_count(); !result_.impossible; before = live_.alive_count()) {
      for (std::uint32_t row = 1; row < live_.packing().row_end; ++row) {
        examine(row, true);
        drain();
      }
      if (rules_.heavy && !size_left_) take_heavy_items();
      if (size_left_ == 0U) std::ranges::for_each(live_.alive_items(), [&](std::uint32_t item) { remove(item); });
      drain();
      if (before - live_.alive_count() <= live_.packing().size() / least_gain_of_a_pass) break;
    }
    if (size_left_ > live_.alive_count()) result_.impossible = true;
    return std::move(result_);
  }

 private:
  // A longer row is scanned only once in a pass, which keeps the work near linear.
  static constexpr std::size_t short_row = 16;
  // Another pass must be earned by removing one item in so many.
  static constexpr std::uint32_t least_gain_of_a_pass = 32;

  [[nodiscard]] Capacity capacity(std::uint32_t row) const { return live_.packing().capacities[row]; }
  [[nodiscard]] Weight weight(std::uint32_t item) const { return live_[item].weight; }
  [[nodiscard]] bool is_leaf(std::uint32_t item) const { return std::ranges::count(live_[item].rows, no_row) == 2; }
  // Whether it lies in an exact row other than this one.
  [[nodiscard]] bool is_pinned(std::uint32_t item, std::uint32_t row) const {
    return std::ranges::any_of(live_[item].rows,
                               [&](std::uint32_t other) { return other != row && capacity(other).exact; });
  }
  [[nodiscard]] bool fits(std::uint32_t item) const {
    return size_left_ != 0U &&
           std::ranges::all_of(live_[item].rows, [&](std::uint32_t row) { return capacity(row).most > 0; });
  }
  [[nodiscard]] ItemList members(std::uint32_t row) const {
    return {live_.members(row).begin(), live_.members(row).end()};
  }

  void enqueue_rows_of(std::uint32_t item) {
    context_.check_at(++steps_);
    for (const std::uint32_t row : live_[item].rows) {
      if (row != no_row && std::exchange(queued_[row], 1) == 0) queue_.push_back(row);
    }
  }

  void drain() {
    while (!queue_.empty()) {
      const std::uint32_t row = queue_.back();
      queue_.pop_back();
      queued_[row] = 0;
      examine(row, live_.members(row).size() <= short_row);
    }
  }

  void remove(std::uint32_t item) {
    live_.remove(item);
    enqueue_rows_of(item);
  }

  void take(std::uint32_t item) {
    assert(fits(item));
    result_.offset += weight(item);
    result_.taken.push_back(item);
    if (size_left_) --*size_left_;
    for (const std::uint32_t row : live_[item].rows) {
      if (row != no_row) live_.lower_capacity(row);
    }
    remove(item);
  }

  void examine(std::uint32_t row, bool thoroughly) {
    context_.check_at(++steps_);
    const auto [most, exact] = capacity(row);
    const std::size_t length = live_.members(row).size();
    if (exact && length < most) result_.impossible = true;
    if (result_.impossible || length == 0) return;
    if (most == 0) {
      for (const std::uint32_t item : members(row)) remove(item);
    } else if (exact && length == most) {
      for (const std::uint32_t item : members(row)) fits(item) ? take(item) : remove(item);
    } else if (!exact && rules_.implied_rows &&
               (length <= most || size_left_.value_or(none) <= most || (thoroughly && is_implied(row)))) {
      drop(row);
    } else if (thoroughly) {
      use_leaves(row);
    }
  }

  [[nodiscard]] bool is_implied(std::uint32_t row) const {
    const auto all = live_.members(row);
    return std::ranges::any_of(live_[all[0]].rows, [&](std::uint32_t other) {
      return other != row && live_.members(other).size() >= all.size() && capacity(other).most <= capacity(row).most &&
             std::ranges::all_of(all, [&](std::uint32_t item) { return live_[item].in(other); });
    });
  }

  void drop(std::uint32_t row) {
    const ItemList freed = members(row);
    live_.drop_row(row);
    for (const std::uint32_t item : freed) {
      enqueue_rows_of(item);
      if (size_left_ || std::ranges::max(live_[item].rows) != no_row) continue;
      assert(weight(item) > 0);
      take(item);
    }
  }

  void use_leaves(std::uint32_t row) {
    if (std::ranges::none_of(live_.members(row), [&](std::uint32_t item) { return is_leaf(item); })) return;
    ItemList ranked = members(row);
    const auto pinned = std::erase_if(ranked, [&](std::uint32_t item) { return is_pinned(item, row); });
    std::ranges::sort(ranked, std::greater(),
                      [&](std::uint32_t item) { return std::tuple(weight(item), is_leaf(item), item); });
    const auto [most, exact] = capacity(row);
    if (rules_.domination) {
      std::size_t kept = 0;
      for (std::uint32_t leaves = 0; kept < ranked.size() && leaves < most; ++kept)
        leaves += is_leaf(ranked[kept]) ? 1 : 0;
      for (; ranked.size() > kept; ranked.pop_back()) remove(ranked.back());
    }
    // With an exact size, a leaf may have to stay out of a row that has room.
    if (!rules_.simplicial || (size_left_ && !exact)) return;
    if (most == 1 && pinned == 0 && !exact) return transfer(ranked);
    for (std::size_t rank = 0; rank < ranked.size() && pinned + rank < most; ++rank) {
      if (is_leaf(ranked[rank]) && fits(ranked[rank])) take(ranked[rank]);
    }
  }

  // For all the items of a row of capacity 1, heaviest first.
  void transfer(const ItemList& ranked) {
    const std::uint32_t leaf = *std::ranges::find_if(ranked, [&](std::uint32_t item) { return is_leaf(item); });
    const Weight amount = weight(leaf);
    assert(amount > 0);
    result_.offset += amount;
    result_.leaves.push_back(leaf);
    for (const std::uint32_t item : ranked) {
      live_.lower_weight(item, amount);
      weight(item) <= 0 ? remove(item) : enqueue_rows_of(item);
    }
  }

  // The lightest item of a full row weighs at most the k-th heaviest of the others, where k is its capacity. An item
  // that is taken here is among the k heaviest of each of its rows, so those weights stay right for the rest.
  void take_heavy_items() {
    struct Rivals {
      Weight last_held = 0;
      Weight first_left = 0;
      bool pinned = false;
    };
    std::vector<Rivals> rivals(live_.packing().row_end);
    std::vector<Weight> weights;
    for (std::uint32_t row = 1; row < live_.packing().row_end; ++row) {
      context_.check_at(++steps_);
      const std::uint32_t most = capacity(row).most;
      weights.clear();
      for (const std::uint32_t item : live_.members(row)) {
        weights.push_back(weight(item));
        rivals[row].pinned = rivals[row].pinned || is_pinned(item, no_row);
      }
      if (most == 0 || weights.size() <= most) continue;
      std::ranges::nth_element(weights, weights.begin() + most, std::greater());
      rivals[row].first_left = weights[most];
      rivals[row].last_held = *std::min_element(weights.begin(), weights.begin() + most);
    }
    for (std::uint32_t item = 0; item < live_.packing().size(); ++item) {
      Weight spare = live_.alive(item) ? weight(item) : -1;
      for (const std::uint32_t row : live_[item].rows) {
        const bool held = weight(item) >= rivals[row].last_held && !rivals[row].pinned;
        spare = held && spare >= 0 ? spare - rivals[row].first_left : -1;
      }
      if (spare >= 0 && fits(item)) take(item);
    }
  }

  LivePacking& live_;
  ReductionRules rules_;
  const Context& context_;
  CapacitatedDecisions result_;
  std::optional<std::uint32_t> size_left_;
  std::vector<std::uint8_t> queued_;  // by row
  std::vector<std::uint32_t> queue_;
  std::uint64_t steps_ = 0;
};

}  // namespace

CapacitatedDecisions reduce_capacitated(LivePacking& live, ReductionRules rules, const Context& context) {
  return CapacitatedRules(live, rules, context).run();
}

}  // namespace rainbow
