// Breadth-first search on a bitset view, a whole layer at a time.
#pragma once

#include "structure/dense_graph.hpp"

namespace rainbow {

template <std::size_t Words>
[[nodiscard]] Bits<Words> closed_neighborhood(const DenseGraph<Words>& graph, const Bits<Words>& set) {
  Bits<Words> reached(graph.size());
  for (const std::uint32_t item : set) reached |= graph.closed(item);
  return reached;
}

// The component of `start` among the items of `within`.
template <std::size_t Words>
[[nodiscard]] Bits<Words> component_of(const DenseGraph<Words>& graph, const Bits<Words>& within, std::uint32_t start) {
  Bits<Words> component(graph.size());
  component.insert(start);
  for (Bits<Words> layer = component; !layer.empty(); component |= layer) {
    layer = (closed_neighborhood(graph, layer) & within) - component;
  }
  return component;
}

// A shortest path that leaves `from` through `inner` and ends in `targets`, listed from its end back to `from`; or
// nothing. No target may be a neighbor of `from`.
template <std::size_t Words>
[[nodiscard]] ItemList shortest_path(const DenseGraph<Words>& graph, std::uint32_t from, Bits<Words> inner,
                                     const Bits<Words>& targets) {
  std::vector<Bits<Words>> layers;
  for (Bits<Words> reached = graph.closed(from); !reached.empty();) {
    if (reached.intersects(targets)) {
      ItemList path;
      path.reserve(layers.size() + 3);
      path.push_back((reached & targets).first());
      for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
        path.push_back((graph.closed(path.back()) & *layer).first());
      }
      path.push_back(from);
      return path;
    }
    layers.push_back(reached & inner);
    inner -= reached;
    reached = closed_neighborhood(graph, layers.back());
  }
  return {};
}

}  // namespace rainbow
