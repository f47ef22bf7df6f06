// A maximum flow from the left nodes of a bipartite graph, which supply it, to the right ones, by Dinic's algorithm.
#pragma once

#include <span>
#include <vector>

#include "core/context.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

class BipartiteNetwork {
 public:
  struct Arc {
    std::uint32_t left;
    std::uint32_t right;
  };

  BipartiteNetwork() = default;
  // `is_left` is by node. Each arc carries up to `capacity`.
  BipartiteNetwork(std::vector<std::uint8_t> is_left, std::span<const Arc> arcs, Weight capacity);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(is_left_.size()); }
  [[nodiscard]] bool is_left(std::uint32_t node) const { return is_left_[node] != 0; }

 private:
  friend class BipartiteFlow;

  struct Incidence {
    std::uint32_t neighbor;
    std::uint32_t arc;
  };

  std::vector<std::uint8_t> is_left_;
  std::vector<std::uint32_t> start_;
  std::vector<Incidence> incidences_;
  Weight capacity_ = 0;
};

// Every call may throw Stopped.
class BipartiteFlow {
 public:
  // Keeps the references. `spare` is what each node can still supply or drain, and falls as the flow grows.
  BipartiteFlow(const BipartiteNetwork& network, std::vector<Weight>& spare, const Context& context)
      : network_(network), spare_(spare), flow_(network.incidences_.size() / 2), context_(context) {}

  // Returns the flow that it added.
  Weight maximize();
  // After that: whether more could get there from a left node with some to spare. Those nodes are one side of a minimum
  // cut.
  [[nodiscard]] bool reached(std::uint32_t node) const { return level_[node] != 0; }

 private:
  [[nodiscard]] Weight room(std::uint32_t node, std::uint32_t incidence) const;
  bool label_levels();
  void drain(std::uint32_t start);
  void augment();

  const BipartiteNetwork& network_;
  std::vector<Weight>& spare_;
  std::vector<Weight> flow_;          // by arc
  std::vector<std::uint32_t> level_;  // 0 if not reached
  std::vector<std::uint32_t> next_;   // by node: the incidence that it tries
  std::vector<std::uint32_t> path_;
  const Context& context_;
  std::uint64_t steps_ = 0;
};

}  // namespace rainbow
