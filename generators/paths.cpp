// The families `path` and `cycle`, properly colored: no two edges that meet have one color.
#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {
namespace {

Plan plan_proper_coloring(const Parameters& parameters, bool cycle) {
  const std::uint32_t edges = parameters.count("edges", cycle ? 3 : 1);
  const std::uint32_t r = parameters.count("r", 1, edges >= 8 ? 2 : 1);
  // Up to a quarter, a clashing edge always has a partner to trade colors with.
  if (r > 1 && r > edges / 4) parameters.refuse("'r' may be at most a quarter of 'edges'");
  return [=](const Drafter& drafter) {
    Draft draft{Buffer<DraftEdge>(edges), cycle ? edges : edges + 1, (edges + r - 1) / r, 0, {}};
    const Permutation order(edges, drafter.stream(1));
    drafter.for_each(edges, [&](std::uint64_t i, Random& /*random*/) {
      draft.edges[i] = {static_cast<std::uint32_t>(i), static_cast<std::uint32_t>((i + 1) % draft.vertices),
                        static_cast<std::uint32_t>(order(i) / r)};
    });
    const auto clashes = [&](std::uint32_t i) {
      const auto color = [&](std::uint64_t at) { return draft.edges[at % edges].color; };
      return color(i) == color(i + 1) || color(i) == color(std::uint64_t{i} + edges - 1);
    };
    Random random = drafter.stream(2);
    for (std::uint32_t i = 0; r > 1 && i < edges; ++i) {
      for (std::uint64_t tries = 0; clashes(i); drafter.context().check_at(++tries)) {
        const std::uint32_t other = random.below(edges);
        std::swap(draft.edges[i].color, draft.edges[other].color);
        if (clashes(i) || clashes(other)) std::swap(draft.edges[i].color, draft.edges[other].color);
      }
    }
    if (r == 1) draft.known.optimum = static_cast<Weight>(draft.vertices / 2);
    return draft;
  };
}

}  // namespace

Plan plan_path(const Parameters& parameters) { return plan_proper_coloring(parameters, false); }

Plan plan_cycle(const Parameters& parameters) { return plan_proper_coloring(parameters, true); }

}  // namespace rainbow
