// The search of Edmonds' algorithm: alternating trees that grow from exposed vertices, along edges without slack.
//
// The duals of outer groups fall with the clock, and those of inner groups rise. The clock jumps from one event to the
// next: an edge loses its slack, an inner blossom its dual, or an outer vertex its dual. A tree ends when it meets
// another or an exposed vertex, or when a vertex without a dual can be left exposed in place of its root.
#pragma once

#include "relax/blossom/blossom_forest.hpp"
#include "relax/blossom/weighted_graph.hpp"

namespace rainbow {

class AlternatingTrees {
 public:
  // Keeps the references.
  AlternatingTrees(const WeightedGraph& graph, BlossomForest& forest, const Context& context);

  // Grows a tree from each of these exposed groups, whose duals must be positive and alike in parity, until all have
  // ended, about `effort` arcs are read, or a limit comes. In any case the duals stay feasible, and all groups still.
  void grow(std::span<const std::uint32_t> roots, std::uint64_t effort);

  [[nodiscard]] std::uint64_t arcs_read() const { return arcs_read_; }

 private:
  // An event is never withdrawn; it is checked when its time comes.
  struct Event {
    enum class Kind : std::uint8_t { tight_edge, spent_blossom, spent_vertex };

    Weight time;
    Link link;  // for a blossom or a vertex, only `from`
    Kind kind;
  };
  struct Tree {
    Weight deadline;           // when a vertex's dual ends it, if nothing does before
    std::uint32_t last_entry;  // of its list of groups
  };
  struct Entry {
    std::uint32_t group;  // may since have been shrunk, or have left the tree
    std::uint32_t previous;
  };
  struct Member {
    std::uint32_t tree = none;
    Link up;                 // from an inner group to its parent
    std::uint64_t seen = 0;  // by a search for a common ancestor
  };

  void schedule(const Event& event, std::uint32_t tree);
  [[nodiscard]] bool next_event(Event& event);
  void join(std::uint32_t group, std::uint32_t tree, Rate rate);
  void join_inner(std::uint32_t group, std::uint32_t tree, const Link& up);
  void scan_outer(std::uint32_t node, std::uint32_t tree);
  void scan_still(std::uint32_t node);

  void follow(const Link& link);
  [[nodiscard]] Link link_up(std::uint32_t group);
  [[nodiscard]] std::uint32_t common_ancestor(std::uint32_t a, std::uint32_t b);
  void shrink(const Link& link);
  void expand(std::uint32_t group);
  void rematch_to_root(Link link);
  void end_trees(std::initializer_list<std::uint32_t> trees);

  const WeightedGraph& graph_;
  BlossomForest& forest_;
  const Context& context_;
  std::vector<Member> members_;  // by group
  std::vector<Tree> trees_;
  std::vector<Entry> entries_;
  std::vector<Event> later_;  // a heap
  std::vector<Event> due_;    // a queue, so that trees grow breadth first while the clock stands
  std::size_t next_due_ = 0;
  std::vector<std::uint32_t> changed_;  // nodes to scan
  std::size_t live_trees_ = 0;
  std::uint64_t searches_ = 0;
  std::uint64_t events_ = 0;
  std::uint64_t arcs_read_ = 0;
};

}  // namespace rainbow
