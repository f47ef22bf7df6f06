// A weighted multigraph without colors, for ordinary matching.
#pragma once

#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/context.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

// Sums of a few doubled weights must not overflow.
inline constexpr Weight greatest_ordinary_weight = Weight{1} << 57;

struct OrdinaryEdge {
  std::uint32_t u;
  std::uint32_t v;
  Weight weight;  // from zero to greatest_ordinary_weight
};

class WeightedGraph {
 public:
  // An edge as one of its ends sees it.
  struct Arc {
    std::uint32_t to;
    std::uint32_t edge;
    Weight doubled_weight;
  };

  WeightedGraph(std::uint32_t vertices, std::vector<OrdinaryEdge> edges, const Context& context);

  [[nodiscard]] std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(start_.size() - 2); }
  [[nodiscard]] std::span<const OrdinaryEdge> edges() const { return edges_; }
  [[nodiscard]] std::span<const Arc> arcs(std::uint32_t vertex) const {
    return {arcs_.data() + start_[vertex], arcs_.data() + start_[vertex + 1]};
  }
  void set_weight(std::uint32_t edge, Weight weight);

 private:
  std::vector<OrdinaryEdge> edges_;
  Buffer<std::uint32_t> start_;
  Buffer<Arc> arcs_;  // of each vertex, in order of edge
};

}  // namespace rainbow
