// The family `planted`: κ is exactly k.
//
// A base graph lies in the class, so deleting the k planted colors is enough. The first edge of each planted color
// completes an obstruction that shares no color with any other, so nothing less is. Their other edges go anywhere.
#include <vector>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {
namespace {

class PlantedGraph {
 public:
  PlantedGraph(GraphClass graph_class, std::uint32_t k, const Drafter& drafter)
      : class_(graph_class), k_(k), drafter_(drafter), random_(drafter.stream(1)) {
    draft_.colors = draft_.planted_colors = k;
    draft_.known.kappa[graph_class] = k;
  }

  Draft build(std::uint64_t edges, std::uint32_t r) {
    draft_.edges.reserve(edges + std::uint64_t{k_} * r);
    start_component();
    while (draft_.edges.size() + 4 * std::uint64_t{k_} < edges) {
      drafter_.context().check_at(draft_.edges.size());
      grow();
    }
    std::vector<std::pair<std::uint32_t, std::uint32_t>> closing;
    for (std::uint32_t i = 0; i < k_; ++i) closing.push_back(add_unfinished_obstruction());
    for (std::uint32_t planted = 0; planted < k_; ++planted) {
      add(closing[planted].first, closing[planted].second, planted);
      const Permutation choice(pair_count(draft_.vertices), drafter_.stream(2, planted));
      for (std::uint64_t number = 0, size = 1; size < r; ++number) {
        const auto [u, v] = nth_pair(choice(number), draft_.vertices);
        if (std::minmax(u, v) == std::minmax(closing[planted].first, closing[planted].second)) continue;
        add(u, v, planted);
        ++size;
      }
    }
    return std::move(draft_);
  }

 private:
  std::uint32_t vertex() { return static_cast<std::uint32_t>(draft_.vertices++); }
  std::uint32_t color() { return static_cast<std::uint32_t>(draft_.colors++); }
  void add(std::uint32_t u, std::uint32_t v, std::uint32_t edge_color) { draft_.edges.push_back({u, v, edge_color}); }

  // A new edge that shares its first endpoint, its second endpoint or its color with an old one, and nothing else.
  void attach(const DraftEdge old, std::uint32_t slot) {
    const std::uint32_t u = slot == 0 ? old.u : slot == 1 ? old.v : vertex();
    const std::uint32_t v = vertex();
    add(u, v, slot == 2 ? old.color : color());
  }

  void start_component() {
    const std::uint32_t u = vertex();
    attach({u, u, 0}, 0);
  }

  void grow() {
    const auto size = static_cast<std::uint32_t>(draft_.edges.size());
    switch (class_) {
      case GraphClass::chordal:
      case GraphClass::perfect: {  // a tree of cliques
        const std::uint32_t old = random_.below(size);
        return attach(draft_.edges[old], random_.below(3));
      }
      case GraphClass::bipartite: {  // a tree, so each clique takes one more edge at most
        if (open_.empty()) open_ = {{0, 0}, {0, 1}, {0, 2}};
        std::swap(open_[random_.below(open_.size())], open_.back());
        const auto [old, slot] = open_.back();
        open_.pop_back();
        open_.insert(open_.end(), {{size, 1}, {size, slot == 2 ? 0 : 2}});
        return attach(draft_.edges[old], slot);
      }
      case GraphClass::cluster:
      case GraphClass::cograph:  // one clique through each component's first edge, or up to three
        if (random_.below(4) > 0)
          return attach(draft_.edges[leader_], class_ == GraphClass::cluster ? leader_ % 3 : random_.below(3));
        leader_ = size;
        return start_component();
      case GraphClass::split:
      case GraphClass::threshold:  // one clique and lone edges; in a split graph these may hang from the clique
        if (class_ == GraphClass::split && draft_.edges.back().u == draft_.edges[0].u && random_.below(2) == 0)
          return attach(draft_.edges.back(), 1);
        return random_.below(2) == 0 ? attach(draft_.edges[0], 0) : start_component();
    }
  }

  // Adds four edges to the base, and returns the endpoints of the edge that would make an obstruction of them.
  std::pair<std::uint32_t, std::uint32_t> add_unfinished_obstruction() {
    const auto extend = [&](int edges) {
      for (; edges > 0; --edges) attach(draft_.edges.back(), 1);
    };
    if (class_ == GraphClass::split || class_ == GraphClass::threshold) {  // 2K2, with two edges at the hub
      for (int i = 0; i < 3; ++i) attach(draft_.edges[0], 0);
      start_component();
      return {draft_.edges.back().v, vertex()};
    }
    if (class_ == GraphClass::cluster || class_ == GraphClass::cograph) {  // P5
      start_component();
      extend(1);
      const std::uint32_t end = draft_.edges.back().v;
      start_component();
      extend(1);
      return {end, draft_.edges.back().v};
    }
    // C5
    const std::uint32_t start = class_ == GraphClass::bipartite ? vertex() : random_.below(draft_.vertices);
    attach({start, start, 0}, 0);
    extend(3);
    return {start, draft_.edges.back().v};
  }

  GraphClass class_;
  std::uint32_t k_;
  const Drafter& drafter_;
  Random random_;
  Draft draft_;
  std::uint32_t leader_ = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> open_;  // (edge, slot)
};

}  // namespace

Plan plan_planted(const Parameters& parameters) {
  const std::uint32_t k = parameters.count("k", 0);
  const std::uint32_t r = parameters.count("r", 1, 4);
  const std::uint64_t least = std::max<std::uint64_t>(4 * std::uint64_t{k} + 1, r);
  parameters.limit_edges({k, std::uint64_t{r} + 5});
  const std::uint64_t edges = parameters.count("edges", least, 1000);
  parameters.limit_edges({edges + std::uint64_t{k} * r});
  std::vector<std::string> names;
  for (const GraphClass graph_class : graph_classes()) names.emplace_back(name(graph_class));
  const GraphClass graph_class = parse_graph_class(parameters.word("class", names)).value_or(GraphClass::chordal);
  return [=](const Drafter& drafter) { return PlantedGraph(graph_class, k, drafter).build(edges, r); };
}

}  // namespace rainbow
