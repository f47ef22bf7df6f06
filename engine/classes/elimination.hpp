// Simplicial elimination. A graph is chordal exactly when this empties it, and the order is then a perfect
// elimination order. What remains otherwise holds every hole and every antihole.
#pragma once

#include "structure/dense_graph.hpp"
#include "structure/live_packing.hpp"

namespace rainbow {

// Along the rows, where an item with a single binding row goes in constant time however long that row is.
class Elimination {
 public:
  Elimination(Packing packing, const Context& context);

  // Removes simplicial items until none is left.
  void run();
  // Removes an item without putting it in the order.
  void discard(std::uint32_t item);

  [[nodiscard]] const LivePacking& rest() const { return live_; }
  [[nodiscard]] const ItemList& order() const { return order_; }

 private:
  void drain();
  void take_leaves();
  void eliminate_with_twins(std::uint32_t item);

  LivePacking live_;
  const Context& context_;
  ItemList order_;
  ItemList leaves_;  // may have one binding row, which is far cheaper to see than the general test
  ItemList queue_;
  ItemList unsettled_;  // holds every live item
  bool rescan_due_ = true;
  std::uint64_t steps_ = 0;
  std::uint64_t tests_ = 0;
};

[[nodiscard]] ItemList items_after_elimination(const Packing& packing, const Context& context);

// On a bitset view. Only the items of `suspects` can be simplicial at the start.
template <std::size_t Words>
void eliminate_simplicial(const DenseGraph<Words>& graph, Bits<Words>& items, Bits<Words> suspects) {
  for (std::uint32_t item = suspects.first(); item != none; item = suspects.first()) {
    const Bits<Words> around = graph.closed(item) & items;
    if (graph.is_clique(around)) {
      items.erase(item);
      suspects |= around;
    }
    suspects.erase(item);
  }
}

}  // namespace rainbow
