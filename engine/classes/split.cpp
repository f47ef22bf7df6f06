// Split graphs: a clique and an independent set, that is, no induced 2K2, C4 or C5.
//
// The degrees decide (Hammer and Simeone). An obstruction is then cut out by bisection with the same test, unless a
// 2K2 through the first edge is there for the taking.
#include <algorithm>
#include <functional>

#include "classes/dense_reductions.hpp"
#include "classes/large_packing.hpp"
#include "classes/small_shapes.hpp"
#include "classes/target_class.hpp"

namespace rainbow {
namespace {

bool are_split_degrees(const std::vector<std::uint32_t>& degrees) {
  std::vector<std::uint32_t> counts(degrees.size());
  for (const std::uint32_t degree : degrees) ++counts[degree];
  std::int64_t clique = 0;
  std::int64_t surplus = 0;
  for (auto degree = static_cast<std::int64_t>(counts.size()) - 1; degree >= 0; --degree) {
    const std::int64_t joining = std::clamp<std::int64_t>(degree + 1 - clique, 0, counts[degree]);
    clique += joining;
    surplus += degree * (2 * joining - counts[degree]);
  }
  return surplus == clique * (clique - 1);
}

// The last item of the shortest prefix that is not split belongs to the obstruction, and no later one is needed.
ItemList minimal_non_split(const ItemList& items,
                           const std::function<std::vector<std::uint32_t>(const ItemList&)>& degrees) {
  ItemList chosen;
  ItemList trial;
  const auto is_split_with = [&](std::size_t prefix) {
    trial.assign(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(prefix));
    trial.insert(trial.end(), chosen.rbegin(), chosen.rend());
    return trial.size() < 4 || are_split_degrees(degrees(trial));
  };
  if (is_split_with(items.size())) return {};
  for (std::size_t too_long = items.size(); is_split_with(0); chosen.push_back(items[--too_long])) {
    for (std::size_t fine = 0; fine + 1 < too_long;) {
      const std::size_t probe = std::min(2 * fine + 4, (fine + too_long) / 2);
      (is_split_with(probe) ? fine : too_long) = probe;
    }
  }
  return chosen;
}

template <std::size_t Words>
ItemList find_non_split(const DenseGraph<Words>& graph, const Bits<Words>& items) {
  const auto [a, b] = edge_within(graph, items);
  if (a == none) return {};
  if (const auto [c, d] = edge_within(graph, items - graph.closed(a) - graph.closed(b)); c != none) return {a, b, c, d};
  ItemList listed;
  listed.reserve(items.count());
  for (const std::uint32_t item : items) listed.push_back(item);
  const auto degrees_among = [&](const ItemList& some) {
    Bits<Words> set(graph.size());
    for (const std::uint32_t item : some) set.insert(item);
    std::vector<std::uint32_t> degrees(some.size());
    for (std::size_t i = 0; i < some.size(); ++i) degrees[i] = (graph.closed(some[i]) & set).count() - 1;
    return degrees;
  };
  return in_walking_order(minimal_non_split(listed, degrees_among), adjacency_of(graph));
}

class Split final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "split"; }
  [[nodiscard]] Locality locality() const override { return Locality::whole; }
  [[nodiscard]] std::string shape(const Packing& obstruction) const override { return small_shape_name(obstruction); }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& /*context*/) const override {
    return std::visit([](const auto& view) { return find_non_split(view.graph, view.items); }, subgraph);
  }

  // Every graph of the class is chordal.
  [[nodiscard]] std::uint32_t deletion_bound(const Packing& packing, const Context& context) const override {
    return chordal_class().deletion_bound(packing, context);
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    const auto degrees_among = [&](const ItemList& some) {
      return conflict_degrees(subpacking(packing, some, context), context);
    };
    return in_walking_order(minimal_non_split(items_without_twins(packing, 2, context), degrees_among),
                            adjacency_of(packing));
  }
};

}  // namespace

const TargetClass& split_class() {
  static const Split split;
  return split;
}

}  // namespace rainbow
