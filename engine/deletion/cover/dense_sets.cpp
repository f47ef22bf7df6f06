// Hitting set on few elements and many sets, each a bitset.
//
// A node takes or spares the element that weighs most in the small sets. Sparing shrinks sets, and those that come down
// to pairs form a graph: it makes every set that holds a pair redundant, and its cliques give most of the bound.
#include "deletion/cover/dense_sets.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "core/bits.hpp"

namespace rainbow {
namespace {

template <std::size_t Words>
class DenseCover {
 public:
  using Set = Bits<Words>;

  // What a node passes to both of its children.
  struct Remainder {
    std::vector<Set> partners;  // by element: those that it forms a pair with
    std::vector<Set> larger;    // roughly by size
  };
  struct Node {
    std::shared_ptr<const Remainder> parent;
    Set taken;
    Set open;  // neither taken nor spared
  };

  explicit DenseCover(CoverRace& race) : race_(race), meter_(race) {}

  static Node root(const SetSystem& sets) {
    auto all = std::make_shared<Remainder>();
    all->partners.resize(sets.element_count());
    all->larger.resize(sets.size());
    for (std::uint32_t set = 0; set < sets.size(); ++set) {
      for (const std::uint32_t element : sets[set]) all->larger[set].insert(element);
    }
    std::ranges::stable_sort(all->larger, {}, &Set::count);
    return {std::move(all), Set(), Set::full(sets.element_count())};
  }

  void operator()(Node node, std::vector<Node>& stack) {
    if (!meter_.node(2 * Words * (node.parent->larger.size() + node.parent->partners.size()))) return stack.clear();
    if (!propagate(node)) return;
    const std::int64_t allowance = race_.limit() - 1 - node.taken.count();
    if (bound(node.open) > allowance) return;
    const std::uint32_t element = heaviest(node.open);
    if (element == none) {
      Cover cover;
      for (const std::uint32_t taken : node.taken) cover.push_back(taken);
      return race_.offer(std::move(cover));
    }
    node.parent = std::make_shared<const Remainder>(rest_);
    node.open.erase(element);
    Node spare{node.parent, node.taken | (rest_.partners[element] & node.open), node.open - rest_.partners[element]};
    stack.push_back(std::move(spare));
    node.taken.insert(element);
    stack.push_back(std::move(node));
  }

 private:
  // Fills rest_ with what the node has yet to hit, and takes the last element of any set. False if a set has none.
  bool propagate(Node& node) {
    rest_.partners = node.parent->partners;
    rest_.larger.clear();
    for (const Set& whole : node.parent->larger) {
      if (whole.intersects(node.taken)) continue;
      const Set set = whole & node.open;
      const std::uint32_t size = set.count();
      if (size > 2) {
        rest_.larger.push_back(set);
      } else if (size == 2) {
        for (const std::uint32_t element : set) {
          rest_.partners[element] |= set;
          rest_.partners[element].erase(element);
        }
      } else if (size == 1) {
        node.taken |= set;
        node.open -= set;
      } else {
        return false;
      }
    }
    std::erase_if(rest_.larger, [&](const Set& set) {
      Set partners = node.taken;
      for (const std::uint32_t element : set) partners |= rest_.partners[element];
      return partners.intersects(set);
    });
    return true;
  }

  // All but one of each clique of pairs, and one of each disjoint set among the elements left.
  std::int64_t bound(const Set& open) {
    Set rest = open;
    std::size_t count = 0;
    for (const std::uint32_t element : open) {
      const std::uint32_t degree = (rest_.partners[element] & open).count();
      if (degree > 0) order_[count++] = degree * capacity + element;
    }
    std::sort(order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(count));
    std::int64_t total = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t element = order_[i] % capacity;
      Set candidates = rest_.partners[element] & rest;
      if (!rest.contains(element) || candidates.empty()) continue;
      rest.erase(element);
      for (std::size_t j = i + 1; j < count && !candidates.empty(); ++j) {
        const std::uint32_t other = order_[j] % capacity;
        if (!candidates.contains(other)) continue;
        candidates &= rest_.partners[other];
        rest.erase(other);
        ++total;
      }
    }
    for (const bool triples : {true, false}) {
      for (const Set& set : rest_.larger) {
        if (!set.within(rest) || (triples && set.count() > 3)) continue;
        rest -= set;
        ++total;
      }
    }
    return total;
  }

  // `none` if nothing is left to hit.
  std::uint32_t heaviest(const Set& open) {
    // A set with one element more is about a quarter as likely to force anything.
    constexpr std::array<std::uint64_t, 8> weight_by_size = {0, 0, 1024, 256, 64, 16, 4, 1};
    for (const std::uint32_t element : open)
      weights_[element] = weight_by_size[2] * (rest_.partners[element] & open).count();
    for (const Set& set : rest_.larger) {
      const std::uint64_t weight = weight_by_size[std::min(set.count(), 7U)];
      for (const std::uint32_t element : set) weights_[element] += weight;
    }
    std::uint32_t best = none;
    for (const std::uint32_t element : open) {
      if (weights_[element] > (best == none ? 0 : weights_[best])) best = element;
    }
    return best;
  }

  static constexpr std::uint32_t capacity = 64 * Words;

  CoverRace& race_;
  CoverMeter meter_;
  Remainder rest_;
  std::array<std::uint32_t, capacity> order_{};
  std::array<std::uint64_t, capacity> weights_{};
};

template <std::size_t Words>
Steps run_dense_cover(const SetSystem& sets, CoverRace& race) {
  constexpr std::uint64_t unshared_dense_nodes = 32;  // most searches end within so many
  return race_depth_first(DenseCover<Words>::root(sets), unshared_dense_nodes, race,
                          [&race] { return DenseCover<Words>(race); });
}

}  // namespace

Steps cover_sets_densely(const SetSystem& sets, CoverRace& race) {
  if (sets.element_count() <= 64) return run_dense_cover<1>(sets, race);
  if (sets.element_count() <= 128) return run_dense_cover<2>(sets, race);
  return run_dense_cover<8>(sets, race);
}

}  // namespace rainbow
