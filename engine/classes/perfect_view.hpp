// The search for an odd hole or an odd antihole on a bitset view.
//
// Neither has a simplicial item, twins or a clique cutset, so these are taken out first and again whenever an item has
// been searched and removed. Holes of five come first, being the best to branch on and the cheapest to find.
#pragma once

#include "classes/dense_reductions.hpp"
#include "classes/elimination.hpp"
#include "classes/odd_hole_search.hpp"

namespace rainbow {

template <std::size_t Words>
class ImperfectionSearch {
 public:
  using Set = Bits<Words>;

  ImperfectionSearch(const DenseGraph<Words>& graph, const Context& context)
      : graph_(graph), context_(context), holes_(graph, false, context), antiholes_(graph, true, context) {}

  ItemList run(Set items) {
    eliminate_simplicial(graph_, items, items);
    if (items.empty()) return {};
    if (ItemList hole = five_hole(items.first(), items); !hole.empty()) return hole;
    drop_twins(graph_, items, 1);
    if (is_plainly_perfect(items)) return {};
    Set later = items;
    for (const std::uint32_t pivot : items) {
      context_.check();
      if (ItemList hole = five_hole(pivot, later); !hole.empty()) return hole;
      later.erase(pivot);
    }
    for (pieces_.push_back(items); !pieces_.empty();) {
      Set piece = std::move(pieces_.back());
      pieces_.pop_back();
      if (ItemList found = search_piece(std::move(piece)); !found.empty()) return found;
    }
    return {};
  }

 private:
  [[nodiscard]] ItemList five_hole(std::uint32_t pivot, const Set& items) const {
    const Set far = items - graph_.closed(pivot);
    Set ends = items - far;
    for (const std::uint32_t a : items - far) {
      ends.erase(a);
      const Set after_a = graph_.closed(a) & far;
      if (after_a.empty()) continue;
      for (const std::uint32_t b : ends - graph_.closed(a)) {
        const Set before_b = (graph_.closed(b) & far) - after_a;
        if (before_b.empty()) continue;
        for (const std::uint32_t c : after_a - graph_.closed(b)) {
          if (before_b.intersects(graph_.closed(c))) return {pivot, a, c, (before_b & graph_.closed(c)).first(), b};
        }
      }
    }
    return {};
  }

  bool is_plainly_perfect(const Set& items) {
    if (items.count() < 5) return true;
    if (is_two_cliques(items)) return true;
    return graph_.size() <= max_tabled_items && (induced_odd_cycle(graph_, items).empty() || edges_alternate(items));
  }

  // Whether the complement is bipartite, by a breadth-first search in it.
  [[nodiscard]] bool is_two_cliques(Set items) const {
    while (!items.empty()) {
      Set layer(graph_.size());
      for (layer.insert(items.first()); !layer.empty();) {
        items -= layer;
        Set common = items;
        for (const std::uint32_t item : layer) {
          const auto& closed = graph_.closed(item);
          if (!layer.within(closed)) return false;
          common &= closed;
        }
        layer = items - common;
      }
    }
    return true;
  }

  // Whether the edges have two colors that differ along every induced path, as in the line graph of a bipartite
  // graph. An odd hole has no such coloring, and nor has an odd antihole, in which the edges {i, i + (n - 1) / 2}
  // follow one another around an odd cycle.
  bool edges_alternate(const Set& items) {
    colored_.assign(2 * std::size_t{graph_.size()}, Set(graph_.size()));
    std::vector<std::array<std::uint32_t, 3>> pending;
    const auto paint = [&](std::uint32_t a, std::uint32_t b, std::uint32_t color) {
      colored_[2 * a + color].insert(b);
      colored_[2 * b + color].insert(a);
      pending.push_back({a, b, color});
      pending.push_back({b, a, color});
    };
    for (const std::uint32_t root : items) {
      for (const std::uint32_t other : graph_.closed(root) & items) {
        if (other <= root || colored_[2 * root].contains(other) || colored_[2 * root + 1].contains(other)) continue;
        for (paint(root, other, 0); !pending.empty();) {
          const auto [from, item, color] = pending.back();
          pending.pop_back();
          const Set onward = (graph_.closed(item) & items) - graph_.closed(from);
          if (onward.intersects(colored_[2 * item + color])) return false;
          for (const std::uint32_t next : onward - colored_[2 * item + 1 - color]) paint(item, next, 1 - color);
        }
      }
    }
    return true;
  }

  ItemList search_piece(Set piece) {
    eliminate_simplicial(graph_, piece, piece);
    drop_twins(graph_, piece, 1);
    while (!is_plainly_perfect(piece)) {
      context_.check();
      const std::uint32_t pivot = piece.first();
      Set around = graph_.closed(pivot) & piece;
      around.erase(pivot);
      Set far = piece - graph_.closed(pivot);
      piece.erase(pivot);
      // Whatever passes through the pivot leaves its neighborhood for a single component of the rest.
      while (!far.empty()) {
        const Set part = component_of(graph_, far, far.first());
        const Set ends = closed_neighborhood(graph_, part) & around;
        far -= part;
        if (graph_.is_clique(ends)) {
          pieces_.push_back(part | ends);
          piece -= part;
          continue;
        }
        if (ItemList hole = holes_.through(pivot, ends, part); !hole.empty()) return hole;
        if (ItemList antihole = long_antihole(pivot, ends, part); !antihole.empty()) return antihole;
      }
      eliminate_simplicial(graph_, piece, around);
    }
    return {};
  }

  // In an antihole of seven or more, the two items that miss the pivot each see at least three of its neighbors.
  ItemList long_antihole(std::uint32_t pivot, const Set& around, const Set& far) {
    Set ends(graph_.size());
    for (const std::uint32_t item : closed_neighborhood(graph_, around) & far) {
      const Set seen = graph_.closed(item) & around;
      if (seen.count() >= 3 && !graph_.is_clique(seen)) ends.insert(item);
    }
    return antiholes_.through(pivot, ends, around);
  }

  const DenseGraph<Words>& graph_;
  const Context& context_;
  OddHoleSearch<Words> holes_;
  OddHoleSearch<Words> antiholes_;
  std::vector<Set> pieces_;
  std::vector<Set> colored_;  // the neighbors of each item, by the color of the edge
};

}  // namespace rainbow
