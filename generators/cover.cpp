// The family `cover`: the reduction of Theorem 7, whose chordal κ is the vertex cover number of a graph.
//
// Each edge {a, b} becomes a 4-cycle colored a, private, b, private. The paper repeats the gadget K + 1 times; once is
// enough, since a private color in a deletion set can be traded for a or b.
#include <fmt/core.h>

#include <array>
#include <fstream>
#include <sstream>
#include <vector>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {
namespace {

struct PlainGraph {
  std::uint64_t vertices = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
};

// DIMACS has "p edge N M" and lines "e U V"; PACE has "p td N M" and lines "U V". Both count from 1.
PlainGraph read_plain_graph(const std::string& path, const Parameters& parameters) {
  std::ifstream file(path);
  if (!file) parameters.refuse(fmt::format("cannot open the graph {}", path));
  PlainGraph graph;
  std::optional<std::uint64_t> promised;
  std::string line;
  for (std::uint64_t number = 1; std::getline(file, line); ++number) {
    const auto refuse = [&](const std::string& cause) {
      parameters.refuse(fmt::format("{}, line {}: {}", path, number, cause));
    };
    std::istringstream words(number == 1 && line.starts_with("\xEF\xBB\xBF") ? line.substr(3) : line);
    const int kind = (words >> std::ws).peek();
    if (kind == EOF || kind == 'c') continue;
    std::string word;
    if (kind == 'p') {
      if (promised || !(words >> word >> word >> graph.vertices >> promised.emplace()))
        refuse("expected one line 'p edge VERTICES EDGES'");
      if (graph.vertices > max_edges) refuse(fmt::format("the limit is {} vertices", max_edges));
      continue;
    }
    if (!promised) refuse("expected 'p edge VERTICES EDGES' (DIMACS) or 'p td VERTICES EDGES' (PACE) before the edges");
    if (kind == 'e') words >> word;
    std::uint64_t u = 0;
    std::uint64_t v = 0;
    if (!(words >> u >> v) || words >> word) refuse("expected an edge, as 'e U V' or 'U V'");
    if (std::min(u, v) < 1 || std::max(u, v) > graph.vertices)
      refuse(fmt::format("vertices count from 1 to {}", graph.vertices));
    if (u == v) refuse("a loop has no gadget");
    graph.edges.emplace_back(std::min(u, v) - 1, std::max(u, v) - 1);
  }
  if (!promised) parameters.refuse(fmt::format("{} has no line 'p edge VERTICES EDGES'", path));
  const std::size_t listed = graph.edges.size();
  std::ranges::sort(graph.edges);
  graph.edges.erase(std::unique(graph.edges.begin(), graph.edges.end()), graph.edges.end());
  // Published files list or count each edge once or twice; anything else is a file cut short.
  if (*promised != listed && *promised != graph.edges.size() && *promised != 2 * graph.edges.size()) {
    parameters.refuse(fmt::format("{} announces {} edges and lists {}", path, *promised, listed));
  }
  return graph;
}

template <class EdgeAt>
Draft draft_gadgets(std::uint64_t vertices, std::uint64_t edges, const Drafter& drafter, EdgeAt edge_at) {
  Draft draft{Buffer<DraftEdge>(4 * edges), 4 * edges, vertices + 2 * edges, 0, {}};
  drafter.for_each(edges, [&](std::uint64_t i, Random& /*random*/) {
    const auto [a, b] = edge_at(i);
    const auto own = static_cast<std::uint32_t>(vertices + 2 * i);
    const std::array colors = {a, own, b, own + 1};
    const auto first = static_cast<std::uint32_t>(4 * i);
    for (std::uint32_t side = 0; side < 4; ++side)
      draft.edges[first + side] = {first + side, first + (side + 1) % 4, colors[side]};
  });
  return draft;
}

}  // namespace

Plan plan_cover(const Parameters& parameters) {
  if (const auto path = parameters.text("graph")) {
    if (parameters.text("vertices") || parameters.text("edges"))
      parameters.refuse("give either 'graph', or 'vertices' and 'edges'");
    PlainGraph graph = read_plain_graph(*path, parameters);
    parameters.limit_edges({4, graph.edges.size()});
    return [graph = std::move(graph)](const Drafter& drafter) {
      return draft_gadgets(graph.vertices, graph.edges.size(), drafter,
                           [&](std::uint64_t i) { return graph.edges[i]; });
    };
  }
  const std::uint64_t vertices = parameters.count("vertices", 2);
  const std::uint64_t edges = parameters.count("edges", 0, std::min(3 * vertices, pair_count(vertices)));
  if (edges > pair_count(vertices))
    parameters.refuse(fmt::format("{} vertices allow only {} edges", vertices, pair_count(vertices)));
  parameters.limit_edges({4, edges});
  return [=](const Drafter& drafter) {
    const Permutation choice(pair_count(vertices), drafter.stream(1));
    return draft_gadgets(vertices, edges, drafter, [&](std::uint64_t i) { return nth_pair(choice(i), vertices); });
  };
}

}  // namespace rainbow
