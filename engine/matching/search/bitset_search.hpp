// Branch and bound on a bitset view, for blocks and remainders of up to 64 * Words items.
//
// Each node covers its items by weighted cliques, splitting an item's weight over several. The items that are covered
// before the cover's weight could beat the incumbent need no branch of their own. The depth is at most 64 * Words.
#pragma once

#include <array>
#include <numeric>

#include "matching/outcome.hpp"
#include "structure/dense_graph.hpp"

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

  // Reuses the memory of earlier packings.
  void assign(const Packing& packing) {
    // Items with few neighbors come first: they are covered first and so seldom branched on.
    row_sizes_.assign(packing.row_end, 0);
    for (const Item& item : packing.items) {
      for (const std::uint32_t row : item.rows) ++row_sizes_[row];
    }
    row_sizes_[no_row] = 1;
    const auto degree = [&](const Item& item) {
      return row_sizes_[item.rows[0]] + row_sizes_[item.rows[1]] + row_sizes_[item.rows[2]];
    };
    std::array<std::uint32_t, capacity> keys;
    for (std::uint32_t item = 0; item < packing.size(); ++item) keys[item] = degree(packing[item]) * capacity + item;
    std::sort(keys.begin(), keys.begin() + packing.size());
    sorted_.row_end = packing.row_end;
    sorted_.items.resize(packing.size());
    for (std::uint32_t at = 0; at < packing.size(); ++at) {
      sorted_.items[at] = packing[keys[at] % capacity];
      sorted_.items[at].origin = keys[at] % capacity;
      weights_[at] = sorted_[at].weight;
    }
    graph_.assign(sorted_);
  }

  // Improves `outcome` with the items that lie in neither row, until it is settled or `nodes` are spent.
  // Throws Stopped at a limit.
  void run(Outcome& outcome, std::array<std::uint32_t, 2> without = {}, std::uint64_t nodes = 1ULL << 62) {
    best_value_ = outcome.to_beat();
    dual_bound_ = outcome.bound;
    last_node_ = nodes_ + nodes;
    best_ = Set();
    expand(graph_.all() - graph_.clique(without[0]) - graph_.clique(without[1]), Set(), 0);
    if (!best_.empty()) {
      outcome.value = best_value_;
      outcome.items.clear();
      for (const std::uint32_t at : best_) outcome.items.push_back(sorted_[at].origin);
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
        candidates &= graph_.closed(item);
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
      expand(open - graph_.closed(item), with_item, value + weights_[item]);
      open.erase(item);
    }
  }

  const Context& context_;
  Packing sorted_;
  DenseGraph<Words> graph_;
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
