// Exhaustive searches for an odd hole and an odd antihole through one node, by growing induced paths from it.
#include <algorithm>

#include "verify/class_checks.hpp"

namespace rainbow::verify {
namespace {

// The path starts at a neighbor of the root. A node is open while it meets no node of the path before the last.
class HoleWalk {
 public:
  HoleWalk(const CliqueGraph& graph, Id root)
      : graph_(graph), root_(root), closed_(graph.clique_count()), seen_(graph.clique_count()), spent_(graph.size()) {}

  std::size_t run() {
    spent_[root_] = true;
    for (const Id first : graph_.neighbors(root_)) {
      spent_[first] = true;  // Every hole is found from the earlier of its two ends.
      if (extend(first)) return path_.size() + 2;
      while (!path_.empty()) {
        Nodes& choices = path_.back().choices;
        if (choices.empty()) {
          for (const Id clique : graph_.cliques(path_.back().node)) --closed_[clique];
          path_.pop_back();
          continue;
        }
        const Id next = choices.back();
        choices.pop_back();
        if (extend(next)) return path_.size() + 2;
      }
    }
    return 0;
  }

 private:
  struct Step {
    Id node;
    Nodes choices;  // for the next step
  };

  [[nodiscard]] bool open(Id node) const {
    return !spent_[node] && std::ranges::all_of(graph_.cliques(node), [&](Id clique) { return closed_[clique] == 0; });
  }

  // Adds a node to the path, and says whether one more closes an odd hole.
  bool extend(Id node) {
    Step& step = path_.emplace_back(Step{node, {}});
    for (const Id next : graph_.neighbors(node)) {
      if (!open(next)) continue;
      if (!graph_.meet(next, root_)) {
        step.choices.push_back(next);
      } else if (path_.size() >= 3 && path_.size() % 2 == 1) {
        return true;
      }
    }
    for (const Id clique : graph_.cliques(node)) ++closed_[clique];
    if (step.choices.size() > 1 && !can_return(step.choices)) step.choices.clear();
    return false;
  }

  // Whether open nodes lead from one of these back to the root.
  bool can_return(Nodes reached) {
    ++round_;
    while (!reached.empty()) {
      const Id node = reached.back();
      reached.pop_back();
      for (const Id clique : graph_.cliques(node)) {
        if (closed_[clique] > 0 || seen_[clique] == round_) continue;
        seen_[clique] = round_;
        for (const Id other : graph_.members(clique)) {
          graph_.tick();
          if (!open(other)) continue;
          if (graph_.meet(other, root_)) return true;
          reached.push_back(other);
        }
      }
    }
    return false;
  }

  const CliqueGraph& graph_;
  Id root_;
  std::vector<Step> path_;
  std::vector<Id> closed_;           // for each clique, its nodes on the path
  std::vector<std::uint64_t> seen_;  // for each clique, the last round that reached it
  std::uint64_t round_ = 0;
  std::vector<bool> spent_;
};

Nodes those_that_meet(const CliqueGraph& graph, const Nodes& nodes, Id node) {
  Nodes kept;
  for (const Id other : nodes) {
    graph.tick();
    if (other != node && graph.meet(other, node)) kept.push_back(other);
  }
  return kept;
}

// Extends an induced path of the complement, of `length` nodes from the root to `last`. Both lists meet all nodes
// between those two; `inner` meets the root as well, and `closers` does not. Triples allow no such path of more than 21
// nodes (the skew Bollobás theorem), which bounds the recursion.
std::size_t close_antihole(const CliqueGraph& graph, Id last, std::size_t length, const Nodes& inner,
                           const Nodes& closers) {
  if (length >= 6 && length % 2 == 0)
    for (const Id closer : closers)
      if (!graph.meet(closer, last)) return length + 1;
  const Nodes next_inner = those_that_meet(graph, inner, last);
  if (length + 1 + next_inner.size() < 6) return 0;
  const Nodes next_closers = those_that_meet(graph, closers, last);
  if (next_closers.empty()) return 0;
  for (const Id next : inner) {
    if (graph.meet(next, last)) continue;
    if (const std::size_t found = close_antihole(graph, next, length + 1, next_inner, next_closers)) return found;
  }
  return 0;
}

}  // namespace

std::size_t odd_hole_through(const CliqueGraph& graph, Id node) { return HoleWalk(graph, node).run(); }

std::size_t odd_antihole_through(const CliqueGraph& graph, Id node) {
  const Nodes neighbors = graph.neighbors(node);
  Nodes strangers = graph.all();
  std::erase_if(strangers, [&](Id other) { return graph.meet(other, node); });
  while (!strangers.empty()) {
    const Id second = strangers.back();
    strangers.pop_back();
    if (const std::size_t found = close_antihole(graph, second, 2, neighbors, strangers)) return found;
  }
  return 0;
}

}  // namespace rainbow::verify
