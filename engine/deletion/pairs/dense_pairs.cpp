// A node branches only on the candidates that CliqueBound cannot account for. The child of each may use those before
// it.
#include "deletion/pairs/dense_pairs.hpp"

#include <algorithm>

#include "deletion/pairs/clique_bound.hpp"

namespace rainbow {
namespace {

constexpr std::uint64_t unshared_stable_nodes = 64;  // most searches end within so many
constexpr std::uint64_t work_a_candidate = 25;
constexpr std::uint64_t work_a_clique_followed = 50;

// Vertices of high degree go last, where they are branched on first and soon gone.
std::vector<std::uint32_t> degeneracy_order(const SetSystem& pairs) {
  const SetSystem sets_of = pairs.transposed();
  std::vector<int> degree(pairs.element_count());
  for (std::uint32_t vertex = 0; vertex < degree.size(); ++vertex)
    degree[vertex] = static_cast<int>(sets_of[vertex].size());
  std::vector<std::uint32_t> order(degree.size());
  for (std::size_t at = order.size(); at-- > 0;) {
    const auto vertex = static_cast<std::uint32_t>(std::ranges::max_element(degree) - degree.begin());
    order[at] = vertex;
    degree[vertex] = -1;
    for (const std::uint32_t pair : sets_of[vertex]) --degree[other_end(pairs[pair], vertex)];
  }
  return order;
}

template <std::size_t Words>
class StableSetSearch {
 public:
  StableSetSearch(const SetSystem& pairs, CoverRace& race)
      : race_(race), order_(degeneracy_order(pairs)), neighbors_(order_.size()) {
    std::vector<std::uint32_t> position(order_.size());
    for (std::uint32_t at = 0; at < order_.size(); ++at) position[order_[at]] = at;
    for (std::uint32_t pair = 0; pair < pairs.size(); ++pair) {
      neighbors_[position[pairs[pair][0]]].insert(position[pairs[pair][1]]);
      neighbors_[position[pairs[pair][1]]].insert(position[pairs[pair][0]]);
    }
  }

  Steps run() {
    const auto size = static_cast<std::int32_t>(order_.size());
    return race_depth_first(Node{Set::full(size), Set(), 0, size}, unshared_stable_nodes, race_,
                            [this] { return Expander(*this); });
  }

 private:
  using Set = Bits<Words>;

  struct Node {
    Set candidates;
    Set stable;
    std::int32_t size;
    std::int32_t bound;
  };

  class Expander {
   public:
    explicit Expander(const StableSetSearch& search)
        : search_(search), neighbors_(search.neighbors_), meter_(search.race_), bound_(search.neighbors_) {}

    void operator()(const Node& node, std::vector<Node>& stack) {
      const auto to_beat = static_cast<std::int32_t>(std::ssize(neighbors_) - search_.race_.limit());
      if (node.bound <= to_beat) return;
      if (!meter_.node(work_a_candidate * node.candidates.count() + work_a_clique_followed * bound_.take_steps()))
        return stack.clear();
      if (node.candidates.empty()) {
        if (node.size > to_beat) search_.offer(node.stable);
        return;
      }
      Set rest = bound_.excess(node.candidates, to_beat - node.size);
      Set earlier = node.candidates - rest;
      for (std::int32_t bound = std::max(to_beat, node.size) + 1; !rest.empty(); ++bound) {
        for (const std::uint32_t vertex : bound_.take_clique(rest)) {
          Node child{earlier - neighbors_[vertex], node.stable, node.size + 1, bound};
          child.stable.insert(vertex);
          stack.push_back(child);
          earlier.insert(vertex);
        }
      }
    }

   private:
    const StableSetSearch& search_;
    const std::vector<Set>& neighbors_;
    CoverMeter meter_;
    CliqueBound<Words> bound_;
  };

  void offer(const Set& stable) const {
    Cover cover;
    for (const std::uint32_t at : Set::full(order_.size()) - stable) cover.push_back(order_[at]);
    race_.offer(std::move(cover));
  }

  CoverRace& race_;
  std::vector<std::uint32_t> order_;
  std::vector<Set> neighbors_;
};

template <std::size_t Words>
Steps search_stable_sets(const SetSystem& pairs, CoverRace& race) {
  StableSetSearch<Words> search(pairs, race);
  co_yield search.run();
}

}  // namespace

Steps cover_pairs_densely(const SetSystem& pairs, CoverRace& race) {
  if (pairs.element_count() <= 128) return search_stable_sets<2>(pairs, race);
  if (pairs.element_count() <= 192) return search_stable_sets<3>(pairs, race);
  if (pairs.element_count() <= 256) return search_stable_sets<4>(pairs, race);
  return search_stable_sets<8>(pairs, race);
}

}  // namespace rainbow
