// Branch and bound on a bitset view, for blocks and remainders of up to 64 * Words items.
//
// Each node covers its items by weighted cliques, splitting an item's weight over several. The items that are covered
// before the cover's weight could beat the incumbent need no branch of their own. The depth is at most 64 * Words.
#pragma once

#include <array>
#include <numeric>

#include "model/outcome.hpp"

namespace rainbow {

template <std::size_t Words>
class BitsetSearch {
 public:
  using Set = Bits<Words>;
  static constexpr std::uint32_t capacity = 64 * Words;

  explicit BitsetSearch(const Context& context) : context_(context) {}
  BitsetSearch(const BitsetSearch&) = delete;
  BitsetSearch& operator=(const BitsetSearch&) = delete;
  ~BitsetSearch() { context_.tally().add(Counter::bitset_nodes, nodes_); }

  // Takes a Packing or a unit Model, of positive weights. Reuses the memory of earlier ones.
  template <class Items>
  void assign(const Items& items) {
    // Items with few neighbors come first: they are covered first and so seldom branched on.
    row_sizes_.assign(items.row_end, 0);
    for (std::uint32_t item = 0; item < items.size(); ++item) {
      for (const std::uint32_t row : items.rows(item)) ++row_sizes_[row];
    }
    row_sizes_[no_row] = 1;
    std::array<std::uint32_t, capacity> keys;
    for (std::uint32_t item = 0; item < items.size(); ++item) {
      keys[item] = item;
      for (const std::uint32_t row : items.rows(item)) keys[item] += (row_sizes_[row] - 1) * capacity;
    }
    std::sort(keys.begin(), keys.begin() + items.size());
    all_ = Set::full(items.size());
    cliques_.assign(items.row_end, Set());
    for (std::uint32_t at = 0; at < items.size(); ++at) {
      items_[at] = keys[at] % capacity;
      weights_[at] = items.weight(items_[at]);
      for (const std::uint32_t row : items.rows(items_[at])) cliques_[row].insert(at);
    }
    cliques_[no_row] = Set();
    for (std::uint32_t at = 0; at < items.size(); ++at) {
      closed_[at] = Set();
      closed_[at].insert(at);
      for (const std::uint32_t row : items.rows(items_[at])) closed_[at] |= cliques_[row];
    }
  }

  // Improves `outcome` with the items that lie in neither row, until it is settled or `nodes` are spent.
  // Throws Stopped at a limit.
  void run(Outcome& outcome, std::array<std::uint32_t, 2> without = {}, std::uint64_t nodes = 1ULL << 62) {
    best_value_ = outcome.to_beat();
    dual_bound_ = outcome.bound;
    last_node_ = nodes_ + nodes;
    best_ = Set();
    expand(all_ - cliques_[without[0]] - cliques_[without[1]], Set(), 0);
    if (!best_.empty()) {
      outcome.value = best_value_;
      outcome.items.clear();
      for (const std::uint32_t at : best_) outcome.items.push_back(items_[at]);
    }
    if (nodes_ < last_node_) outcome.tighten(best_value_);
  }

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

 private:
  void expand(Set open, const Set& chosen, Weight value) {
    context_.check_at(++nodes_);
    if (value > best_value_) {
      best_value_ = value;
      best_ = chosen;
    }
    std::array<std::uint8_t, capacity> order;
    std::array<Weight, capacity> bounds;
    std::uint32_t count = 0;
    for (const std::uint32_t item : open) uncovered_[item] = weights_[item];
    Weight bound = value;
    for (Set rest = open; !rest.empty();) {
      Set clique;
      Weight share = max_total_weight;
      for (Set candidates = rest; !candidates.empty();) {
        const std::uint32_t item = candidates.first();
        clique.insert(item);
        share = std::min(share, uncovered_[item]);
        candidates &= closed_[item];
        candidates.erase(item);
      }
      bound += share;
      for (const std::uint32_t item : clique) {
        if ((uncovered_[item] -= share) > 0) continue;
        rest.erase(item);
        order[count] = static_cast<std::uint8_t>(item);
        bounds[count++] = bound;
      }
    }
    while (count > 0 && std::min(bounds[--count], dual_bound_) > best_value_ && nodes_ < last_node_) {
      const std::uint32_t item = order[count];
      Set with_item = chosen;
      with_item.insert(item);
      expand(open - closed_[item], with_item, value + weights_[item]);
      open.erase(item);
    }
  }

  const Context& context_;
  // Items are numbered afresh.
  std::array<std::uint32_t, capacity> items_{};
  std::array<Set, capacity> closed_;  // each item with its neighbors
  std::vector<Set> cliques_;          // by row
  Set all_;
  std::vector<std::uint32_t> row_sizes_;
  std::array<Weight, capacity> weights_{};
  std::array<Weight, capacity> uncovered_{};
  Set best_;
  Weight best_value_ = 0;
  Weight dual_bound_ = 0;
  std::uint64_t nodes_ = 0;
  std::uint64_t last_node_ = 0;
};

}  // namespace rainbow
