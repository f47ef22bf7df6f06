// The verifier's own form of the conflict graph, which is linear in the edges however dense the graph is.
//
// An edge of a graph is a node in three different cliques (its endpoints and its color), and a row of a table is one in
// any number. Two nodes are adjacent when they share one.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/context.hpp"

namespace rainbow::verify {

using Id = std::uint32_t;
using Triple = std::array<Id, 3>;
using Nodes = std::vector<Id>;

class CliqueGraph {
 public:
  // `cliques` lists those of one node after another, at least one for each, and `first` says where each node's begin
  // and the last end. They are numbered afresh from 0, and sorted. With `triples`, every node has three, and no two
  // nodes the same three.
  CliqueGraph(std::vector<Id> cliques, std::vector<std::size_t> first, bool triples, const Context& context);

  [[nodiscard]] bool has_triples() const { return triples_; }
  [[nodiscard]] Id size() const { return static_cast<Id>(first_.size() - 1); }
  [[nodiscard]] Id clique_count() const { return static_cast<Id>(start_.size() - 1); }
  [[nodiscard]] std::span<const Id> cliques(Id node) const {
    return {cliques_.data() + first_[node], cliques_.data() + first_[node + 1]};
  }
  // Only with has_triples().
  [[nodiscard]] Triple triple(Id node) const {
    const Id* own = cliques_.data() + std::size_t{3} * node;
    return {own[0], own[1], own[2]};
  }
  [[nodiscard]] std::span<const Id> members(Id clique) const {
    return {members_.data() + start_[clique], members_.data() + start_[clique + 1]};
  }
  [[nodiscard]] bool lies_in(Id node, Id clique) const {
    if (!triples_) return std::ranges::binary_search(cliques(node), clique);
    const Triple own = triple(node);
    return own[0] == clique || own[1] == clique || own[2] == clique;
  }
  // Also true of a node and itself.
  [[nodiscard]] bool meet(Id x, Id y) const {
    if (!triples_) return std::ranges::any_of(cliques(y), [&](Id clique) { return lies_in(x, clique); });
    const Triple own = triple(y);
    return lies_in(x, own[0]) || lies_in(x, own[1]) || lies_in(x, own[2]);
  }

  [[nodiscard]] Nodes all() const;
  [[nodiscard]] Nodes neighbors(Id node) const;
  [[nodiscard]] CliqueGraph induced(const Nodes& nodes) const;
  [[nodiscard]] std::vector<Nodes> components() const;
  // For each node, how many of `set` it meets.
  [[nodiscard]] std::vector<Id> meetings_with(const Nodes& set) const;
  [[nodiscard]] std::vector<Id> degrees() const;
  // Keeps at most `copies` of any nodes that differ only in cliques of one member. Such nodes are adjacent twins.
  [[nodiscard]] Nodes without_twins(Id copies) const;

  // Counts a step of work, and polls the limits now and then.
  void tick() const { context_->check_at(steps_++); }

 private:
  const Context* context_;
  mutable std::uint64_t steps_ = 0;
  bool triples_;
  std::vector<Id> cliques_;
  std::vector<std::size_t> first_;  // of each node in cliques_
  std::vector<std::size_t> start_;  // of each clique in members_
  Nodes members_;
};

}  // namespace rainbow::verify
