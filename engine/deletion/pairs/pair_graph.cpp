#include "deletion/pairs/pair_graph.hpp"

#include <utility>

#include "core/bits.hpp"

namespace rainbow {

PairGraph::PairGraph(const SetSystem& pairs)
    : lists_(pairs.element_count()), removed_(pairs.element_count()), entries_(pairs.entries()) {
  assert(pairs.only_pairs());
  for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
    for (const std::uint32_t vertex : pairs[pair]) ++lists_[vertex].room;
  }
  for (std::uint32_t vertex = 1; vertex < size(); ++vertex)
    lists_[vertex].start = lists_[vertex - 1].start + lists_[vertex - 1].room;
  for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
    for (const std::uint32_t vertex : pairs[pair])
      entries_[lists_[vertex].start + lists_[vertex].length++] = other_end(pairs[pair], vertex);
  }
  std::vector<std::uint32_t> seen_from(size(), none);
  for (std::uint32_t vertex = 0; vertex < size(); ++vertex) {
    List& list = lists_[vertex];
    for (const std::uint32_t other : listed(vertex)) {
      if (std::exchange(seen_from[other], vertex) != vertex) entries_[list.start + list.degree++] = other;
    }
    list.length = list.degree;
  }
}

void PairGraph::drop_removed(std::uint32_t vertex) {
  List& list = lists_[vertex];
  std::uint32_t kept = 0;
  for (const std::uint32_t other : listed(vertex)) {
    entries_[list.start + kept] = other;
    kept += 1 - removed_[other];
  }
  assert(kept == list.degree);
  list.length = kept;
}

void PairGraph::append(std::uint32_t vertex, std::uint32_t other) {
  List& list = lists_[vertex];
  if (list.length == list.room) {
    const auto start = static_cast<std::uint32_t>(entries_.size());
    list.room = 2 * list.room + 1;
    entries_.resize(start + list.room);
    std::ranges::copy(listed(vertex), entries_.begin() + start);
    list.start = start;
  }
  entries_[list.start + list.length++] = other;
  ++list.degree;
}

void PairGraph::connect(std::uint32_t a, std::uint32_t b) {
  assert(a != b && removed_[a] == 0 && removed_[b] == 0);
  if (adjacent(a, b)) return;
  append(a, b);
  append(b, a);
}

}  // namespace rainbow
