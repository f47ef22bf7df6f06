// Whether the conflict graph is perfect, that is, without odd holes and antiholes. The worst case is exponential.
//
// Neither shape has a simplicial node, twins or a clique cutset, so the graph is cut down by those rules. When none
// applies, one node is searched exhaustively and removed, which lets the rules apply again.
#include <algorithm>

#include "verify/class_checks.hpp"

namespace rainbow::verify {
namespace {

constexpr std::size_t smallest_imperfect = 5;

// The nodes of each block of the graph that joins nodes to their cliques (Hopcroft and Tarjan), if there are enough.
std::vector<Nodes> incidence_blocks(const CliqueGraph& graph) {
  struct Visit {
    std::size_t point;  // a node, or size() plus a clique
    std::size_t next = 0;
  };
  const std::size_t nodes = graph.size();
  std::vector<std::size_t> depth(nodes + graph.clique_count());
  std::vector<std::size_t> low(depth.size());
  std::vector<std::size_t> open;
  std::vector<Visit> path;
  std::vector<Nodes> blocks;
  const auto enter = [&](std::size_t point) {
    path.push_back({point});
    open.push_back(point);
    depth[point] = low[point] = path.size();
  };
  const auto close_block = [&](std::size_t top, std::size_t child) {
    Nodes block;
    if (top < nodes) block.push_back(static_cast<Id>(top));
    for (std::size_t point = top; point != child; open.pop_back()) {
      point = open.back();
      if (point < nodes) block.push_back(static_cast<Id>(point));
    }
    if (block.size() >= smallest_imperfect) blocks.push_back(std::move(block));
  };
  for (std::size_t root = 0; root < nodes; ++root) {
    if (depth[root] == 0) enter(root);
    while (!path.empty()) {
      graph.tick();
      const std::size_t at = path.back().point;
      const std::span<const Id> around =
          at < nodes ? graph.cliques(static_cast<Id>(at)) : graph.members(static_cast<Id>(at - nodes));
      if (path.back().next < around.size()) {
        const std::size_t other = around[path.back().next++] + (at < nodes ? nodes : 0);
        if (depth[other] == 0) enter(other);
        low[at] = std::min(low[at], depth[other]);
        continue;
      }
      path.pop_back();
      if (path.empty()) break;
      const std::size_t parent = path.back().point;
      low[parent] = std::min(low[parent], low[at]);
      if (low[at] >= depth[parent]) close_block(parent, at);
    }
  }
  return blocks;
}

// Whether the cliques have two sides such that no node shares two cliques of one side with others. A connected graph is
// then the line graph of a bipartite multigraph, which is perfect (König) but may have a great many holes.
bool is_line_graph_of_bipartite(const CliqueGraph& graph) {
  std::vector<int> side(graph.clique_count());
  const std::vector<Nodes> components = graph.components();
  for (const Id node : components[0]) {  // Each comes after one of its neighbors.
    Nodes shared;
    for (const Id clique : graph.cliques(node))
      if (graph.members(clique).size() > 1) shared.push_back(clique);
    if (shared.size() != 2) return false;
    int& a = side[shared[0]];
    int& b = side[shared[1]];
    if (a == 0) a = b == 0 ? 1 : -b;
    if (a == b) return false;
    b = -a;
  }
  return true;
}

// Smaller pieces, one of which holds an odd hole or antihole if the graph does; or all of it, if no rule applies.
std::vector<Nodes> pieces_to_search(const CliqueGraph& graph) {
  if (Nodes rest = without_simplicial(graph); rest.size() < graph.size()) return {std::move(rest)};
  if (Nodes rest = graph.without_twins(1); rest.size() < graph.size()) return {std::move(rest)};
  return incidence_blocks(graph);
}

}  // namespace

Reason why_not_perfect(const CliqueGraph& graph) {
  for (std::vector<CliqueGraph> pending = {graph}; !pending.empty();) {
    const CliqueGraph piece = std::move(pending.back());
    pending.pop_back();
    for (Nodes& nodes : pieces_to_search(piece)) {
      if (nodes.size() < smallest_imperfect) continue;
      if (nodes.size() == piece.size()) {
        if (is_line_graph_of_bipartite(piece) || !why_not_bipartite(piece)) break;
        const std::vector<Id> degrees = piece.degrees();
        const auto busiest = static_cast<Id>(std::max_element(degrees.begin(), degrees.end()) - degrees.begin());
        if (const std::size_t length = odd_hole_through(piece, busiest))
          return "it has a hole of " + std::to_string(length) + " edges";
        if (const std::size_t length = odd_antihole_through(piece, busiest))
          return "it has an antihole of " + std::to_string(length) + " edges";
        std::erase(nodes, busiest);
      }
      pending.push_back(piece.induced(nodes));
    }
  }
  return std::nullopt;
}

}  // namespace rainbow::verify
