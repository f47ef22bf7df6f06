// Cluster graphs: every component is a clique, that is, no induced path of three vertices.
#include "classes/large_packing.hpp"
#include "classes/target_class.hpp"

namespace rainbow {
namespace {

template <std::size_t Words>
ItemList find_p3(const DenseGraph<Words>& graph, Bits<Words> items) {
  for (std::uint32_t item = items.first(); item != none; item = items.first()) {
    const Bits<Words> around = graph.closed(item) & items;
    items -= around;
    for (const std::uint32_t other : around) {
      const auto& beyond = graph.closed(other);
      if (beyond.intersects(items)) return {item, other, (beyond & items).first()};
      if (!around.within(beyond)) return {other, item, (around - beyond).first()};
    }
  }
  return {};
}

ItemList find_sparse_p3(const Packing& packing, const Context& context) {
  const auto degrees = conflict_degrees(packing, context);
  for (const ItemList& component : components_of(packing, context)) {
    for (const std::uint32_t item : component) {
      if (degrees[item] + 1 == component.size()) continue;
      ItemList path = path_from_farthest(packing, item, context);
      path.resize(3);
      return path;
    }
  }
  return {};
}

class Cluster final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "cluster"; }
  [[nodiscard]] Locality locality() const override { return Locality::components; }
  [[nodiscard]] std::string shape(const Packing& /*obstruction*/) const override { return "P3"; }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& /*context*/) const override {
    return std::visit([](const auto& view) { return find_p3(view.graph, view.items); }, subgraph);
  }

  // Every graph of the class is chordal.
  [[nodiscard]] std::uint32_t deletion_bound(const Packing& packing, const Context& context) const override {
    return chordal_class().deletion_bound(packing, context);
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    return find_sparse_p3(packing, context);
  }
};

}  // namespace

const TargetClass& cluster_class() {
  static const Cluster cluster;
  return cluster;
}

}  // namespace rainbow
