// Cographs: no induced path of four vertices.
//
// A cograph falls apart into components, or its complement does, down to single vertices. A piece that does neither
// has such a path, which one pass from any of its items finds.
#include <utility>

#include "classes/large_packing.hpp"
#include "classes/target_class.hpp"
#include "structure/dense_paths.hpp"

namespace rainbow {
namespace {

// The component of the set's first item in the complement.
template <std::size_t Words>
Bits<Words> first_co_component(const DenseGraph<Words>& graph, const Bits<Words>& set) {
  Bits<Words> unreached = set;
  Bits<Words> layer(graph.size());
  layer.insert(set.first());
  unreached -= layer;
  while (!layer.empty() && !unreached.empty()) {
    const Bits<Words> before = unreached;
    for (const std::uint32_t item : layer) unreached &= graph.closed(item);
    layer = before - unreached;
  }
  return set - unreached;
}

// Items a and b of `side`, adjacent or not as asked, and one of `other_side` that is adjacent to a alone.
template <std::size_t Words>
std::array<std::uint32_t, 3> distinguished_pair(const DenseGraph<Words>& graph, Bits<Words> side,
                                                const Bits<Words>& other_side, bool adjacent) {
  Bits<Words> pending(graph.size());
  while (!side.empty()) {
    const std::uint32_t a = pending.empty() ? side.first() : pending.first();
    side.erase(a);
    pending.erase(a);
    const Bits<Words> seen = graph.closed(a) & other_side;
    const Bits<Words> linked = adjacent ? side & graph.closed(a) : side - graph.closed(a);
    for (const std::uint32_t b : linked) {
      const Bits<Words> also_seen = graph.closed(b) & other_side;
      if (seen == also_seen) continue;
      if (!seen.within(also_seen)) return {a, b, (seen - also_seen).first()};
      return {b, a, (also_seen - seen).first()};
    }
    side -= linked;
    pending |= linked;
  }
  return {none, none, none};
}

// For a piece that is connected, and whose complement is.
template <std::size_t Words>
ItemList p4_of_inseparable(const DenseGraph<Words>& graph, const Bits<Words>& piece) {
  const std::uint32_t pivot = piece.first();
  const Bits<Words> far = piece - graph.closed(pivot);
  Bits<Words> near = piece - far;
  near.erase(pivot);
  if (const auto [a, b, x] = distinguished_pair(graph, far, near, true); a != none) return {pivot, x, a, b};
  if (const auto [a, b, x] = distinguished_pair(graph, near, far, false); a != none) return {x, a, pivot, b};
  // The neighbor that sees most of the far side still misses an item, which a second neighbor sees.
  std::uint32_t widest = none;
  std::uint32_t most = 0;
  for (const std::uint32_t item : near) {
    if (const std::uint32_t count = (graph.closed(item) & far).count(); count > most) {
      most = count;
      widest = item;
    }
  }
  const std::uint32_t missed = (far - graph.closed(widest)).first();
  const std::uint32_t second = (near & graph.closed(missed)).first();
  return {((far & graph.closed(widest)) - graph.closed(second)).first(), widest, second, missed};
}

template <std::size_t Words>
ItemList find_p4(const DenseGraph<Words>& graph, Bits<Words> piece) {
  for (std::vector<Bits<Words>> waiting;;) {
    while (piece.count() >= 4) {
      Bits<Words> part = component_of(graph, piece, piece.first());
      if (part == piece) {
        for (const std::uint32_t item : part) {
          if (piece.within(graph.closed(item))) piece.erase(item);
        }
        if (part != piece) continue;
        part = first_co_component(graph, piece);
        if (part == piece) return p4_of_inseparable(graph, piece);
      }
      waiting.push_back(piece - part);
      piece = std::move(part);
    }
    if (waiting.empty()) return {};
    piece = std::move(waiting.back());
    waiting.pop_back();
  }
}

// The items of a connected packing that are not adjacent to all the others.
ItemList items_not_universal(const Packing& packing, const Context& context) {
  const auto degrees = conflict_degrees(packing, context);
  ItemList items = all_items(packing);
  std::erase_if(items, [&](std::uint32_t item) { return degrees[item] + 1 == packing.size(); });
  return items;
}

class Cograph final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "cograph"; }
  [[nodiscard]] Locality locality() const override { return Locality::components; }
  [[nodiscard]] std::string shape(const Packing& /*obstruction*/) const override { return "P4"; }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& /*context*/) const override {
    return std::visit([](const auto& view) { return find_p4(view.graph, view.items); }, subgraph);
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    for (const ItemList& component : components_of(packing, context)) {
      if (component.size() < 4) continue;
      ItemList path = find_among(packing, component, context,
                                 [&](const Packing& part) { return find_in_connected(part, context); });
      if (!path.empty()) return path;
    }
    return {};
  }

  // No edge of a graph has four independent neighbors, so universal items can be taken off only a few times over.
  [[nodiscard]] ItemList find_in_connected(const Packing& packing, const Context& context) const {
    if (packing.size() <= max_stored_items) return find_in_whole_view(packing, context);
    if (ItemList path = path_from_farthest(packing, path_from_farthest(packing, 0, context)[0], context);
        path.size() >= 4) {
      path.resize(4);
      return path;
    }
    if (const ItemList rest = packing.wide ? all_items(packing) : items_not_universal(packing, context);
        rest.size() < packing.size()) {
      return find_among(packing, rest, context, [&](const Packing& part) { return find(part, context); });
    }
    return find_among(packing, items_without_twins(packing, 1, context), context,
                      [&](const Packing& part) { return find_in_whole_view(part, context); });
  }
};

}  // namespace

const TargetClass& cograph_class() {
  static const Cograph cograph;
  return cograph;
}

}  // namespace rainbow
