// A heaviest stable set in a bipartite graph: the complement of a lightest vertex cover, which is a minimum cut.
//
// The source supplies each left item with its weight, and each right item drains its weight to the sink. A row holds at
// most two items, so it is one arc from left to right, without a capacity. The flow is found by Dinic's algorithm.
#include <algorithm>
#include <stdexcept>

#include "matching/branch/class_residuals.hpp"

namespace rainbow {
namespace {

struct FlowNode {
  std::array<std::uint32_t, 3> partners = {none, none, none};  // the other item in each row
  std::array<std::uint32_t, 3> arcs = {};
  bool left = false;
};

class CoverFlow {
 public:
  // `spare` is what each node can still supply or drain; nodes that start at zero take no part.
  CoverFlow(const std::vector<FlowNode>& nodes, std::uint32_t arcs, std::vector<Weight>& spare, const Context& context)
      : nodes_(nodes), spare_(spare), flow_(arcs), context_(context) {}

  Weight maximize() {
    Weight total = 0;
    while (label_levels()) {
      next_slot_.assign(nodes_.size(), 0);
      for (std::uint32_t node = 0; node < nodes_.size(); ++node)
        if (level_[node] == 1) total += drain(node);
    }
    return total;
  }

  // After maximize(): whether the node is on the source's side of a minimum cut.
  [[nodiscard]] bool reached(std::uint32_t node) const { return level_[node] != 0; }

 private:
  [[nodiscard]] bool passable(const FlowNode& node, std::size_t slot) const {
    return node.partners[slot] != none && (node.left || flow_[node.arcs[slot]] > 0);
  }

  // Distances from the source. Says whether the sink can be reached.
  bool label_levels() {
    level_.assign(nodes_.size(), 0);
    ItemList queue;
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      if (!nodes_[node].left || spare_[node] == 0) continue;
      level_[node] = 1;
      queue.push_back(node);
    }
    bool found = false;
    for (std::size_t at = 0; at < queue.size(); ++at) {
      context_.check_at(steps_++);
      const FlowNode& node = nodes_[queue[at]];
      found = found || (!node.left && spare_[queue[at]] > 0);
      for (std::size_t slot = 0; slot < 3; ++slot) {
        if (!passable(node, slot) || reached(node.partners[slot])) continue;
        level_[node.partners[slot]] = level_[queue[at]] + 1;
        queue.push_back(node.partners[slot]);
      }
    }
    return found;
  }

  // Sends what it can from one left node along rising levels.
  Weight drain(std::uint32_t start) {
    const Weight before = spare_[start];
    path_.assign(1, start);
    while (!path_.empty() && spare_[start] > 0) {
      context_.check_at(steps_++);
      const std::uint32_t at = path_.back();
      const FlowNode& node = nodes_[at];
      const std::uint8_t slot = next_slot_[at];
      if (!node.left && spare_[at] > 0) {
        augment();
        path_.resize(1);
      } else if (slot == 3) {
        path_.pop_back();
        if (!path_.empty()) ++next_slot_[path_.back()];
      } else if (passable(node, slot) && level_[node.partners[slot]] == level_[at] + 1) {
        path_.push_back(node.partners[slot]);
      } else {
        ++next_slot_[at];
      }
    }
    return before - spare_[start];
  }

  void augment() {
    const auto flow_after = [&](std::size_t at) -> Weight& {
      return flow_[nodes_[path_[at]].arcs[next_slot_[path_[at]]]];
    };
    Weight amount = std::min(spare_[path_.front()], spare_[path_.back()]);
    for (std::size_t at = 1; at + 1 < path_.size(); at += 2) amount = std::min(amount, flow_after(at));
    for (std::size_t at = 0; at + 1 < path_.size(); ++at) flow_after(at) += at % 2 == 0 ? amount : -amount;
    spare_[path_.front()] -= amount;
    spare_[path_.back()] -= amount;
  }

  const std::vector<FlowNode>& nodes_;
  std::vector<Weight>& spare_;
  std::vector<Weight> flow_;          // by arc
  std::vector<std::uint32_t> level_;  // 0 if not reached
  std::vector<std::uint8_t> next_slot_;
  ItemList path_;
  const Context& context_;
  std::uint64_t steps_ = 0;
};

class BipartiteResidual final : public ResidualSolver {
 public:
  BipartiteResidual(const ResidualPart& part, const Context& context)
      : packing_(part.packing), items_(part.items), nodes_(items_.size()), context_(context) {
    const Packing local = subpacking(packing_, items_, context);
    const RowIndex rows(local, context);
    arcs_ = local.row_end;
    for (std::uint32_t item = 0; item < local.size(); ++item) {
      context.check_at(item);
      nodes_[item].arcs = local[item].rows;
      for (std::size_t slot = 0; slot < 3; ++slot) {
        const auto members = rows[local[item].rows[slot]];
        if (members.size() > 2) throw std::logic_error("the residual graph has a triangle");
        if (members.size() == 2) nodes_[item].partners[slot] = members[members[0] == item ? 1 : 0];
      }
    }
    choose_sides();
  }

  Weight solve(ResidualQuery& query, ItemList* matching) const override {
    Weight total = 0;
    query.scratch.clear();
    for (const std::uint32_t item : items_)
      total += query.scratch.emplace_back(query.allows(packing_[item].rows) ? packing_[item].weight : 0);
    CoverFlow flow(nodes_, arcs_, query.scratch, context_);
    const Weight cover = flow.maximize();
    for (std::uint32_t node = 0; matching != nullptr && node < nodes_.size(); ++node) {
      if (flow.reached(node) == nodes_[node].left && query.allows(packing_[items_[node]].rows))
        matching->push_back(items_[node]);
    }
    return total - cover;
  }

 private:
  void choose_sides() {
    std::vector<bool> seen(nodes_.size());
    ItemList stack;
    for (std::uint32_t root = 0; root < nodes_.size(); ++root) {
      if (!seen[root]) stack.push_back(root);
      seen[root] = true;
      while (!stack.empty()) {
        const FlowNode& node = nodes_[stack.back()];
        stack.pop_back();
        for (const std::uint32_t other : node.partners) {
          if (other == none) continue;
          if (seen[other] && nodes_[other].left == node.left)
            throw std::logic_error("the residual graph has an odd cycle");
          if (seen[other]) continue;
          seen[other] = true;
          nodes_[other].left = !node.left;
          stack.push_back(other);
        }
      }
    }
  }

  const Packing& packing_;
  ItemList items_;
  std::vector<FlowNode> nodes_;
  std::uint32_t arcs_ = 0;
  const Context& context_;
};

}  // namespace

std::unique_ptr<ResidualSolver> bipartite_residual(const ResidualPart& part, const Context& context) {
  return std::make_unique<BipartiteResidual>(part, context);
}

}  // namespace rainbow
