// A class of the user's own, given by its forbidden induced subgraphs.
//
// A graph that contains another of them is dropped, so every copy found is a minimal obstruction. Those that remain
// say how far a conflict graph may be taken apart.
#include <algorithm>

#include "classes/dense_reductions.hpp"
#include "classes/large_packing.hpp"
#include "classes/pattern.hpp"
#include "classes/small_shapes.hpp"
#include "classes/target_class.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

struct Forbidden {
  std::string text;
  Pattern pattern;
  std::vector<Pattern> components;  // empty if it is connected
  bool walkable;                    // made of paths and cycles
};

Locality locality_of(const DenseGraph<1>& graph) {
  const auto falls_apart = [&](const Bits<1>& set) {
    return !set.empty() && component_of(graph, set, set.first()) != set;
  };
  if (falls_apart(graph.all())) return Locality::whole;
  for (std::uint32_t mask = 1; mask < 1U << graph.size(); ++mask) {
    Bits<1> cut;
    for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
      if ((mask >> vertex & 1U) != 0) cut.insert(vertex);
    }
    if (graph.is_clique(cut) && falls_apart(graph.all() - cut)) return Locality::components;
  }
  return Locality::blocks;
}

class Forbidding final : public TargetClass {
 public:
  explicit Forbidding(std::span<const SmallGraph> graphs) {
    std::vector<std::pair<std::string, const SmallGraph*>> by_order;
    by_order.reserve(graphs.size());
    for (const SmallGraph& graph : graphs) by_order.emplace_back(to_graph6(graph), &graph);
    std::ranges::sort(by_order);  // the text begins with the order
    const Context unlimited;
    for (const auto& [text, graph] : by_order) {
      const DenseGraph<1> view = view_of(*graph);
      if (first_within(view, unlimited) == nullptr) add(text, view);
    }
  }

  [[nodiscard]] std::string name() const override {
    if (forbidden_.size() > 8) return "free of " + std::to_string(forbidden_.size()) + " graphs";
    std::string list;
    for (const Forbidden& graph : forbidden_) list += (list.empty() ? "" : ", ") + graph.text;
    return "(" + list + ")-free";
  }
  [[nodiscard]] Locality locality() const override { return locality_; }
  [[nodiscard]] std::string shape(const Packing& obstruction) const override {
    const Forbidden* graph = first_within(DenseGraph<1>(obstruction), Context());
    if (graph == nullptr) throw Error("these edges are not a forbidden graph");
    return graph->text;
  }

  [[nodiscard]] ItemList find_in_view(const AnySubgraph& subgraph, const Context& context) const override {
    return std::visit([&](const auto& view) { return find_copy(view.graph, view.items, context); }, subgraph);
  }

 private:
  void add(const std::string& text, const DenseGraph<1>& graph) {
    Forbidden entry{text, Pattern(graph, graph.all()), {}, true};
    for (Bits<1> rest = graph.all(); !rest.empty();) {
      const Bits<1> component = component_of(graph, rest, rest.first());
      if (component != graph.all()) entry.components.emplace_back(graph, component);
      rest -= component;
    }
    for (const std::uint32_t vertex : graph.all()) entry.walkable = entry.walkable && graph.closed(vertex).count() <= 3;
    locality_ = std::min(locality_, locality_of(graph));
    most_twins_ = std::max(most_twins_, entry.pattern.most_twins());
    forbidden_.push_back(std::move(entry));
  }

  [[nodiscard]] const Forbidden* first_within(const DenseGraph<1>& graph, const Context& context) const {
    for (const Forbidden& entry : forbidden_) {
      if (entry.pattern.order() > graph.size()) break;
      if (!PatternSearch(graph, entry.pattern, context).run(graph.all()).empty()) return &entry;
    }
    return nullptr;
  }

  template <std::size_t Words>
  [[nodiscard]] ItemList find_copy(const DenseGraph<Words>& graph, Bits<Words> items, const Context& context) const {
    // Where copies abound, one turns up sooner than the twins could be counted.
    constexpr std::uint64_t quick_steps = 128;
    bool has_twins = true;
    for (const Forbidden& entry : forbidden_) {
      PatternSearch search(graph, entry.pattern, context);
      ItemList copy = has_twins ? search.run(items, quick_steps) : search.run(items);
      if (copy.empty() && search.gave_up()) {
        drop_twins(graph, items, most_twins_);
        has_twins = false;
        copy = search.run(items);
      }
      if (!copy.empty()) return entry.walkable ? in_walking_order(std::move(copy), adjacency_of(graph)) : copy;
    }
    return {};
  }

  [[nodiscard]] ItemList find_in_large(const Packing& packing, const Context& context) const override {
    return find_among(packing, items_without_twins(packing, most_twins_, context), context, [&](const Packing& rest) {
      return rest.size() <= max_stored_items ? find_in_whole_view(rest, context) : find_along_rows(rest, context);
    });
  }

  [[nodiscard]] ItemList find_along_rows(const Packing& packing, const Context& context) const {
    const RowIndex rows(packing, context);
    const auto is_absent = [&](const Pattern& pattern) { return pattern.find(packing, rows, context).empty(); };
    for (const Forbidden& entry : forbidden_) {
      if (std::ranges::any_of(entry.components, is_absent)) continue;
      ItemList copy = entry.pattern.find(packing, rows, context);
      if (!copy.empty()) return entry.walkable ? in_walking_order(std::move(copy), adjacency_of(packing)) : copy;
    }
    return {};
  }

  std::vector<Forbidden> forbidden_;  // smallest first
  Locality locality_ = Locality::blocks;
  std::uint32_t most_twins_ = 1;
};

}  // namespace

std::unique_ptr<TargetClass> forbidding_class(std::span<const SmallGraph> forbidden) {
  if (forbidden.empty()) throw Error("a class needs at least one forbidden graph");
  return std::make_unique<Forbidding>(forbidden);
}

}  // namespace rainbow
