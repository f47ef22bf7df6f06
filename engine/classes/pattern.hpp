// A forbidden graph, and the backtracking search for it as an induced subgraph.
#pragma once

#include "rainbow/structure.hpp"
#include "structure/dense_graph.hpp"

namespace rainbow {

[[nodiscard]] DenseGraph<1> view_of(const SmallGraph& graph);

// Some vertices of a graph in the order of the search: each with as many earlier neighbors as can be.
class Pattern {
 public:
  Pattern(const DenseGraph<1>& graph, Bits<1> vertices);

  [[nodiscard]] std::uint32_t order() const { return order_; }
  [[nodiscard]] bool adjacent(std::uint32_t a, std::uint32_t b) const { return (rows_[a] >> b & 1U) != 0; }
  // Twins can trade places, so the search gives them ascending items.
  [[nodiscard]] bool twins(std::uint32_t a, std::uint32_t b) const {
    return ((rows_[a] ^ rows_[b]) & ~(1U << a | 1U << b)) == 0;
  }
  [[nodiscard]] std::uint32_t most_twins() const;

  // A copy in a packing, found by following its rows; or no items.
  [[nodiscard]] ItemList find(const Packing& packing, const RowIndex& rows, const Context& context) const;

 private:
  std::uint32_t order_ = 0;
  std::array<std::uint32_t, SmallGraph::max_order> rows_{};
};

// On a view, where each choice narrows the candidates for all later vertices.
template <std::size_t Words>
class PatternSearch {
 public:
  PatternSearch(const DenseGraph<Words>& graph, const Pattern& pattern, const Context& context)
      : graph_(graph), pattern_(pattern), context_(context) {}

  // A copy among the items, or no items if there is none or the steps run out.
  ItemList run(const Bits<Words>& items, std::uint64_t steps = ~std::uint64_t{0}) {
    steps_left_ = steps;
    Candidates candidates;
    candidates.fill(items);
    if (!place(0, candidates)) return {};
    return {chosen_.begin(), chosen_.begin() + pattern_.order()};
  }

  [[nodiscard]] bool gave_up() const { return steps_left_ == 0; }

 private:
  using Candidates = std::array<Bits<Words>, SmallGraph::max_order>;

  bool place(std::uint32_t vertex, const Candidates& candidates) {
    if (vertex == pattern_.order() || vertex == SmallGraph::max_order) return true;
    Bits<Words> untried = candidates[vertex];
    Candidates narrowed;
    for (const std::uint32_t item : candidates[vertex]) {
      if (gave_up()) return false;
      context_.check_at(--steps_left_);
      untried.erase(item);
      chosen_[vertex] = item;
      const auto& around = graph_.closed(item);
      std::uint32_t later = vertex + 1;
      for (; later < pattern_.order(); ++later) {
        const Bits<Words>& allowed = pattern_.twins(vertex, later) ? untried : candidates[later];
        narrowed[later] = pattern_.adjacent(vertex, later) ? allowed & around : allowed - around;
        narrowed[later].erase(item);
        if (narrowed[later].empty()) break;
      }
      if (later == pattern_.order() && place(vertex + 1, narrowed)) return true;
    }
    return false;
  }

  const DenseGraph<Words>& graph_;
  const Pattern& pattern_;
  const Context& context_;
  std::array<std::uint32_t, SmallGraph::max_order> chosen_{};
  std::uint64_t steps_left_ = 0;
};

}  // namespace rainbow
