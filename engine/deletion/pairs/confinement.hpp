// The test for an unconfined vertex, which some smallest vertex cover holds.
//
// Suppose that every largest stable set holds the vertex, and let S be the vertices that they then all hold. Take a
// neighbor u of exactly one member of S. It could replace that member, unless the stable set has another neighbor of u,
// which must lie beyond S and its neighbors. If u has none there, the supposition is false. If it has one, that joins
// S.
#pragma once

#include "deletion/pairs/pair_graph.hpp"

namespace rainbow {

class Confinement {
 public:
  explicit Confinement(PairGraph& graph) : graph_(graph), links_(graph.size()) {}

  [[nodiscard]] bool is_unconfined(std::uint32_t vertex) {
    // Few proofs need a larger S, and each member costs a pass over all the neighbors.
    constexpr int most_members = 24;
    // In a dense graph a single test could read every edge.
    constexpr std::int64_t least_reads = 1024;
    constexpr std::int64_t reads_a_neighbor = 32;
    reads_left_ = least_reads + reads_a_neighbor * graph_.degree(vertex);
    bool unconfined = false;
    for (int members = 0; members < most_members && vertex != no_vertex && !unconfined; ++members) {
      join(vertex);
      vertex = no_vertex;
      // The newest neighbors are the likeliest to tell something.
      for (std::size_t i = reached_.size(); i-- > 0 && !unconfined && reads_left_ > 0;) {
        if (links_[reached_[i]] != 1 || graph_.degree(reached_[i]) > reached_.size()) continue;
        const auto [count, beyond] = neighbors_beyond(reached_[i]);
        unconfined = count == 0;
        if (count == 1 && vertex == no_vertex) vertex = beyond;
      }
    }
    for (const std::uint32_t other : reached_) links_[other] = 0;
    reached_.clear();
    return unconfined;
  }

 private:
  static constexpr std::uint32_t no_vertex = ~0U;

  void join(std::uint32_t member) {
    links_[member] = 2;  // so that it is neither beyond S nor a candidate for u
    reached_.push_back(member);
    for (const std::uint32_t other : graph_.neighbors(member)) {
      if (links_[other]++ == 0) reached_.push_back(other);
    }
  }

  // How many, counting no further than two, and one of them.
  std::pair<int, std::uint32_t> neighbors_beyond(std::uint32_t vertex) {
    std::pair<int, std::uint32_t> found(0, no_vertex);
    for (const std::uint32_t other : graph_.neighbors(vertex)) {
      --reads_left_;
      if (links_[other] != 0) continue;
      found.second = other;
      if (++found.first == 2) break;
    }
    return found;
  }

  PairGraph& graph_;
  std::vector<std::uint8_t> links_;     // by vertex: its neighbors in S
  std::vector<std::uint32_t> reached_;  // S and its neighbors
  std::int64_t reads_left_ = 0;
};

}  // namespace rainbow
