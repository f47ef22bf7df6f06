// Steps on a bitset view that several classes share.
#pragma once

#include <utility>

#include "structure/dense_paths.hpp"

namespace rainbow {

// Keeps the first `copies` of the items with the same closed neighborhood.
template <std::size_t Words>
void drop_twins(const DenseGraph<Words>& graph, Bits<Words>& items, std::uint32_t copies) {
  Bits<Words> rest = items;
  for (std::uint32_t item = rest.first(); item != none; item = rest.first()) {
    rest.erase(item);
    const Bits<Words> around = graph.closed(item) & items;
    std::uint32_t seen = 1;
    for (const std::uint32_t other : around& rest) {
      if ((graph.closed(other) & items) != (around & items)) continue;
      rest.erase(other);
      if (++seen > copies) items.erase(other);
    }
  }
}

// Two adjacent items of the set, or `none` twice.
template <std::size_t Words>
[[nodiscard]] std::pair<std::uint32_t, std::uint32_t> edge_within(const DenseGraph<Words>& graph,
                                                                  const Bits<Words>& set) {
  Bits<Words> later = set;
  for (const std::uint32_t item : set) {
    later.erase(item);
    if (later.intersects(graph.closed(item))) return {item, (later & graph.closed(item)).first()};
  }
  return {none, none};
}

// An induced odd cycle in order, or nothing. The first breadth-first layer that holds an edge gives one: both ends
// walk back until they have a common neighbor, so no chord is passed.
template <std::size_t Words>
[[nodiscard]] ItemList induced_odd_cycle(const DenseGraph<Words>& graph, Bits<Words> items) {
  std::vector<Bits<Words>> layers;
  for (std::uint32_t root = items.first(); root != none; root = items.first()) {
    layers.clear();
    Bits<Words> layer(graph.size());
    for (layer.insert(root); !layer.empty(); layer = closed_neighborhood(graph, layer) & items) {
      if (const auto [a, b] = edge_within(graph, layer); a != none) {
        ItemList left{a};
        ItemList right{b};
        for (;; layers.pop_back()) {
          const Bits<Words> above = graph.closed(left.back()) & layers.back();
          if (const std::uint32_t apex = (above & graph.closed(right.back())).first(); apex != none) {
            left.push_back(apex);
            left.insert(left.end(), right.rbegin(), right.rend());
            return left;
          }
          left.push_back(above.first());
          right.push_back((graph.closed(right.back()) & layers.back()).first());
        }
      }
      items -= layer;
      layers.push_back(layer);
    }
  }
  return {};
}

}  // namespace rainbow
