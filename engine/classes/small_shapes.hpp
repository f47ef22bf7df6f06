// Ordering and naming the obstructions of a few items.
#pragma once

#include <algorithm>
#include <string>

#include "structure/packing.hpp"

namespace rainbow {

// Orders disjoint paths and cycles, each along itself. An item must be `adjacent` to itself.
template <class Adjacent>
[[nodiscard]] ItemList in_walking_order(ItemList items, const Adjacent& adjacent) {
  for (auto at = items.begin(); at != items.end(); ++at) {
    auto next = items.end();
    if (at != items.begin())
      next = std::find_if(at, items.end(), [&](std::uint32_t item) { return adjacent(at[-1], item); });
    if (next == items.end()) {
      next = std::find_if(at, items.end(), [&](std::uint32_t item) {
        return std::count_if(at, items.end(), [&](std::uint32_t other) { return adjacent(item, other); }) <= 2;
      });
    }
    if (next != items.end()) std::iter_swap(at, next);
  }
  return items;
}

// The adjacency test of a packing or of a view, by which an item is adjacent to itself.
[[nodiscard]] inline auto adjacency_of(const Packing& packing) {
  return [&packing](std::uint32_t a, std::uint32_t b) { return a == b || packing.meets(a, b); };
}
template <class Graph>
[[nodiscard]] auto adjacency_of(const Graph& graph) {
  return [&graph](std::uint32_t a, std::uint32_t b) { return graph.adjacent(a, b); };
}

// Tells 2K2, P4, C4 and C5 apart.
[[nodiscard]] inline std::string small_shape_name(const Packing& obstruction) {
  if (obstruction.size() == 5) return "C5";
  int edges = 0;
  for (std::uint32_t a = 0; a < obstruction.size(); ++a) {
    for (std::uint32_t b = 0; b < a; ++b) edges += obstruction.meets(a, b) ? 1 : 0;
  }
  if (edges == 2) return "2K2";
  return edges == 3 ? "P4" : "C4";
}

}  // namespace rainbow
