// Threshold graphs: no induced 2K2, P4 or C4.
//
// Each of these is two items that both have a neighbor which the other lacks. Taking off isolated and universal items
// needs only the degrees, and where it gets stuck the item of highest degree is one of such a pair.
#include <algorithm>
#include <span>

#include "classes/large_packing.hpp"
#include "classes/small_shapes.hpp"
#include "classes/target_class.hpp"

namespace rainbow {
namespace {

// Each key is an item under its degree.
template <class Adjacent>
ItemList peel_by_degree(std::vector<std::uint64_t> keys, const Adjacent& adjacent) {
  std::ranges::sort(keys);
  std::span<const std::uint64_t> rest = keys;
  for (std::uint64_t universal = 0; !rest.empty();) {
    if (rest.front() >> 32 == universal) {
      rest = rest.subspan(1);
    } else if (rest.back() >> 32 == universal + rest.size() - 1) {
      rest = rest.first(rest.size() - 1);
      ++universal;
    } else {
      const auto first_that = [&](auto fits) {
        return static_cast<std::uint32_t>(
            *std::ranges::find_if(rest, [&](std::uint64_t key) { return fits(static_cast<std::uint32_t>(key)); }));
      };
      const auto top = static_cast<std::uint32_t>(rest.back());
      const auto missed = first_that([&](std::uint32_t item) { return !adjacent(top, item); });
      const auto rival = first_that([&](std::uint32_t item) { return item != missed && adjacent(missed, item); });
      const auto own =
          first_that([&](std::uint32_t item) { return item != top && adjacent(top, item) && !adjacent(rival, item); });
      return in_walking_order({top, own, rival, missed}, adjacent);
    }
  }
  return {};
}

template <std::size_t Words>
ItemList find_unnested_pair(const DenseGraph<Words>& graph, const Bits<Words>& items) {
  const std::uint32_t first = items.first();
  if (first == none) return {};
  Bits<Words> around = graph.closed(first) & items;
  const Bits<Words> far = items - around;
  around.erase(first);
  std::vector<std::uint64_t> keys;
  for (const std::uint32_t item : items) {
    const auto& closed = graph.closed(item);
    if (around.within(closed)) continue;
    Bits<Words> own = closed & far;
    own.erase(item);
    if (!own.empty())
      return in_walking_order({first, (around - closed).first(), item, own.first()}, adjacency_of(graph));
  }
  keys.reserve(items.count());
  for (const std::uint32_t item : items)
    keys.push_back(std::uint64_t{(graph.closed(item) & items).count() - 1} << 32 | item);
  return peel_by_degree(std::move(keys), adjacency_of(graph));
}

class Threshold final : public TargetClass {
 public:
  [[nodiscard]] std::string name() const override { return "threshold"; }
  [[nodiscard]] Locality locality() const override { return Locality::whole; }
  [[nodiscard]] std::string shape(const Packing& obstruction) const override { return small_shape_name(obstruction); }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& /*context*/) const override {
    return std::visit([](const auto& view) { return find_unnested_pair(view.graph, view.items); }, subgraph);
  }

  // Every graph of the class is chordal.
  [[nodiscard]] std::uint32_t deletion_bound(const Packing& packing, const Context& context) const override {
    return chordal_class().deletion_bound(packing, context);
  }

 private:
  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    const auto degrees = conflict_degrees(packing, context);
    std::vector<std::uint64_t> keys(packing.size());
    for (std::uint32_t item = 0; item < packing.size(); ++item) keys[item] = std::uint64_t{degrees[item]} << 32 | item;
    return peel_by_degree(std::move(keys), adjacency_of(packing));
  }
};

}  // namespace

const TargetClass& threshold_class() {
  static const Threshold threshold;
  return threshold;
}

}  // namespace rainbow
