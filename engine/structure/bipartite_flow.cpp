#include "structure/bipartite_flow.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace rainbow {

BipartiteNetwork::BipartiteNetwork(std::vector<std::uint8_t> is_left, std::span<const Arc> arcs, Weight capacity)
    : is_left_(std::move(is_left)), start_(is_left_.size() + 2), incidences_(2 * arcs.size()), capacity_(capacity) {
  for (const auto [left, right] : arcs) {
    assert(is_left_[left] != 0 && is_left_[right] == 0);
    ++start_[left + 2];
    ++start_[right + 2];
  }
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  for (std::uint32_t arc = 0; arc < arcs.size(); ++arc) {
    const auto [left, right] = arcs[arc];
    incidences_[start_[left + 1]++] = {right, arc};
    incidences_[start_[right + 1]++] = {left, arc};
  }
}

Weight BipartiteFlow::maximize() {
  Weight total = 0;
  while (label_levels()) {
    next_ = network_.start_;
    for (std::uint32_t node = 0; node < network_.size(); ++node) {
      if (level_[node] != 1) continue;
      total += spare_[node];
      drain(node);
      total -= spare_[node];
    }
  }
  return total;
}

// From a right node, flow can only be sent back.
Weight BipartiteFlow::room(std::uint32_t node, std::uint32_t incidence) const {
  const Weight flow = flow_[network_.incidences_[incidence].arc];
  return network_.is_left(node) ? network_.capacity_ - flow : flow;
}

// Distances from the source. Says whether the sink can be reached.
bool BipartiteFlow::label_levels() {
  level_.assign(network_.size(), 0);
  std::vector<std::uint32_t> queue;
  for (std::uint32_t node = 0; node < network_.size(); ++node) {
    if (!network_.is_left(node) || spare_[node] == 0) continue;
    level_[node] = 1;
    queue.push_back(node);
  }
  bool found = false;
  for (std::size_t at = 0; at < queue.size(); ++at) {
    context_.check_at(steps_++);
    const std::uint32_t node = queue[at];
    found = found || (!network_.is_left(node) && spare_[node] > 0);
    for (std::uint32_t incidence = network_.start_[node]; incidence < network_.start_[node + 1]; ++incidence) {
      const std::uint32_t neighbor = network_.incidences_[incidence].neighbor;
      if (reached(neighbor) || room(node, incidence) == 0) continue;
      level_[neighbor] = level_[node] + 1;
      queue.push_back(neighbor);
    }
  }
  return found;
}

// Sends what it can from one left node along rising levels.
void BipartiteFlow::drain(std::uint32_t start) {
  path_.assign(1, start);
  while (!path_.empty() && spare_[start] > 0) {
    context_.check_at(steps_++);
    const std::uint32_t node = path_.back();
    const std::uint32_t incidence = next_[node];
    if (!network_.is_left(node) && spare_[node] > 0) {
      augment();
      path_.resize(1);
    } else if (incidence == network_.start_[node + 1]) {
      path_.pop_back();
      if (!path_.empty()) ++next_[path_.back()];
    } else if (const std::uint32_t neighbor = network_.incidences_[incidence].neighbor;
               level_[neighbor] == level_[node] + 1 && room(node, incidence) > 0) {
      path_.push_back(neighbor);
    } else {
      ++next_[node];
    }
  }
}

void BipartiteFlow::augment() {
  const std::span tails = std::span(path_).first(path_.size() - 1);
  Weight amount = std::min(spare_[path_.front()], spare_[path_.back()]);
  for (const std::uint32_t node : tails) amount = std::min(amount, room(node, next_[node]));
  for (const std::uint32_t node : tails)
    flow_[network_.incidences_[next_[node]].arc] += network_.is_left(node) ? amount : -amount;
  spare_[path_.front()] -= amount;
  spare_[path_.back()] -= amount;
}

}  // namespace rainbow
