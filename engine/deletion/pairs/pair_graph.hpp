// A system of pairs as a graph that loses vertices and gains edges. A cover is then a vertex cover.
#pragma once

#include <span>
#include <vector>

#include "deletion/cover/set_system.hpp"

namespace rainbow {

class PairGraph {
 public:
  // A pair may be listed more than once.
  explicit PairGraph(const SetSystem& pairs);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(lists_.size()); }
  // Zero once the vertex is removed.
  [[nodiscard]] std::uint32_t degree(std::uint32_t vertex) const { return lists_[vertex].degree; }
  // Valid until the next connect(), or the next call for this vertex after a remove().
  [[nodiscard]] std::span<const std::uint32_t> neighbors(std::uint32_t vertex) {
    if (lists_[vertex].length != lists_[vertex].degree) drop_removed(vertex);
    return listed(vertex);
  }
  // For vertices that are not removed. It reads the shorter list.
  [[nodiscard]] bool adjacent(std::uint32_t a, std::uint32_t b) const {
    if (lists_[a].length > lists_[b].length) std::swap(a, b);
    return std::ranges::find(listed(a), b) != listed(a).end();
  }

  // Calls touched(neighbor) for each neighbor, whose degree is then one less.
  template <class Touched>
  void remove(std::uint32_t vertex, const Touched& touched) {
    for (const std::uint32_t other : neighbors(vertex)) {
      --lists_[other].degree;
      touched(other);
    }
    lists_[vertex].degree = lists_[vertex].length = 0;
    removed_[vertex] = 1;
  }
  // Does nothing if the two are adjacent already.
  void connect(std::uint32_t a, std::uint32_t b);

 private:
  // A removed neighbor stays in a list until that is next read, so a vertex of high degree loses each in constant time.
  struct List {
    std::uint32_t start = 0;
    std::uint32_t length = 0;
    std::uint32_t room = 0;
    std::uint32_t degree = 0;
  };

  [[nodiscard]] std::span<const std::uint32_t> listed(std::uint32_t vertex) const {
    return {entries_.data() + lists_[vertex].start, lists_[vertex].length};
  }
  void drop_removed(std::uint32_t vertex);
  void append(std::uint32_t vertex, std::uint32_t other);

  std::vector<List> lists_;
  std::vector<std::uint8_t> removed_;
  std::vector<std::uint32_t> entries_;
};

}  // namespace rainbow
