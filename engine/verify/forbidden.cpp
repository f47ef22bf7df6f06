// Whether the conflict graph has one of some small graphs as an induced subgraph, by backtracking.
#include <algorithm>

#include "verify/class_checks.hpp"

namespace rainbow::verify {
namespace {

bool is_simple_graph(const SmallGraph& pattern) {
  if (pattern.order < 1 || pattern.order > SmallGraph::max_order) return false;
  for (unsigned a = 0; a < pattern.order; ++a) {
    if (pattern.rows[a] >> pattern.order != 0 || (pattern.rows[a] >> a & 1) != 0) return false;
    for (unsigned b = 0; b < a; ++b)
      if ((pattern.rows[a] >> b & 1) != (pattern.rows[b] >> a & 1)) return false;
  }
  return true;
}

class PatternPlacement {
 public:
  PatternPlacement(const CliqueGraph& graph, const SmallGraph& pattern) : graph_(graph), pattern_(pattern) {}

  // Places next the vertex that has the fewest candidates, among those with a placed neighbor if there are any.
  bool complete() {
    std::optional<unsigned> next;
    std::optional<Nodes> fewest;
    for (unsigned vertex = 0; vertex < pattern_.order; ++vertex) {
      if (image_[vertex]) continue;
      if (!next) next = vertex;
      const std::optional<Id> anchor = placed_neighbor(vertex);
      if (!anchor) continue;
      Nodes nodes = fitting(vertex, graph_.neighbors(*anchor));
      if (nodes.empty()) return false;
      if (fewest && fewest->size() <= nodes.size()) continue;
      next = vertex;
      fewest = std::move(nodes);
    }
    if (!next) return true;
    if (!fewest) fewest = fitting(*next, graph_.all());
    for (const Id node : *fewest) {
      image_[*next] = node;
      if (complete()) return true;
    }
    image_[*next].reset();
    return false;
  }

 private:
  [[nodiscard]] bool joined(unsigned a, unsigned b) const { return (pattern_.rows[a] >> b & 1) != 0; }

  [[nodiscard]] std::optional<Id> placed_neighbor(unsigned vertex) const {
    for (unsigned other = 0; other < pattern_.order; ++other)
      if (image_[other] && joined(vertex, other)) return image_[other];
    return std::nullopt;
  }

  [[nodiscard]] Nodes fitting(unsigned vertex, Nodes nodes) const {
    std::erase_if(nodes, [&](Id node) {
      graph_.tick();
      for (unsigned other = 0; other < pattern_.order; ++other) {
        const std::optional<Id> placed = image_[other];
        if (placed && (*placed == node || graph_.meet(*placed, node) != joined(vertex, other))) return true;
      }
      return false;
    });
    return nodes;
  }

  const CliqueGraph& graph_;
  const SmallGraph& pattern_;
  std::array<std::optional<Id>, SmallGraph::max_order> image_;
};

}  // namespace

Reason why_not_free_of(const CliqueGraph& graph, std::span<const SmallGraph> forbidden) {
  for (std::size_t i = 0; i < forbidden.size(); ++i)
    if (!is_simple_graph(forbidden[i]))
      throw Error("forbidden graph " + std::to_string(i + 1) + " is not a simple graph of 1 to 8 vertices");
  const CliqueGraph thinned = graph.induced(graph.without_twins(SmallGraph::max_order));
  for (std::size_t i = 0; i < forbidden.size(); ++i)
    if (PatternPlacement(thinned, forbidden[i]).complete())
      return "it has graph " + std::to_string(i + 1) + " of them as an induced subgraph";
  return std::nullopt;
}

}  // namespace rainbow::verify
