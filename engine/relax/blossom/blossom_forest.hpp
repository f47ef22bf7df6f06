// The state of Edmonds' algorithm: a matching, nested odd cycles (blossoms), and the dual values of both.
//
// A group is an outermost blossom, or a vertex in none. It is known by its anchor, a vertex of its largest child, so
// that shrinking and opening relabel only the smaller children. Only groups are matched: which edges are matched
// inside a blossom follows from the vertex at which its own edge leaves, and is worked out at the end.
//
// Duals are doubled, which keeps them whole. Those of a group move with a clock at the group's rate.
#pragma once

#include <vector>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

// An edge as it leaves a group. A group that is not matched has only `from`, its exposed vertex.
struct Link {
  std::uint32_t from = none;
  std::uint32_t to = none;
  std::uint32_t edge = none;

  [[nodiscard]] Link reversed() const { return {to, from, edge}; }
};

// How the duals of a group's vertices change with the clock.
enum class Rate : std::int8_t { outer = -1, still = 0, inner = 1 };

class BlossomForest {
 public:
  // A child of a blossom, and the edge from it to the next around the cycle.
  struct Child {
    std::uint32_t node;  // a vertex, or a blossom
    Link next;
  };
  using Cycle = std::vector<Child>;

  BlossomForest(std::uint32_t vertices, std::uint32_t edges);

  [[nodiscard]] std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(vertices_.size()); }
  [[nodiscard]] std::uint32_t group_of(std::uint32_t vertex) const { return vertices_[vertex].group; }
  [[nodiscard]] bool is_blossom(std::uint32_t group) const { return groups_[group].node != group; }
  [[nodiscard]] std::uint32_t node_of(std::uint32_t group) const { return groups_[group].node; }
  // The group that a child is, or was before it was shrunk.
  [[nodiscard]] std::uint32_t anchor(std::uint32_t node) const { return nodes_[node].anchor; }
  [[nodiscard]] bool on_a_cycle(std::uint32_t edge) const { return on_a_cycle_[edge]; }
  [[nodiscard]] Link& mate(std::uint32_t group) { return groups_[group].mate; }
  [[nodiscard]] Rate rate(std::uint32_t group) const { return vertices_[group].rate; }

  [[nodiscard]] Weight now() const { return now_; }
  void set_clock(Weight now) { now_ = now; }
  [[nodiscard]] Weight dual(std::uint32_t vertex) const {
    const Vertex& group = vertices_[group_of(vertex)];
    return vertices_[vertex].above_anchor + group.anchor_dual + static_cast<int>(group.rate) * now_;
  }
  [[nodiscard]] Weight blossom_dual(std::uint32_t group) const {
    return nodes_[node_of(group)].dual - 2 * (static_cast<int>(rate(group)) * now_);
  }
  void set_rate(std::uint32_t group, Rate rate);
  // For a group of one vertex.
  void raise_dual(std::uint32_t group, Weight amount) { vertices_[group].anchor_dual += amount; }

  template <class Visit>
  void for_each_vertex(std::uint32_t node, Visit visit) const {
    if (node < vertex_count()) return visit(node);
    for (std::uint32_t vertex = nodes_[node].first;; vertex = next_vertex_[vertex]) {
      visit(vertex);
      if (vertex == nodes_[node].last) return;
    }
  }

  // All that follows needs the groups concerned to be still.

  // Makes one group of an odd cycle of groups. It inherits the mate of the first.
  std::uint32_t shrink(Cycle cycle);
  // Makes groups of a blossom's children and matches them along its cycle, which is returned with the child first that
  // inherits the mate. The blossom's dual must be zero.
  Cycle open(std::uint32_t group);
  // Opens a blossom of any dual by passing that to its vertices, which may cost it its mate.
  void dissolve(std::uint32_t group);
  void unmatch(std::uint32_t group);

  [[nodiscard]] std::vector<std::uint32_t> matched_edges() const;
  // Calls visit(node, dual) for each blossom of a positive dual.
  template <class Visit>
  void for_each_priced_blossom(Visit visit) const {
    for (std::uint32_t node = vertex_count(); node < nodes_.size(); ++node) {
      if (nodes_[node].dual > 0) visit(node, nodes_[node].dual);
    }
  }
  // Twice a bound on every matching, provided that no edge has a negative slack.
  [[nodiscard]] __int128_t dual_total() const;

  // Answers, for a forest that no longer changes, what the duals charge an edge.
  class Charges {
   public:
    explicit Charges(const BlossomForest& forest);
    // The duals of both vertices, and of the blossoms that hold both.
    [[nodiscard]] Weight between(std::uint32_t u, std::uint32_t v) const;

   private:
    struct Place {
      std::uint32_t depth = 0;
      std::uint32_t jump = 0;  // an ancestor, such that any other is reached in logarithmically many steps
      Weight duals_above = 0;  // with its own
    };

    const BlossomForest& forest_;
    std::vector<Place> places_;  // by node
  };

 private:
  // What a scan of edges reads.
  struct Vertex {
    Weight above_anchor = 0;
    Weight anchor_dual = 0;  // of a group: at time zero
    std::uint32_t group = 0;
    Rate rate = Rate::still;  // of a group
  };
  struct Group {
    std::uint32_t node = 0;
    Link mate;
  };
  // Vertices come first, and then blossoms.
  struct Node {
    std::uint32_t parent = none;
    std::uint32_t anchor = 0;
    std::uint32_t first = 0;  // its vertices are a stretch of the list `next_vertex_`
    std::uint32_t last = 0;
    std::uint32_t size = 1;
    Weight dual = 0;  // at time zero
  };

  [[nodiscard]] Cycle& cycle_of(std::uint32_t node) { return cycles_[node - vertex_count()]; }
  [[nodiscard]] const Cycle& cycle_of(std::uint32_t node) const { return cycles_[node - vertex_count()]; }
  void move_vertices(std::uint32_t node, std::uint32_t group, Weight shift);

  std::vector<Vertex> vertices_;
  std::vector<Group> groups_;  // by anchor
  std::vector<Node> nodes_;
  std::vector<Cycle> cycles_;  // empty for an unused node
  std::vector<std::uint32_t> unused_nodes_;
  std::vector<std::uint32_t> next_vertex_;
  std::vector<bool> on_a_cycle_;
  Weight now_ = 0;
};

}  // namespace rainbow
