// Bipartite graphs: no odd cycle. Triangles are sought first, and then an edge within a breadth-first layer.
#include "classes/dense_reductions.hpp"
#include "classes/target_class.hpp"

namespace rainbow {
namespace {

template <std::size_t Words>
ItemList find_odd_cycle(const DenseGraph<Words>& graph, const Bits<Words>& items) {
  Bits<Words> later = items;
  for (const std::uint32_t item : items) {
    later.erase(item);
    if (const auto [a, b] = edge_within(graph, graph.closed(item) & later); a != none) return {item, a, b};
  }
  return induced_odd_cycle(graph, items);
}

// The same along the rows. Unless some row is a triangle, an item has at most one neighbor in each.
class SparseOddCycleSearch {
 public:
  SparseOddCycleSearch(const Packing& packing, const Context& context)
      : packing_(packing), context_(context), rows_(packing, context), depth_(packing.size(), none) {}

  ItemList run() {
    for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
      if (rows_[row].size() >= 3) return {rows_[row][0], rows_[row][1], rows_[row][2]};
    }
    ItemList queue;
    for (std::uint32_t root = 0, next = 0; root < packing_.size(); ++root) {
      if (depth_[root] != none) continue;
      depth_[root] = 0;
      for (queue.push_back(root); next < queue.size(); ++next) {
        context_.check_at(next);
        const std::uint32_t item = queue[next];
        for (const std::uint32_t row : packing_.rows(item)) {
          for (const std::uint32_t other : rows_[row]) {
            if (other != item && depth_[other] == depth_[item]) return close({item}, {other});
            if (depth_[other] != none) continue;
            depth_[other] = depth_[item] + 1;
            queue.push_back(other);
          }
        }
      }
    }
    return {};
  }

 private:
  // A neighbor of both items in the layer before theirs, or `none`.
  [[nodiscard]] std::uint32_t above(std::uint32_t a, std::uint32_t b) const {
    for (const std::uint32_t row : packing_.rows(a)) {
      for (const std::uint32_t other : rows_[row]) {
        if (depth_[other] == depth_[a] - 1 && packing_.meets(other, b)) return other;
      }
    }
    return none;
  }

  [[nodiscard]] ItemList close(ItemList left, ItemList right) const {
    while (above(left.back(), right.back()) == none) {
      left.push_back(above(left.back(), left.back()));
      right.push_back(above(right.back(), right.back()));
    }
    left.push_back(above(left.back(), right.back()));
    left.insert(left.end(), right.rbegin(), right.rend());
    return left;
  }

  const Packing& packing_;
  const Context& context_;
  RowIndex rows_;
  std::vector<std::uint32_t> depth_;
};

class Bipartite final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "bipartite"; }
  [[nodiscard]] Locality locality() const override { return Locality::blocks; }
  [[nodiscard]] Obstructions obstructions() const override { return Obstructions::odd_cycles; }
  [[nodiscard]] std::string shape(const Packing& obstruction) const override {
    return obstruction.size() == 3 ? "triangle" : "odd cycle";
  }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& /*context*/) const override {
    return std::visit([](const auto& view) { return find_odd_cycle(view.graph, view.items); }, subgraph);
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    return SparseOddCycleSearch(packing, context).run();
  }
};

}  // namespace

const TargetClass& bipartite_class() {
  static const Bipartite bipartite;
  return bipartite;
}

}  // namespace rainbow
