// The classes that a traversal or a count of degrees decides: bipartite, cluster, cograph, split and threshold.
#include <algorithm>

#include "verify/class_checks.hpp"

namespace rainbow::verify {
namespace {

std::vector<Id> ascending_degrees(const CliqueGraph& graph) {
  std::vector<Id> nodes_of_degree(graph.size());
  for (const Id degree : graph.degrees()) ++nodes_of_degree[degree];
  std::vector<Id> degrees;
  for (Id degree = 0; degree < graph.size(); ++degree) degrees.insert(degrees.end(), nodes_of_degree[degree], degree);
  return degrees;
}

// Splits a connected graph into parts that are joined completely, leaving out the nodes that meet all. Returns nothing
// if it finds a P4: a connected complement, or two nodes three steps apart in the complement.
std::optional<std::vector<Nodes>> joined_parts(const CliqueGraph& graph) {
  const std::vector<Id> degrees = graph.degrees();
  std::vector<bool> placed(graph.size());
  std::vector<Nodes> parts;
  for (Id root = 0; root < graph.size(); ++root) {
    if (placed[root] || degrees[root] + 1 == graph.size()) continue;
    placed[root] = true;
    Nodes& part = parts.emplace_back(1, root);
    for (int distance = 1; distance <= 3; ++distance) {
      const std::size_t before = part.size();
      const std::vector<Id> meetings = graph.meetings_with(part);
      for (Id node = 0; node < graph.size(); ++node) {
        if (placed[node] || meetings[node] == before) continue;
        if (distance == 3) return std::nullopt;
        placed[node] = true;
        part.push_back(node);
      }
    }
    if (part.size() == graph.size()) return std::nullopt;
  }
  return parts;
}

}  // namespace

Reason why_not_bipartite(const CliqueGraph& graph) {
  for (Id clique = 0; clique < graph.clique_count(); ++clique)
    if (graph.members(clique).size() > 2)
      return graph.has_triples() ? "three edges share a vertex or a color" : "three rows share a limit";
  std::vector<int> side(graph.size());
  for (const Nodes& component : graph.components()) {
    side[component[0]] = 1;
    for (const Id node : component) {  // Each comes after one of its neighbors.
      for (const Id other : graph.neighbors(node)) {
        if (side[other] == side[node]) return "it has an odd cycle";
        side[other] = -side[node];
      }
    }
  }
  return std::nullopt;
}

Reason why_not_cluster(const CliqueGraph& graph) {
  const std::vector<Id> degrees = graph.degrees();
  for (const Nodes& component : graph.components())
    for (const Id node : component)
      if (degrees[node] + 1 != component.size()) return "one of its components is not a clique";
  return std::nullopt;
}

// A cograph falls apart by components and by components of the complement, in turn.
Reason why_not_cograph(const CliqueGraph& graph) {
  for (std::vector<CliqueGraph> pending = {graph}; !pending.empty();) {
    const CliqueGraph piece = std::move(pending.back());
    pending.pop_back();
    for (const Nodes& component : piece.components()) {
      if (component.size() < 4) continue;
      const CliqueGraph connected = piece.induced(component);
      const auto parts = joined_parts(connected);
      if (!parts) return "it has an induced path of four";
      for (const Nodes& part : *parts)
        if (part.size() >= 4) pending.push_back(connected.induced(part));
    }
  }
  return std::nullopt;
}

// Hammer and Simeone: the nodes of largest degree must be a clique, and the others a stable set.
Reason why_not_split(const CliqueGraph& graph) {
  std::vector<Id> degrees = ascending_degrees(graph);
  std::uint64_t clique = 0;
  std::uint64_t inside = 0;
  for (; !degrees.empty() && degrees.back() >= clique; degrees.pop_back(), ++clique) inside += degrees.back();
  std::uint64_t outside = 0;
  for (const Id degree : degrees) outside += degree;
  if (inside + clique == clique * clique + outside) return std::nullopt;
  return "its degrees are not those of a clique and a stable set";
}

// Chvátal and Hammer: isolated and dominating nodes can be removed until none is left.
Reason why_not_threshold(const CliqueGraph& graph) {
  const std::vector<Id> degrees = ascending_degrees(graph);
  std::size_t dominating = 0;
  for (std::size_t low = 0, high = degrees.size(); low < high;) {
    if (degrees[low] == dominating) {
      ++low;
    } else if (degrees[high - 1] == dominating + (high - low - 1)) {
      --high;
      ++dominating;
    } else {
      return std::to_string(high - low) + " edges remain when no more is isolated or dominating";
    }
  }
  return std::nullopt;
}

}  // namespace rainbow::verify
