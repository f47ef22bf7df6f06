#include "special/width/degree_order.hpp"

#include <algorithm>
#include <unordered_set>

namespace rainbow {
namespace {

// Whether two nodes are neighbors is seen from the list of either. Two with lists longer than this use a hash set.
constexpr std::size_t longest_scanned_list = 96;

class DegreeElimination {
 public:
  DegreeElimination(const RowGraph& graph, std::uint32_t widest, const Context& context)
      : graph_(graph), context_(context), nodes_(graph.size()), lists_(graph.size()), by_degree_(widest + 1) {
    for (std::uint32_t node = 0; node < graph.size(); ++node) {
      context.check_at(node);
      lists_[node].assign(graph.neighbors(node).begin(), graph.neighbors(node).end());
      nodes_[node].degree = static_cast<std::uint32_t>(lists_[node].size());
      enqueue(node);
    }
  }

  PartialOrder run() {
    PartialOrder result;
    while (least_ < by_degree_.size()) {
      if (by_degree_[least_].empty()) {
        ++least_;
        continue;
      }
      const std::uint32_t node = by_degree_[least_].back();
      by_degree_[least_].pop_back();
      if (nodes_[node].gone || nodes_[node].degree != least_) continue;
      context_.check_at(result.order.size());
      result.order.push_back(graph_.rows[node]);
      eliminate(node);
    }
    result.rest = rest();
    return result;
  }

 private:
  struct Node {
    std::uint32_t degree = 0;
    std::uint32_t place = none;  // among the neighbors of the node that is being eliminated
    bool gone = false;
    bool hashed = false;
  };

  void enqueue(std::uint32_t node) {
    if (nodes_[node].degree >= by_degree_.size()) return;
    by_degree_[nodes_[node].degree].push_back(node);
    least_ = std::min(least_, nodes_[node].degree);
  }

  void drop_gone(std::uint32_t node) {
    std::erase_if(lists_[node], [&](std::uint32_t other) { return nodes_[other].gone; });
  }

  static std::uint64_t pair_key(std::uint32_t a, std::uint32_t b) {
    return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
  }

  void start_hashing(std::uint32_t node) {
    nodes_[node].hashed = true;
    for (const std::uint32_t other : lists_[node]) {
      if (nodes_[other].hashed) hashed_pairs_.insert(pair_key(node, other));
    }
  }

  void eliminate(std::uint32_t node) {
    nodes_[node].gone = true;
    drop_gone(node);
    const std::vector<std::uint32_t> around = std::move(lists_[node]);
    for (std::uint32_t place = 0; place < around.size(); ++place) nodes_[around[place]].place = place;
    std::array<std::uint64_t, 64> known{};  // by place: the places of its neighbors, as far as its list was read
    for (std::uint32_t place = 0; place < around.size(); ++place) {
      const std::uint32_t own = around[place];
      --nodes_[own].degree;
      if (!nodes_[own].hashed && nodes_[own].degree > longest_scanned_list) start_hashing(own);
      if (nodes_[own].hashed) continue;
      drop_gone(own);
      for (const std::uint32_t other : lists_[own]) {
        if (nodes_[other].place != none) known[place] |= std::uint64_t{1} << nodes_[other].place;
      }
    }
    for (std::uint32_t i = 0; i < around.size(); ++i) {
      for (std::uint32_t j = 0; j < i; ++j) {
        const std::uint32_t a = around[i];
        const std::uint32_t b = around[j];
        const bool fresh = nodes_[a].hashed && nodes_[b].hashed ? hashed_pairs_.insert(pair_key(a, b)).second
                                                                : ((known[i] >> j | known[j] >> i) & 1) == 0;
        if (!fresh) continue;
        lists_[a].push_back(b);
        lists_[b].push_back(a);
        ++nodes_[a].degree;
        ++nodes_[b].degree;
      }
    }
    for (const std::uint32_t other : around) {
      nodes_[other].place = none;
      enqueue(other);
    }
  }

  RowGraph rest() {
    RowGraph rest;
    std::vector<std::uint32_t> number(graph_.size());
    for (std::uint32_t node = 0; node < graph_.size(); ++node) {
      number[node] = rest.size();
      if (!nodes_[node].gone) rest.rows.push_back(graph_.rows[node]);
    }
    for (std::uint32_t node = 0; node < graph_.size(); ++node) {
      if (nodes_[node].gone) continue;
      context_.check_at(rest.start.size());
      drop_gone(node);
      for (const std::uint32_t other : lists_[node]) rest.ends.push_back(number[other]);
      rest.start.push_back(rest.ends.size());
    }
    return rest;
  }

  const RowGraph& graph_;
  const Context& context_;
  std::vector<Node> nodes_;
  std::vector<std::vector<std::uint32_t>> lists_;      // may hold nodes that are gone
  std::vector<std::vector<std::uint32_t>> by_degree_;  // may hold nodes whose degree has changed
  std::uint32_t least_ = 0;
  std::unordered_set<std::uint64_t> hashed_pairs_;
};

}  // namespace

PartialOrder degree_order(const RowGraph& graph, std::uint32_t widest, const Context& context) {
  return DegreeElimination(graph, widest, context).run();
}

}  // namespace rainbow
