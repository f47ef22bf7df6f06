#include "relax/blossom/blossom_forest.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace rainbow {

BlossomForest::BlossomForest(std::uint32_t vertices, std::uint32_t edges)
    : vertices_(vertices), groups_(vertices), nodes_(vertices), next_vertex_(vertices), on_a_cycle_(edges) {
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
    vertices_[vertex].group = vertex;
    groups_[vertex] = {vertex, {vertex}};
    nodes_[vertex] = {none, vertex, vertex, vertex};
  }
}

void BlossomForest::set_rate(std::uint32_t group, Rate rate) {
  const Weight change = (static_cast<int>(std::exchange(vertices_[group].rate, rate)) - static_cast<int>(rate)) * now_;
  vertices_[group].anchor_dual += change;
  if (is_blossom(group)) nodes_[node_of(group)].dual -= 2 * change;
}

void BlossomForest::move_vertices(std::uint32_t node, std::uint32_t group, Weight shift) {
  for_each_vertex(node, [&](std::uint32_t vertex) {
    vertices_[vertex].group = group;
    vertices_[vertex].above_anchor += shift;
  });
}

std::uint32_t BlossomForest::shrink(Cycle cycle) {
  assert(cycle.size() % 2 == 1);
  if (unused_nodes_.empty()) {
    unused_nodes_.push_back(static_cast<std::uint32_t>(nodes_.size()));
    nodes_.emplace_back();
    cycles_.emplace_back();
  }
  const std::uint32_t node = unused_nodes_.back();
  unused_nodes_.pop_back();
  const auto size_of = [&](const Child& child) { return nodes_[child.node].size; };
  const std::uint32_t group = anchor(std::ranges::max_element(cycle, {}, size_of)->node);
  Node blossom{none, group, nodes_[cycle[0].node].first, none, 0, 0};
  for (const Child& child : cycle) {
    Node& inside = nodes_[child.node];
    assert(rate(inside.anchor) == Rate::still);
    if (inside.anchor != group)
      move_vertices(child.node, group, vertices_[inside.anchor].anchor_dual - vertices_[group].anchor_dual);
    if (blossom.last != none) next_vertex_[blossom.last] = inside.first;
    blossom.last = inside.last;
    blossom.size += inside.size;
    inside.parent = node;
    on_a_cycle_[child.next.edge] = true;
  }
  nodes_[node] = blossom;
  groups_[group] = {node, mate(anchor(cycle[0].node))};
  cycle_of(node) = std::move(cycle);
  return group;
}

BlossomForest::Cycle BlossomForest::open(std::uint32_t group) {
  assert(rate(group) == Rate::still && blossom_dual(group) == 0);
  const Link outside = mate(group);
  unused_nodes_.push_back(node_of(group));
  Cycle cycle = std::exchange(cycle_of(node_of(group)), {});
  for (const Child& child : cycle) {
    const std::uint32_t own = anchor(child.node);
    if (own != group) {
      vertices_[own].anchor_dual = vertices_[group].anchor_dual + vertices_[own].above_anchor;
      move_vertices(child.node, own, -vertices_[own].above_anchor);
    }
    groups_[own].node = child.node;
    nodes_[child.node].parent = none;
    on_a_cycle_[child.next.edge] = false;
  }
  const std::uint32_t base = group_of(outside.from);
  std::rotate(cycle.begin(), std::ranges::find(cycle, node_of(base), &Child::node), cycle.end());
  mate(base) = outside;
  for (std::size_t at = 1; at < cycle.size(); at += 2) {
    mate(anchor(cycle[at].node)) = cycle[at].next;
    mate(anchor(cycle[at + 1].node)) = cycle[at].next.reversed();
  }
  return cycle;
}

void BlossomForest::dissolve(std::uint32_t group) {
  // Edges inside keep their slack, and those that leave gain some.
  const Weight dual = std::exchange(nodes_[node_of(group)].dual, 0);
  assert(dual % 2 == 0);
  if (dual > 0) unmatch(group);
  vertices_[group].anchor_dual += dual / 2;
  open(group);
}

void BlossomForest::unmatch(std::uint32_t group) {
  const Link link = mate(group);
  mate(group) = {link.from};
  if (link.to != none) mate(group_of(link.to)) = {link.to};
}

std::vector<std::uint32_t> BlossomForest::matched_edges() const {
  std::vector<std::uint32_t> edges;
  // Blossoms, each with its one vertex that is not matched inside it.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pending;
  for (std::uint32_t group = 0; group < vertex_count(); ++group) {
    if (group_of(group) != group) continue;
    const Link& link = groups_[group].mate;
    if (link.to != none && link.from < link.to) edges.push_back(link.edge);
    if (is_blossom(group)) pending.emplace_back(node_of(group), link.from);
  }
  while (!pending.empty()) {
    const auto [top, base] = pending.back();
    pending.pop_back();
    for (std::uint32_t node = base; node != top; node = nodes_[node].parent) {
      const Cycle& cycle = cycle_of(nodes_[node].parent);
      const auto start = static_cast<std::size_t>(std::ranges::find(cycle, node, &Child::node) - cycle.begin());
      for (std::size_t at = 1; at < cycle.size(); at += 2) {
        const Child& child = cycle[(start + at) % cycle.size()];
        edges.push_back(child.next.edge);
        pending.emplace_back(child.node, child.next.from);
        pending.emplace_back(cycle[(start + at + 1) % cycle.size()].node, child.next.to);
      }
    }
  }
  return edges;
}

__int128_t BlossomForest::dual_total() const {
  __int128_t total = 0;
  for (std::uint32_t vertex = 0; vertex < vertex_count(); ++vertex) {
    assert(dual(vertex) >= 0);
    total += dual(vertex);
  }
  for (std::uint32_t node = vertex_count(); node < nodes_.size(); ++node) {
    assert(nodes_[node].dual >= 0);
    total += __int128_t{nodes_[node].dual} * (nodes_[node].size / 2);
  }
  return total;
}

BlossomForest::Charges::Charges(const BlossomForest& forest) : forest_(forest), places_(forest.nodes_.size()) {
  std::vector<std::uint32_t> pending;
  for (std::uint32_t group = 0; group < forest.vertex_count(); ++group) {
    if (forest.group_of(group) != group || !forest.is_blossom(group)) continue;
    pending.push_back(forest.node_of(group));
    places_[pending.back()] = {0, pending.back(), forest.blossom_dual(group)};
  }
  while (!pending.empty()) {
    const std::uint32_t node = pending.back();
    pending.pop_back();
    const Place place = places_[node];
    const Place& far = places_[place.jump];
    // Two jumps of equal length merge into one, as the digits of a skew binary number do.
    const std::uint32_t jump = place.depth - far.depth == far.depth - places_[far.jump].depth ? far.jump : node;
    for (const Child& child : forest.cycle_of(node)) {
      places_[child.node] = {place.depth + 1, jump, place.duals_above + forest.nodes_[child.node].dual};
      if (child.node >= forest.vertex_count()) pending.push_back(child.node);
    }
  }
}

Weight BlossomForest::Charges::between(std::uint32_t u, std::uint32_t v) const {
  const Weight own = forest_.dual(u) + forest_.dual(v);
  if (forest_.group_of(u) != forest_.group_of(v)) return own;
  if (places_[u].depth < places_[v].depth) std::swap(u, v);
  while (places_[u].depth > places_[v].depth)
    u = places_[places_[u].jump].depth >= places_[v].depth ? places_[u].jump : forest_.nodes_[u].parent;
  while (u != v) {
    const bool far = places_[u].jump != places_[v].jump;
    u = far ? places_[u].jump : forest_.nodes_[u].parent;
    v = far ? places_[v].jump : forest_.nodes_[v].parent;
  }
  return own + places_[u].duals_above;
}

}  // namespace rainbow
