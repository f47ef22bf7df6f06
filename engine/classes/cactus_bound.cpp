#include "classes/cactus_bound.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/disjoint_sets.hpp"
#include "core/renumbering.hpp"

namespace rainbow {
namespace {

struct VertexPair {
  std::uint32_t u;
  std::uint32_t v;
  std::uint32_t edges;
};

// Each color takes the pair that fewest have taken, among its first few. Small colors have least choice, and go first.
std::vector<VertexPair> one_edge_a_color(const Packing& packing, std::span<const std::uint32_t> starts,
                                         const Context& context) {
  constexpr std::uint32_t most_compared = 16;
  std::vector<VertexPair> pairs;
  std::unordered_map<std::uint64_t, std::size_t> numbers;
  std::vector<std::uint32_t> order(starts.size() - 1);
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t color) { return starts[color + 1] - starts[color]; });
  for (const std::uint32_t color : order) {
    context.check_at(color);
    std::size_t lightest = none;
    for (std::uint32_t item = starts[color]; item < std::min(starts[color + 1], starts[color] + most_compared);
         ++item) {
      const auto [u, v] = std::minmax(packing[item].rows[0], packing[item].rows[1]);
      if (u == no_row) continue;
      const std::size_t number = numbers.try_emplace(std::uint64_t{u} << 32 | v, pairs.size()).first->second;
      if (number == pairs.size()) pairs.push_back({u, v, 0});
      if (lightest == none || pairs[number].edges < pairs[lightest].edges) lightest = number;
      if (pairs[number].edges == 0) break;
    }
    if (lightest != none) ++pairs[lightest].edges;
  }
  return pairs;
}

// Numbers the vertices afresh, and returns one past the last.
std::uint32_t renumber_vertices(std::vector<VertexPair>& pairs) {
  Renumbering numbers;
  numbers.reset(2 * pairs.size());
  for (VertexPair& pair : pairs) pair = {numbers.number(pair.u), numbers.number(pair.v), pair.edges};
  return 1 + static_cast<std::uint32_t>(numbers.keys().size());
}

std::int64_t forest_size(std::span<const VertexPair> pairs, std::uint32_t vertex_end) {
  DisjointSets trees(vertex_end);
  return std::ranges::count_if(pairs, [&](const VertexPair& pair) {
    const bool joins = trees.find(pair.u) != trees.find(pair.v);
    trees.join(pair.u, pair.v);
    return joins;
  });
}

// Joins the three pairs of every triangle. Nothing if the graph is so dense that this would be slow.
std::optional<DisjointSets> triangle_clusters(std::span<const VertexPair> pairs, std::uint32_t vertex_end,
                                              const Context& context) {
  constexpr std::size_t most_steps_a_pair = 16;
  std::vector<std::uint32_t> degrees(vertex_end);
  for (const VertexPair& pair : pairs) {
    ++degrees[pair.u];
    ++degrees[pair.v];
  }
  // A pair is listed at its end of lower degree, which keeps every list short.
  std::vector<ItemList> pairs_at(vertex_end);
  for (std::uint32_t number = 0; number < pairs.size(); ++number) {
    const auto [u, v, edges] = pairs[number];
    pairs_at[std::pair(degrees[u], u) < std::pair(degrees[v], v) ? u : v].push_back(number);
  }
  const auto far_end = [&](std::uint32_t number, std::uint32_t near) {
    return pairs[number].u ^ pairs[number].v ^ near;
  };
  DisjointSets clusters(pairs.size());
  std::vector<std::uint32_t> pair_to(vertex_end, none);
  std::size_t steps = 0;
  for (std::uint32_t vertex = 0; vertex < vertex_end; ++vertex) {
    context.check_at(vertex);
    for (const std::uint32_t side : pairs_at[vertex]) pair_to[far_end(side, vertex)] = side;
    for (const std::uint32_t first : pairs_at[vertex]) {
      const std::uint32_t middle = far_end(first, vertex);
      if ((steps += pairs_at[middle].size()) > most_steps_a_pair * pairs.size()) return std::nullopt;
      for (const std::uint32_t second : pairs_at[middle]) {
        const std::uint32_t third = pair_to[far_end(second, middle)];
        if (third == none) continue;
        clusters.join(first, second);
        clusters.join(first, third);
      }
    }
    for (const std::uint32_t side : pairs_at[vertex]) pair_to[far_end(side, vertex)] = none;
  }
  return clusters;
}

// The most of these pairs that can form no cycle but triangles.
std::int64_t most_pairs_kept(std::span<const VertexPair> pairs, std::uint32_t vertex_end, const Context& context) {
  const std::int64_t forest = forest_size(pairs, vertex_end);
  std::optional<DisjointSets> clusters = triangle_clusters(pairs, vertex_end, context);
  if (!clusters) return forest + forest / 2;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> members;  // (cluster, vertex)
  for (std::uint32_t number = 0; number < pairs.size(); ++number) {
    if (clusters->find(number) == number) continue;  // Its ends lie on other pairs of its triangle, if it has one.
    for (const std::uint32_t end : {pairs[number].u, pairs[number].v})
      members.emplace_back(clusters->find(number), end);
  }
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  std::int64_t triangles = 0;
  for (std::size_t at = 0, first = 0; at < members.size(); ++at) {
    if (members[at].first != members[first].first) first = at;
    triangles += at > first && (at - first) % 2 == 0 ? 1 : 0;
  }
  return forest + std::min(triangles, forest / 2);
}

}  // namespace

std::uint32_t cactus_bound(const Packing& packing, const Context& context) {
  std::vector<std::uint32_t> color_of;
  std::vector<std::uint32_t> starts;
  number_colors(packing, color_of, starts);
  const std::size_t colors = starts.size() - 1;
  // With more vertices than colors the edges are nearly a forest, and the bound is poor or zero.
  if (packing.row_end - colors > colors + 1) return 0;

  std::vector<VertexPair> pairs = one_edge_a_color(packing, starts, context);
  std::int64_t deleted = 0;
  // Fewer than four pairs have no long cycle.
  for (std::uint32_t layer = 1; pairs.size() >= 4; ++layer) {
    context.check();
    std::erase_if(pairs, [&](const VertexPair& pair) { return pair.edges < layer; });
    deleted += std::max<std::int64_t>(0, std::ssize(pairs) - most_pairs_kept(pairs, renumber_vertices(pairs), context));
  }
  return static_cast<std::uint32_t>(deleted);
}

}  // namespace rainbow
