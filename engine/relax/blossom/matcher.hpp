// Maximum weight matching in an ordinary graph, bipartite or not, by Edmonds' primal-dual algorithm.
//
// The duals are feasible at every moment, so a stopped run still has a matching and a proved bound. After some weights
// change, only the surroundings of those edges are solved again.
#pragma once

#include "core/steps.hpp"
#include "relax/blossom/alternating_trees.hpp"

namespace rainbow {

class Matcher {
 public:
  Matcher(std::uint32_t vertices, std::vector<OrdinaryEdge> edges, const Context& context);
  Matcher(const Matcher&) = delete;
  Matcher& operator=(const Matcher&) = delete;

  void set_weight(std::uint32_t edge, Weight weight);
  // Makes the matching weigh as much as the bound, unless a limit comes first. Does not throw then.
  Work solve();

  [[nodiscard]] std::vector<std::uint32_t> matching() const { return forest_.matched_edges(); }
  // By edge: twice what a matching with that edge falls short of the duals' total, at least.
  [[nodiscard]] std::vector<Weight> doubled_slacks() const;
  [[nodiscard]] __int128_t doubled_bound() const { return forest_.dual_total(); }
  [[nodiscard]] const BlossomForest& forest() const { return forest_; }

 private:
  void start_greedily();
  void start_with_equal_weights();
  [[nodiscard]] bool is_root(std::uint32_t group);
  [[nodiscard]] std::vector<std::uint32_t> roots();
  void make_even(std::uint32_t& root);

  const Context& context_;
  WeightedGraph graph_;
  BlossomForest forest_;
  AlternatingTrees trees_;
  bool equal_weights_ = false;  // at the start
};

}  // namespace rainbow
