// Vertex cover on a small dense graph, as a search for a large stable set with bitsets.
//
// Each node partitions its candidates into cliques, of which a stable set takes one vertex each. Only the vertices left
// over once there are enough cliques to match the incumbent need a branch, and a vertex is spared even that if it and
// two of the cliques cannot all contribute.
#include <algorithm>

#include "core/bits.hpp"
#include "core/depth_first.hpp"
#include "deletion/cover/cover_race.hpp"

namespace rainbow {
namespace {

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

  void run() {
    const auto size = static_cast<std::int32_t>(order_.size());
    search_depth_first(Node{Set::full(size), Set(), 0, size}, 64, race_.budget(), [this] { return Expander(*this); });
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
        : search_(search), neighbors_(search.neighbors_), meter_(search.race_) {}

    void operator()(const Node& node, std::vector<Node>& stack) {
      const auto to_beat =
          static_cast<std::int32_t>(static_cast<std::int64_t>(neighbors_.size()) - search_.race_.limit());
      if (node.bound <= to_beat) return;
      if (!meter_.node(4 * node.candidates.count())) return stack.clear();
      if (node.candidates.empty()) {
        if (node.size > to_beat) search_.offer(node.stable);
        return;
      }
      Set rest = node.candidates;
      cliques_.clear();
      std::int32_t bound = node.size;
      for (; bound < to_beat && !rest.empty(); ++bound) cliques_.push_back(take_clique(rest));
      for (const std::uint32_t vertex : Set(rest)) {
        if (absorb(vertex)) rest.erase(vertex);
      }
      Set earlier = node.candidates - rest;
      while (!rest.empty()) {
        ++bound;
        for (const std::uint32_t vertex : take_clique(rest)) {
          Node child{earlier - neighbors_[vertex], node.stable, node.size + 1, bound};
          child.stable.insert(vertex);
          stack.push_back(child);
          earlier.insert(vertex);
        }
      }
    }

   private:
    Set take_clique(Set& rest) const {
      Set clique;
      for (Set candidates = rest; !candidates.empty();) {
        const std::uint32_t vertex = candidates.first();
        clique.insert(vertex);
        candidates &= neighbors_[vertex];
      }
      rest -= clique;
      return clique;
    }

    // Taking the vertex leaves one clique a single choice, and that leaves another none. The two cliques are then used
    // up.
    bool absorb(std::uint32_t vertex) {
      for (std::size_t i = 0; i < cliques_.size(); ++i) {
        const Set choices = cliques_[i] - neighbors_[vertex];
        if (choices.count() != 1) continue;
        const Set excluded = neighbors_[vertex] | neighbors_[choices.first()];
        for (std::size_t j = 0; j < cliques_.size(); ++j) {
          if (j == i || !cliques_[j].within(excluded)) continue;
          for (const std::size_t used : {std::max(i, j), std::min(i, j)}) {
            cliques_[used] = cliques_.back();
            cliques_.pop_back();
          }
          return true;
        }
      }
      return false;
    }

    const StableSetSearch& search_;
    const std::vector<Set>& neighbors_;
    CoverMeter meter_;
    std::vector<Set> cliques_;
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

}  // namespace

void cover_pairs_densely(const SetSystem& sets, CoverRace& race) {
  if (sets.element_count() <= 128) return StableSetSearch<2>(sets, race).run();
  if (sets.element_count() <= 256) return StableSetSearch<4>(sets, race).run();
  StableSetSearch<8>(sets, race).run();
}

}  // namespace rainbow
