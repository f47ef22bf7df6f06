// The verifier's own form of the conflict graph, which is linear in the edges however dense the graph is.
//
// A node lies in three different cliques (its endpoints and its color). Two nodes are adjacent when they share one.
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
  // Numbers the cliques afresh from 0, and sorts each triple. No two triples may be the same set.
  CliqueGraph(std::vector<Triple> triples, const Context& context);

  [[nodiscard]] Id size() const { return static_cast<Id>(triples_.size()); }
  [[nodiscard]] Id clique_count() const { return static_cast<Id>(start_.size() - 1); }
  [[nodiscard]] const Triple& cliques(Id node) const { return triples_[node]; }
  [[nodiscard]] std::span<const Id> members(Id clique) const {
    return {members_.data() + start_[clique], members_.data() + start_[clique + 1]};
  }
  [[nodiscard]] bool lies_in(Id node, Id clique) const {
    return triples_[node][0] == clique || triples_[node][1] == clique || triples_[node][2] == clique;
  }
  // Also true of a node and itself.
  [[nodiscard]] bool meet(Id x, Id y) const {
    return lies_in(x, triples_[y][0]) || lies_in(x, triples_[y][1]) || lies_in(x, triples_[y][2]);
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
  std::vector<Triple> triples_;
  std::vector<std::size_t> start_;  // of each clique in members_
  Nodes members_;
};

}  // namespace rainbow::verify
