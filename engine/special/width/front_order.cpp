#include "special/width/front_order.hpp"

#include <algorithm>
#include <cmath>

#include "core/backwards.hpp"

namespace rainbow {
namespace {

class Front {
 public:
  Front(const RowGraph& graph, const FrontRule& rule, const Context& context)
      : graph_(graph), rule_(rule), context_(context), distance_(graph.size(), none), nodes_(graph.size()) {
    for (std::uint32_t node = 0; node < graph.size(); ++node)
      nodes_[node].unopened = static_cast<std::uint32_t>(graph.neighbors(node).size());
  }

  // Says whether the front stayed narrow enough.
  bool run() {
    // From the back, since the last node of a breadth-first numbering lies at one end.
    for (std::uint32_t end = graph_.size(); end-- > 0;) {
      if (nodes_[end].opened) continue;
      open(farthest_from(end));
      while (!front_.empty()) {
        widest_ = std::max(widest_, front_.size());
        if (widest_ > rule_.widest) return false;
        context_.check_at(closed_.size());
        close_cheapest();
      }
    }
    return true;
  }

  [[nodiscard]] RowOrder order() const {
    RowOrder order;
    order.reserve(graph_.size());
    // Joining the halves costs 3^width, against 2^width for each row, so a short and wide front runs one way.
    constexpr double rows_worth_a_join = 8;
    const bool both = rule_.from_both_ends && rows_worth_a_join * std::pow(1.5, widest_) < graph_.size();
    const std::size_t half = both ? closed_.size() / 2 : closed_.size();
    for (const std::uint32_t node : std::span(closed_).first(half)) order.push_back(graph_.rows[node]);
    // Backwards, a row closes where it opened. Those that are open at the middle come last, so the width is the same.
    for (const std::uint32_t node : backwards(opened_)) {
      if (nodes_[node].closed_at >= half) order.push_back(graph_.rows[node]);
    }
    return order;
  }

 private:
  struct Node {
    std::uint32_t unopened = 0;  // of its neighbors
    std::uint32_t closed_at = 0;
    bool opened = false;
  };

  // Also sets the distances in that component.
  std::uint32_t farthest_from(std::uint32_t end) {
    queue_.assign(1, end);
    distance_[end] = 0;
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      context_.check_at(at);
      for (const std::uint32_t other : graph_.neighbors(queue_[at])) {
        if (distance_[other] != none) continue;
        distance_[other] = distance_[queue_[at]] + 1;
        queue_.push_back(other);
      }
    }
    return queue_.back();
  }

  void open(std::uint32_t node) {
    nodes_[node].opened = true;
    opened_.push_back(node);
    front_.push_back(node);
    for (const std::uint32_t other : graph_.neighbors(node)) --nodes_[other].unopened;
  }

  void close_cheapest() {
    // A row that opens nothing can only narrow the front. Of equals, the oldest goes first.
    const auto cost = [&](std::uint32_t node) {
      const std::uint32_t unopened = nodes_[node].unopened;
      return unopened == 0 ? -std::int64_t{none} : rule_.opening_cost * unopened - distance_[node];
    };
    const auto cheapest = std::ranges::min_element(front_, {}, cost);
    const std::uint32_t node = *cheapest;
    front_.erase(cheapest);
    nodes_[node].closed_at = static_cast<std::uint32_t>(closed_.size());
    closed_.push_back(node);
    for (const std::uint32_t other : graph_.neighbors(node)) {
      if (!nodes_[other].opened) open(other);
    }
  }

  const RowGraph& graph_;
  const FrontRule& rule_;
  const Context& context_;
  std::vector<std::uint32_t> distance_;  // from the far end
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> queue_;
  std::vector<std::uint32_t> front_;
  std::size_t widest_ = 0;
  std::vector<std::uint32_t> opened_;
  std::vector<std::uint32_t> closed_;
};

}  // namespace

std::optional<RowOrder> front_order(const RowGraph& graph, const FrontRule& rule, const Context& context) {
  Front front(graph, rule, context);
  if (!front.run()) return std::nullopt;
  return front.order();
}

}  // namespace rainbow
