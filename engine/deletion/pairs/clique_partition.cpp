// The first partition grows each clique by the candidate that leaves most others. Later ones put the vertices of each
// old clique, one clique after another, into the first new one that they fit. That never needs more cliques, and often
// fewer (Culberson's iterated greedy coloring).
#include "deletion/pairs/clique_partition.hpp"

#include <numeric>

#include "core/bits.hpp"
#include "core/random.hpp"
#include "deletion/pairs/pair_graph.hpp"

namespace rainbow {
namespace {

// Neighbors read: for each entry in the first partition, and in all for the later ones.
constexpr std::size_t reads_an_entry = 64;
constexpr std::size_t reads_for_refitting = 2'000'000;
constexpr std::size_t most_fruitless_refits = 12;

Cliques grow_cliques(PairGraph& graph, std::size_t reads, const Context& context) {
  std::vector<std::uint32_t> order(graph.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t vertex) { return graph.degree(vertex); });
  std::vector<bool> placed(graph.size());
  std::vector<std::uint32_t> candidate_after(graph.size(), none);  // the member that last left the vertex a candidate
  std::vector<std::uint32_t> candidates;
  Cliques cliques;
  for (const std::uint32_t first : order) {
    if (placed[first]) continue;
    context.check_at(cliques.size());
    cliques.emplace_back();
    for (std::uint32_t member = first, before = none; member != none;) {
      cliques.back().push_back(member);
      placed[member] = true;
      candidates.clear();
      for (const std::uint32_t other : graph.neighbors(member)) {
        if (placed[other] || (before != none && candidate_after[other] != before)) continue;
        candidate_after[other] = member;
        candidates.push_back(other);
      }
      before = std::exchange(member, none);
      std::pair<std::int64_t, std::int64_t> best(-1, 0);
      for (const std::uint32_t other : candidates) {
        std::pair<std::int64_t, std::int64_t> promise(0, -std::int64_t{graph.degree(other)});
        if (candidates.size() > 1 && reads >= graph.degree(other)) {
          reads -= graph.degree(other);
          promise.first = std::ranges::count_if(graph.neighbors(other),
                                                [&](std::uint32_t v) { return candidate_after[v] == before; });
        }
        if (promise <= best) continue;
        best = promise;
        member = other;
      }
    }
  }
  return cliques;
}

Cliques refit(PairGraph& graph, const Cliques& old) {
  Cliques cliques;
  std::vector<std::uint32_t> clique_of(graph.size(), none);
  std::vector<std::uint32_t> links(old.size());  // by new clique: its members next to the vertex
  for (const auto& members : old) {
    for (const std::uint32_t vertex : members) {
      std::uint32_t home = none;
      for (const std::uint32_t other : graph.neighbors(vertex)) {
        const std::uint32_t clique = clique_of[other];
        if (clique == none || ++links[clique] < cliques[clique].size()) continue;
        home = std::min(home, clique);
      }
      for (const std::uint32_t other : graph.neighbors(vertex)) {
        if (clique_of[other] != none) links[clique_of[other]] = 0;
      }
      if (home == none) {
        home = static_cast<std::uint32_t>(cliques.size());
        cliques.emplace_back();
      }
      cliques[home].push_back(vertex);
      clique_of[vertex] = home;
    }
  }
  assert(cliques.size() <= old.size());
  return cliques;
}

}  // namespace

Cliques clique_partition(const SetSystem& pairs, const Context& context) {
  PairGraph graph(pairs);
  Cliques cliques = grow_cliques(graph, reads_an_entry * pairs.entries(), context);
  Random random(1);
  for (std::size_t reads = 0, fruitless = 0; reads < reads_for_refitting && fruitless < most_fruitless_refits;
       reads += pairs.entries() + graph.size()) {
    context.check();
    const std::size_t before = cliques.size();
    random.shuffle(cliques);
    if (fruitless % 2 == 0) std::ranges::stable_sort(cliques, std::greater(), &Cliques::value_type::size);
    cliques = refit(graph, cliques);
    fruitless = cliques.size() < before ? 0 : fruitless + 1;
  }
  return cliques;
}

}  // namespace rainbow
