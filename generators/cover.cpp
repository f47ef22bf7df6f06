// The family `cover`: the reduction of Theorem 7, whose chordal κ is the vertex cover number of a graph.
//
// Each edge {a, b} becomes a 4-cycle colored a, private, b, private. The paper repeats the gadget K + 1 times; once is
// enough, since a private color in a deletion set can be traded for a or b.
#include <fmt/format.h>

#include <array>
#include <fstream>
#include <vector>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"
#include "generators/plain_graph.hpp"

namespace rainbow {
namespace {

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
    std::ifstream file(*path);
    if (!file) parameters.refuse("cannot open the graph " + *path);
    PlainGraph graph = parse_plain_graph(file, *path);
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
