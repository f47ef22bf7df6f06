// Whether the conflict graph is chordal, by removing simplicial nodes until none is left (Fulkerson and Gross).
//
// The graph is never built. A node (an edge of the instance) lies in three cliques: its two endpoints and its color.
// It is simplicial when each two of them are "joined", meaning that their union is a clique too. Removals never undo
// that. A pair that is not joined watches two nodes that show it, and is tested again only when one of them goes.
// They are picked at random, so that they tend to last; the answer does not depend on the choice.
//
// A row of a table has too many pairs of cliques for that, so there each node watches two of its neighbors.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <random>
#include <tuple>
#include <utility>
#include <vector>

#include "verify/class_checks.hpp"

namespace rainbow::verify {
namespace {

class SimplicialPeeling {
 public:
  explicit SimplicialPeeling(const CliqueGraph& graph) : graph_(graph), members_(graph.clique_count()) {
    for (Id node = 0; node < graph.size(); ++node) cliques_.push_back(graph.triple(node));
    sort_within_budget(cliques_);
    nodes_.resize(cliques_.size());
    hints_.resize(members_.size());
    for (Id node = 0; node < nodes_.size(); ++node) {
      tick();
      for (Id side = 0; side < 3; ++side) {
        nodes_[node].position[side] = static_cast<Id>(members_[cliques_[node][side]].size());
        members_[cliques_[node][side]].push_back(node);
        sharers_.push_back({cliques_[node][side == 2 ? 1 : 0], cliques_[node][side == 0 ? 1 : 2], node});
      }
    }
    sort_within_budget(sharers_);
    for (Id i = 0; i < sharers_.size(); ++i) {
      tick();
      const auto [a, b, node] = sharers_[i];
      if (pairs_.empty() || pairs_.back().a != a || pairs_.back().b != b) pairs_.push_back({a, b, i, i});
      ++pairs_.back().end;
      ++pairs_.back().shared;
      nodes_[node].pairs[nodes_[node].unjoined++] = static_cast<Id>(pairs_.size() - 1);
    }
  }

  // Returns the nodes that cannot be removed.
  Nodes run() {
    for (Id pair = 0; pair < pairs_.size(); ++pair) due_.push_back(pair);
    for (std::vector<Id> round; !due_.empty(); round.clear()) {
      round.swap(due_);
      for (const Id pair : round) test(pair);
    }
    std::vector<Triple> stuck;
    for (Id node = 0; node < nodes_.size(); ++node)
      if (nodes_[node].unjoined > 0) stuck.push_back(cliques_[node]);
    Nodes rest = graph_.all();
    std::erase_if(rest, [&](Id node) {
      tick();
      return !std::binary_search(stuck.begin(), stuck.end(), graph_.triple(node));
    });
    return rest;
  }

 private:
  static constexpr Id none = ~Id{0};
  static constexpr std::size_t short_scan = 32;

  struct Node {
    Triple position = {};  // among the members of each of its cliques
    Triple pairs = {};
    Id unjoined = 0;           // of its pairs; the node is removed at 0
    std::vector<Id> watchers;  // pairs, some of which have moved on
  };

  // Two cliques that share a node.
  struct Pair {
    Id a, b;
    Id begin, end;  // in sharers_
    Id shared = 0;  // nodes left in both
    std::array<Id, 2> watched = {none, none};
  };

  static Triple sorted(Triple triple) {
    std::sort(triple.begin(), triple.end());
    return triple;
  }

  void tick() const { graph_.tick(); }

  void sort_within_budget(std::vector<Triple>& triples) {
    std::stable_sort(triples.begin(), triples.end(), [this](const Triple& x, const Triple& y) {
      tick();
      return std::tie(x[0], x[1], x[2]) < std::tie(y[0], y[1], y[2]);
    });
  }

  [[nodiscard]] bool lies_in(Id node, Id clique) const {
    return cliques_[node][0] == clique || cliques_[node][1] == clique || cliques_[node][2] == clique;
  }

  [[nodiscard]] bool adjacent(Id x, Id y) const {
    return lies_in(x, cliques_[y][0]) || lies_in(x, cliques_[y][1]) || lies_in(x, cliques_[y][2]);
  }

  // The neighbors that `node` has in a clique that it is not in, by inclusion and exclusion.
  [[nodiscard]] std::size_t neighbors_in(Id node, Id clique) const {
    std::size_t count = 0;
    for (Id side = 0; side < 3; ++side) {
      const std::pair<Id, Id> key = std::minmax(clique, cliques_[node][side]);
      const auto pair =
          std::partition_point(pairs_.begin(), pairs_.end(), [&](const Pair& p) { return std::pair(p.a, p.b) < key; });
      if (pair != pairs_.end() && std::pair(pair->a, pair->b) == key) count += pair->shared;
      const Triple all_three = sorted({clique, cliques_[node][side], cliques_[node][(side + 1) % 3]});
      const auto twice = std::lower_bound(cliques_.begin(), cliques_.end(), all_three);
      if (twice != cliques_.end() && *twice == all_three && nodes_[twice - cliques_.begin()].unjoined > 0) --count;
    }
    return count;
  }

  // A member of `clique` that is not adjacent to `node`, or none. Such members are usually plentiful; where they are
  // not, counting or the last one found spares most long scans.
  Id stranger_in(Id node, Id clique) {
    const std::vector<Id>& members = members_[clique];
    const std::size_t start = random_();
    for (std::size_t i = 0; i < members.size(); ++i) {
      tick();
      if (i == short_scan) {
        if (neighbors_in(node, clique) == members.size()) return none;
        const Id hint = hints_[clique];
        if (nodes_[hint].unjoined > 0 && lies_in(hint, clique) && !adjacent(node, hint)) return hint;
      }
      const Id other = members[(start + i) % members.size()];
      if (adjacent(node, other)) continue;
      if (i >= short_scan) hints_[clique] = other;
      return other;
    }
    return none;
  }

  void test(Id id) {
    tick();
    Pair& pair = pairs_[id];
    const auto [small, large] =
        members_[pair.a].size() <= members_[pair.b].size() ? std::pair(pair.a, pair.b) : std::pair(pair.b, pair.a);
    const std::vector<Id>& members = members_[small];
    const std::size_t start = random_();
    for (std::size_t i = 0; i < members.size(); ++i) {
      tick();
      const Id node = members[(start + i) % members.size()];
      const Id stranger = lies_in(node, large) ? none : stranger_in(node, large);
      if (stranger == none) continue;
      pair.watched = {node, stranger};
      for (const Id watched : pair.watched) nodes_[watched].watchers.push_back(id);
      return;
    }
    for (Id i = pair.begin; i < pair.end; ++i)
      if (--nodes_[sharers_[i][2]].unjoined == 0) remove(sharers_[i][2]);
  }

  void remove(Id node) {
    for (Id side = 0; side < 3; ++side) {
      const Id clique = cliques_[node][side];
      const Id last = members_[clique].back();
      const Id position = nodes_[node].position[side];
      members_[clique][position] = last;
      members_[clique].pop_back();
      for (Id last_side = 0; last_side < 3; ++last_side)
        if (cliques_[last][last_side] == clique) nodes_[last].position[last_side] = position;
      --pairs_[nodes_[node].pairs[side]].shared;
    }
    for (const Id id : nodes_[node].watchers) {
      if (pairs_[id].watched[0] != node && pairs_[id].watched[1] != node) continue;
      pairs_[id].watched = {none, none};
      due_.push_back(id);
    }
    nodes_[node].watchers = std::vector<Id>();
  }

  const CliqueGraph& graph_;
  std::minstd_rand random_;
  std::vector<Triple> cliques_;  // of each node, ascending
  std::vector<Node> nodes_;
  std::vector<std::vector<Id>> members_;  // left in each clique
  std::vector<Id> hints_;                 // for each clique, what its last long scan found
  std::vector<Triple> sharers_;           // two cliques and a node in both, ascending
  std::vector<Pair> pairs_;               // ascending
  std::vector<Id> due_;                   // pairs to test
};

// Two neighbors that are left and do not meet, if there are any.
std::optional<std::array<Id, 2>> strangers_around(const CliqueGraph& graph, Id node, const std::vector<bool>& removed) {
  const Id largest = std::ranges::max(graph.cliques(node), {}, [&](Id clique) { return graph.members(clique).size(); });
  if (std::ranges::all_of(graph.cliques(node),
                          [&](Id clique) { return clique == largest || graph.members(clique).size() == 1; }))
    return std::nullopt;
  Nodes around = graph.neighbors(node);
  std::erase_if(around, [&](Id other) { return removed[other]; });
  for (const Id one : around) {
    if (graph.lies_in(one, largest)) continue;
    for (const Id other : around) {
      graph.tick();
      if (!graph.meet(one, other)) return std::array{one, other};
    }
  }
  return std::nullopt;
}

Nodes peel_node_by_node(const CliqueGraph& graph) {
  std::vector<bool> removed(graph.size());
  std::vector<bool> is_due(graph.size(), true);
  std::vector<Nodes> watchers(graph.size());
  for (Nodes due = graph.all(); !due.empty();) {
    graph.tick();
    const Id node = due.back();
    due.pop_back();
    is_due[node] = false;
    if (const auto strangers = strangers_around(graph, node, removed)) {
      for (const Id watched : *strangers) watchers[watched].push_back(node);
      continue;
    }
    removed[node] = true;
    for (const Id watcher : std::exchange(watchers[node], {})) {
      if (removed[watcher] || is_due[watcher]) continue;
      is_due[watcher] = true;
      due.push_back(watcher);
    }
  }
  Nodes rest = graph.all();
  std::erase_if(rest, [&](Id node) { return removed[node]; });
  return rest;
}

}  // namespace

Nodes without_simplicial(const CliqueGraph& graph) {
  return graph.has_triples() ? SimplicialPeeling(graph).run() : peel_node_by_node(graph);
}

Reason why_not_chordal(const CliqueGraph& graph) {
  const std::size_t stuck = without_simplicial(graph).size();
  if (stuck == 0) return std::nullopt;
  return fmt::format("{} edges remain when no more is simplicial, so they contain a hole", stuck);
}

}  // namespace rainbow::verify
