#include "relax/blossom/alternating_trees.hpp"

#include <algorithm>
#include <cassert>
#include <limits>
#include <utility>

namespace rainbow {
namespace {

constexpr std::uint64_t events_between_polls = 512;

constexpr auto is_later = [](const auto& a, const auto& b) { return a.time > b.time; };

}  // namespace

AlternatingTrees::AlternatingTrees(const WeightedGraph& graph, BlossomForest& forest, const Context& context)
    : graph_(graph), forest_(forest), context_(context), members_(graph.vertex_count()) {}

void AlternatingTrees::schedule(const Event& event, std::uint32_t tree) {
  assert(event.time >= forest_.now());
  if (event.time >= trees_[tree].deadline) return;
  if (event.time == forest_.now()) return due_.push_back(event);
  later_.push_back(event);
  std::ranges::push_heap(later_, is_later);
}

bool AlternatingTrees::next_event(Event& event) {
  if (next_due_ < due_.size()) {
    event = due_[next_due_++];
    return true;
  }
  due_.clear();
  next_due_ = 0;
  if (later_.empty()) return false;
  std::ranges::pop_heap(later_, is_later);
  event = later_.back();
  later_.pop_back();
  forest_.set_clock(event.time);
  return true;
}

void AlternatingTrees::join(std::uint32_t group, std::uint32_t tree, Rate rate) {
  forest_.set_rate(group, rate);
  members_[group].tree = tree;
  entries_.push_back({group, std::exchange(trees_[tree].last_entry, static_cast<std::uint32_t>(entries_.size()))});
}

void AlternatingTrees::join_inner(std::uint32_t group, std::uint32_t tree, const Link& up) {
  join(group, tree, Rate::inner);
  members_[group].up = up;
  if (forest_.is_blossom(group))
    schedule({forest_.now() + forest_.blossom_dual(group) / 2, {group}, Event::Kind::spent_blossom}, tree);
}

// Schedules the events of vertices that have become outer.
void AlternatingTrees::scan_outer(std::uint32_t node, std::uint32_t tree) {
  forest_.for_each_vertex(node, [&](std::uint32_t vertex) {
    const Weight now = forest_.now();
    const Weight dual = forest_.dual(vertex);
    const std::uint32_t group = forest_.group_of(vertex);
    schedule({now + dual, {vertex}, Event::Kind::spent_vertex}, tree);
    trees_[tree].deadline = std::min(trees_[tree].deadline, now + dual);
    arcs_read_ += graph_.arcs(vertex).size();
    for (const WeightedGraph::Arc& arc : graph_.arcs(vertex)) {
      const std::uint32_t other = forest_.group_of(arc.to);
      const Rate rate = forest_.rate(other);
      if (other == group || rate == Rate::inner) continue;
      const Weight slack = dual + forest_.dual(arc.to) - arc.doubled_weight;
      assert(rate == Rate::still || slack % 2 == 0);
      schedule({now + (rate == Rate::outer ? slack / 2 : slack), {vertex, arc.to, arc.edge}, Event::Kind::tight_edge},
               tree);
    }
  });
}

// Schedules the edges from outer vertices to these, which have become still.
void AlternatingTrees::scan_still(std::uint32_t node) {
  forest_.for_each_vertex(node, [&](std::uint32_t vertex) {
    const Weight dual = forest_.dual(vertex);
    arcs_read_ += graph_.arcs(vertex).size();
    for (const WeightedGraph::Arc& arc : graph_.arcs(vertex)) {
      const std::uint32_t other = forest_.group_of(arc.to);
      if (forest_.rate(other) != Rate::outer) continue;
      const Weight slack = dual + forest_.dual(arc.to) - arc.doubled_weight;
      schedule({forest_.now() + slack, {arc.to, vertex, arc.edge}, Event::Kind::tight_edge}, members_[other].tree);
    }
  });
}

// Acts on an edge from an outer vertex, if it has indeed no slack.
void AlternatingTrees::follow(const Link& link) {
  const std::uint32_t group = forest_.group_of(link.from);
  const std::uint32_t other = forest_.group_of(link.to);
  if (group == other || forest_.rate(group) != Rate::outer || forest_.rate(other) == Rate::inner ||
      forest_.dual(link.from) + forest_.dual(link.to) != 2 * graph_.edges()[link.edge].weight)
    return;
  const std::uint32_t tree = members_[group].tree;
  if (forest_.rate(other) == Rate::still && forest_.mate(other).to != none) {
    const std::uint32_t mate = forest_.group_of(forest_.mate(other).to);
    join_inner(other, tree, link.reversed());
    join(mate, tree, Rate::outer);
    scan_outer(forest_.node_of(mate), tree);
  } else if (members_[other].tree == tree) {
    shrink(link);
  } else {
    rematch_to_root(link);
    rematch_to_root(link.reversed());
    end_trees({tree, members_[other].tree});
  }
}

Link AlternatingTrees::link_up(std::uint32_t group) {
  return forest_.rate(group) == Rate::inner ? members_[group].up : forest_.mate(group);
}

// Climbs from both groups by turns, so that the cost is that of the cycle and not of the way to the root.
std::uint32_t AlternatingTrees::common_ancestor(std::uint32_t a, std::uint32_t b) {
  for (++searches_;; std::swap(a, b)) {
    if (a == none) continue;
    if (std::exchange(members_[a].seen, searches_) == searches_) return a;
    const std::uint32_t above = link_up(a).to;
    a = above == none ? none : forest_.group_of(above);
  }
}

void AlternatingTrees::shrink(const Link& link) {
  const std::uint32_t top = common_ancestor(forest_.group_of(link.from), forest_.group_of(link.to));
  const std::uint32_t tree = members_[top].tree;
  // The cycle runs down from the top to the link, and back up on its other side.
  BlossomForest::Cycle cycle;
  Link down = link;
  for (std::uint32_t group = forest_.group_of(link.from);; group = forest_.group_of(down.from)) {
    cycle.push_back({forest_.node_of(group), down});
    if (group == top) break;
    down = link_up(group).reversed();
  }
  std::ranges::reverse(cycle);
  for (std::uint32_t group = forest_.group_of(link.to); group != top; group = forest_.group_of(cycle.back().next.to))
    cycle.push_back({forest_.node_of(group), link_up(group)});

  changed_.clear();
  for (const BlossomForest::Child& child : cycle) {
    const std::uint32_t group = forest_.anchor(child.node);
    if (forest_.rate(group) == Rate::inner) changed_.push_back(child.node);
    forest_.set_rate(group, Rate::still);
    members_[group].tree = none;
  }
  join(forest_.shrink(std::move(cycle)), tree, Rate::outer);
  for (const std::uint32_t node : changed_) scan_outer(node, tree);
}

// Opens an inner blossom. The even way around its cycle stays in the tree.
void AlternatingTrees::expand(std::uint32_t group) {
  const std::uint32_t tree = std::exchange(members_[group].tree, none);
  const Link up = members_[group].up;
  forest_.set_rate(group, Rate::still);
  const BlossomForest::Cycle cycle = forest_.open(group);
  const auto group_at = [&](std::size_t at) { return forest_.anchor(cycle[at % cycle.size()].node); };
  std::size_t at = 0;
  while (group_at(at) != forest_.group_of(up.from)) ++at;
  join_inner(group_at(at), tree, up);
  for (const bool forward = at % 2 == 1; at % cycle.size() != 0;) {
    const std::size_t outer = forward ? at + 1 : at - 1;
    at = forward ? at + 2 : at - 2;
    join(group_at(outer), tree, Rate::outer);
    join_inner(group_at(at), tree, forward ? cycle[outer].next.reversed() : cycle[at].next);
  }
  for (const BlossomForest::Child& child : cycle) {
    const Rate rate = forest_.rate(forest_.anchor(child.node));
    if (rate == Rate::outer) scan_outer(child.node, tree);
    if (rate == Rate::still) scan_still(child.node);
  }
}

// Gives the link's group this mate, and swaps the matched and unmatched edges between it and its root.
void AlternatingTrees::rematch_to_root(Link link) {
  for (;;) {
    const Link old = std::exchange(forest_.mate(forest_.group_of(link.from)), link);
    if (old.to == none) return;
    const std::uint32_t inner = forest_.group_of(old.to);
    forest_.mate(inner) = members_[inner].up;
    link = members_[inner].up.reversed();
  }
}

void AlternatingTrees::end_trees(std::initializer_list<std::uint32_t> trees) {
  changed_.clear();
  for (const std::uint32_t tree : trees) {
    if (tree == none) continue;
    --live_trees_;
    for (std::uint32_t entry = trees_[tree].last_entry; entry != none; entry = entries_[entry].previous) {
      const std::uint32_t group = entries_[entry].group;
      if (members_[group].tree != tree) continue;
      members_[group].tree = none;
      forest_.set_rate(group, Rate::still);
      changed_.push_back(forest_.node_of(group));
    }
  }
  if (live_trees_ == 0) return;
  for (const std::uint32_t node : changed_) scan_still(node);
}

void AlternatingTrees::grow(std::span<const std::uint32_t> roots, std::uint64_t effort) {
  const std::uint64_t arcs_before = arcs_read_;
  trees_.assign(roots.size(), {std::numeric_limits<Weight>::max(), none});
  live_trees_ = roots.size();
  for (std::uint32_t tree = 0; tree < roots.size(); ++tree) join(roots[tree], tree, Rate::outer);
  for (std::uint32_t tree = 0; tree < roots.size(); ++tree) scan_outer(forest_.node_of(roots[tree]), tree);

  for (Event event{}; live_trees_ > 0 && arcs_read_ - arcs_before <= effort && next_event(event);) {
    if (++events_ % events_between_polls == 0 && context_.exhausted()) break;
    const std::uint32_t group = forest_.group_of(event.link.from);
    if (event.kind == Event::Kind::tight_edge) {
      follow(event.link);
    } else if (event.kind == Event::Kind::spent_blossom) {
      if (forest_.rate(group) == Rate::inner && forest_.is_blossom(group) && forest_.blossom_dual(group) == 0)
        expand(group);
    } else if (forest_.rate(group) == Rate::outer && forest_.dual(event.link.from) == 0) {
      rematch_to_root(event.link);
      end_trees({members_[group].tree});
    }
  }

  for (const Entry& entry : entries_) {
    if (std::exchange(members_[entry.group].tree, none) != none) forest_.set_rate(entry.group, Rate::still);
  }
  forest_.set_clock(0);
  entries_.clear();
  later_.clear();
  due_.clear();
  next_due_ = 0;
}

}  // namespace rainbow
