// The exact search for an odd hole through one item, in a view or in its complement.
//
// It extends an induced path from the item, and takes exponential time at worst. A branch ends when no target can be
// reached, when none can be reached with the right parity, or when the same remainder has been searched before.
#pragma once

#include <unordered_set>
#include <utility>

#include "core/random.hpp"
#include "structure/dense_graph.hpp"

namespace rainbow {

// Tables with a set for each item are quadratic, so larger views go without them.
inline constexpr std::uint32_t max_tabled_items = 8192;

template <std::size_t Words>
class OddHoleSearch {
 public:
  using Set = Bits<Words>;

  OddHoleSearch(const DenseGraph<Words>& graph, bool complement, const Context& context)
      : graph_(graph), context_(context), all_(graph.all()), complement_(complement) {}

  // A hole in order, with two items of `ends`, which are neighbors of the pivot, and the rest in `inner`, which are
  // not.
  ItemList through(std::uint32_t pivot, const Set& ends, const Set& inner) {
    for (const std::uint32_t limit : {7U, 11U, none}) {
      limit_ = limit;
      cut_short_ = false;
      if (!searched_.empty()) searched_.clear();
      Set later = ends;
      for (const std::uint32_t start : ends) {
        later.erase(start);
        path_ = {pivot, start};
        if (extend(inner, later - near(start))) return path_;
      }
      if (!cut_short_) break;
    }
    return {};
  }

 private:
  // All that matters about a path.
  struct Remainder {
    Set next;
    Set inner;
    Set targets;
    std::size_t length;

    bool operator==(const Remainder& other) const = default;
  };
  struct RemainderHash {
    std::size_t words;

    std::size_t operator()(const Remainder& rest) const {
      std::uint64_t hash = rest.length;
      for (const Set* set : {&rest.next, &rest.inner, &rest.targets}) {
        for (std::size_t i = 0; i < words; ++i) hash = Random::mix(hash + set->words()[i]);
      }
      return hash;
    }
  };

  [[nodiscard]] std::size_t word_count() const { return (graph_.size() + 63) / 64; }

  [[nodiscard]] Set near(std::uint32_t item) const {
    if (!complement_) return graph_.closed(item);
    Set set = all_ - graph_.closed(item);
    set.insert(item);
    return set;
  }

  bool extend(Set inner, Set targets) {
    for (std::vector<Remainder> branches;;) {
      context_.check_at(++steps_);
      const Set around = near(path_.back());
      if (path_.size() % 2 == 0 && around.intersects(targets)) {
        path_.push_back((around & targets).first());
        return true;
      }
      Remainder rest{around & inner, inner - around, targets - around, path_.size()};
      if (is_promising(rest)) branches.push_back(std::move(rest));
      if (branches.empty()) return false;
      Remainder& top = branches.back();
      path_.resize(top.length);
      path_.push_back(top.next.first());
      top.next.erase(path_.back());
      inner = top.inner;
      targets = top.targets;
      if (top.next.empty()) branches.pop_back();
    }
  }

  // Also trims the remainder to what the path can reach.
  bool is_promising(Remainder& rest) {
    if (rest.next.empty() || rest.targets.empty()) return false;
    if (rest.length + 2 > limit_) {
      cut_short_ = true;
      return false;
    }
    if (rest.next.count() == 1) return true;
    context_.check();
    Set reached = rest.next;
    for (Set layer = reached; !layer.empty();) {
      const Set before = reached;
      for (const std::uint32_t item : layer) reached |= near(item);
      layer = (reached - before) & rest.inner;
    }
    rest.inner &= reached;
    rest.targets &= reached;
    if (rest.targets.empty()) return false;
    constexpr std::size_t most_words_kept = 1 << 20;
    if (searched_.size() * (word_count() + 2) > most_words_kept) searched_.clear();
    Remainder key = rest;
    if (limit_ == none) key.length %= 2;
    return searched_.insert(std::move(key)).second && (graph_.size() > max_tabled_items || has_closing_walk(rest));
  }

  // Whether a walk in which any three consecutive items are an induced path reaches a target with the right parity.
  // In a bipartite graph, and in the line graph of one, no such walk closes an odd cycle.
  bool has_closing_walk(const Remainder& rest) {
    if (taken_.empty()) taken_.assign(2 * std::size_t{graph_.size()}, Set(graph_.size()));
    for (const std::uint32_t item : rest.next | rest.inner)
      taken_[2 * item] = taken_[2 * item + 1] = Set(graph_.size());
    arcs_.clear();
    for (const std::uint32_t item : rest.next) arcs_.emplace_back(path_.back(), item);
    for (std::size_t at = 0, length = rest.length + 1; at < arcs_.size(); ++length) {
      if (length >= limit_) {
        cut_short_ = true;
        return false;
      }
      for (const std::size_t layer_end = arcs_.size(); at < layer_end; ++at) {
        const auto [from, item] = arcs_[at];
        const Set onward = near(item) - near(from);
        if (length % 2 == 0 && onward.intersects(rest.targets)) return true;
        Set& taken = taken_[2 * item + length % 2];
        for (const std::uint32_t other : (onward & rest.inner) - taken) arcs_.emplace_back(item, other);
        taken |= onward;
      }
    }
    return false;
  }

  const DenseGraph<Words>& graph_;
  const Context& context_;
  Set all_;
  bool complement_;
  std::uint32_t limit_ = none;  // on the length of the hole
  bool cut_short_ = false;      // by that limit
  ItemList path_;
  std::unordered_set<Remainder, RemainderHash> searched_{0, RemainderHash{word_count()}};
  std::vector<Set> taken_;  // the steps that walks have taken from each item, by parity
  std::vector<std::pair<std::uint32_t, std::uint32_t>> arcs_;
  std::uint64_t steps_ = 0;
};

}  // namespace rainbow
