#include "relax/blossom/weighted_graph.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace rainbow {

WeightedGraph::WeightedGraph(std::uint32_t vertices, std::vector<OrdinaryEdge> edges, const Context& context)
    : edges_(std::move(edges)), start_(vertices + 2, 0), arcs_(2 * edges_.size()) {
  for (const OrdinaryEdge& edge : edges_) {
    assert(edge.u != edge.v && edge.weight >= 0 && edge.weight <= greatest_ordinary_weight);
    ++start_[edge.u + 2];
    ++start_[edge.v + 2];
  }
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  for (std::uint32_t edge = 0; edge < edges_.size(); ++edge) {
    context.check_at(edge);
    const auto [u, v, weight] = edges_[edge];
    arcs_[start_[u + 1]++] = {v, edge, 2 * weight};
    arcs_[start_[v + 1]++] = {u, edge, 2 * weight};
  }
}

void WeightedGraph::set_weight(std::uint32_t edge, Weight weight) {
  edges_[edge].weight = weight;
  for (const std::uint32_t end : {edges_[edge].u, edges_[edge].v}) {
    const std::span own(arcs_.data() + start_[end], arcs_.data() + start_[end + 1]);
    std::ranges::lower_bound(own, edge, {}, &Arc::edge)->doubled_weight = 2 * weight;
  }
}

}  // namespace rainbow
