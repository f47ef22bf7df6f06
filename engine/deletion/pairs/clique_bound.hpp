// Finds the vertices that a search for a large stable set has to branch on.
//
// A stable set takes at most one vertex of a clique, so k cliques bound it by k. A further vertex raises that bound
// only if it and every clique can contribute at once. As in MaxSAT, each clique is a clause: take the vertex, and
// follow the cliques that are left with one choice. If one is left with none, then one of the cliques involved must go
// without. Each of them gets a share in one new excuse, which only one can use, and so they serve in later conflicts
// too (Li, Jiang and Manyà, "On minimization of the number of branches in branch-and-bound algorithms for the maximum
// clique problem", 2017).
#pragma once

#include <array>
#include <bit>
#include <vector>

#include "core/bits.hpp"

namespace rainbow {

template <std::size_t Words>
class CliqueBound {
 public:
  using Set = Bits<Words>;

  explicit CliqueBound(const std::vector<Set>& neighbors) : neighbors_(neighbors.data()) {}

  // The candidates beyond a subset that has no stable set of more than `most` vertices.
  [[nodiscard]] Set excess(Set candidates, std::int32_t most) {
    covered_ = candidates;
    for (count_ = 0; static_cast<std::int32_t>(count_) < most && !candidates.empty();)
      add_clique(take_clique(candidates));
    covered_ -= candidates;
    if (count_ == 0) return candidates;
    for (const std::uint32_t vertex : Set(candidates)) {
      if (squeeze_in(vertex)) candidates.erase(vertex);
    }
    if (candidates.empty()) return candidates;
    prepare_clauses();
    for (const std::uint32_t vertex : Set(candidates)) {
      if (excuse_count_ < most_excuses && excuse(vertex)) candidates.erase(vertex);
    }
    return candidates;
  }

  // A maximal clique of the lowest vertices, which it takes out of `rest`.
  Set take_clique(Set& rest) const {
    Set clique;
    Set choices = rest;
    for (std::uint32_t vertex = choices.first(); vertex != none; vertex = choices.first()) {
      clique.insert(vertex);
      choices &= neighbors_[vertex];
    }
    rest -= clique;
    return clique;
  }

  // The cliques followed since the last call.
  std::uint64_t take_steps() { return std::exchange(steps_, 0); }

 private:
  using Index = std::uint16_t;
  static constexpr std::size_t capacity = 64 * Words;
  static constexpr std::uint32_t most_excuses = 64;

  void add_clique(const Set& clique) {
    for (const std::uint32_t vertex : clique) clique_of_[vertex] = static_cast<Index>(count_);
    cliques_[count_++] = clique;
  }

  // A clique other than `skipped` that the vertex can join, or `none`.
  [[nodiscard]] std::uint32_t home_for(std::uint32_t vertex, std::uint32_t skipped) const {
    for (const std::uint32_t other : neighbors_[vertex] & covered_) {
      const std::uint32_t clique = clique_of_[other];
      if (clique != skipped && cliques_[clique].within(neighbors_[vertex])) return clique;
    }
    return none;
  }

  void put(std::uint32_t vertex, std::uint32_t clique) {
    cliques_[clique].insert(vertex);
    clique_of_[vertex] = static_cast<Index>(clique);
  }

  // Puts the vertex into a clique by moving the one member that it misses into another.
  bool squeeze_in(std::uint32_t vertex) {
    for (Set around = neighbors_[vertex] & covered_; !around.empty();) {
      const std::uint32_t clique = clique_of_[around.first()];
      around -= cliques_[clique];
      ++steps_;
      const Set missed = cliques_[clique] - neighbors_[vertex];
      const std::uint32_t misses = missed.count();
      if (misses > 1) continue;
      if (misses == 1) {
        const std::uint32_t home = home_for(missed.first(), clique);
        if (home == none) continue;
        cliques_[clique] -= missed;
        put(missed.first(), home);
      }
      put(vertex, clique);
      covered_.insert(vertex);
      return true;
    }
    return false;
  }

  void prepare_clauses() {
    excuse_count_ = 0;
    sharers_.clear();
    singles_.clear();
    for (std::uint32_t clique = 0; clique < count_; ++clique) {
      size_[clique] = static_cast<Index>(cliques_[clique].count());
      excuses_of_[clique] = 0;
      if (size_[clique] == 1) singles_.push_back(static_cast<Index>(clique));
    }
  }

  // Adds the vertex as a clique of its own, if that leads to a conflict.
  bool excuse(std::uint32_t vertex) {
    const std::uint32_t own = count_;
    cliques_[own] = Set();
    put(vertex, own);
    size_[own] = 1;
    excuses_of_[own] = 0;
    open_ = covered_;
    open_.insert(vertex);
    used_excuses_ = 0;
    std::copy_n(size_.begin(), own + 1, choices_.begin());
    std::uint32_t conflict = follow(own);
    for (std::size_t i = 0; i < singles_.size() && conflict == none; ++i) {
      if (size_[singles_[i]] == 1) conflict = follow(singles_[i]);
    }
    if (conflict == none) return false;
    share_excuse(conflict);
    covered_.insert(vertex);
    ++count_;
    return true;
  }

  // Makes the last choice of a clique, and all that follow from it. Returns a clique that has none left, or `none`.
  std::uint32_t follow(std::uint32_t first) {
    queue_[0] = static_cast<Index>(first);
    std::size_t end = 1;
    const auto runs_out = [&](Index clique) {
      queue_[end] = clique;
      end += --choices_[clique] == 1 ? 1 : 0;
      return choices_[clique] == 0;
    };
    for (std::size_t next = 0; next < end; ++next) {
      ++steps_;
      const Index clique = queue_[next];
      if (const std::uint32_t chosen = (cliques_[clique] & open_).first(); chosen != none) {
        const Set excluded = neighbors_[chosen] & open_;
        open_ -= excluded;
        open_.erase(chosen);
        decided_by_[chosen] = clique;
        for (const std::uint32_t vertex : excluded) {
          decided_by_[vertex] = clique;
          if (runs_out(clique_of_[vertex])) return clique_of_[vertex];
        }
        continue;
      }
      const int chosen = std::countr_zero(excuses_of_[clique] & ~used_excuses_);
      used_excuses_ |= std::uint64_t{1} << chosen;
      used_by_[chosen] = clique;
      for (std::size_t at = first_sharer_[chosen]; at < first_sharer_[chosen + 1]; ++at) {
        if (sharers_[at] != clique && runs_out(sharers_[at])) return sharers_[at];
      }
    }
    return none;
  }

  // Gives a new excuse to the clique, and to those whose choices left it none.
  void share_excuse(std::uint32_t conflict) {
    const std::uint64_t fresh = std::uint64_t{1} << excuse_count_;
    const auto share = [&](Index clique) {
      if ((excuses_of_[clique] & fresh) != 0) return;
      excuses_of_[clique] |= fresh;
      ++size_[clique];
      sharers_.push_back(clique);
    };
    share(static_cast<Index>(conflict));
    for (std::size_t next = first_sharer_[excuse_count_]; next < sharers_.size(); ++next) {
      const Index clique = sharers_[next];
      for (const std::uint32_t vertex : cliques_[clique]) share(decided_by_[vertex]);
      for (std::uint64_t older = excuses_of_[clique] & ~fresh; older != 0; older &= older - 1)
        share(used_by_[std::countr_zero(older)]);
    }
    first_sharer_[++excuse_count_] = sharers_.size();
  }

  const Set* neighbors_;
  std::uint64_t steps_ = 0;

  // The cliques.
  std::uint32_t count_ = 0;
  Set covered_;
  std::array<Set, capacity> cliques_;
  std::array<Index, capacity> clique_of_{};

  // Their excuses.
  std::uint32_t excuse_count_ = 0;
  std::array<std::uint64_t, capacity> excuses_of_{};
  std::array<Index, capacity> size_{};  // vertices and excuses
  std::array<std::size_t, most_excuses + 1> first_sharer_{};
  std::vector<Index> sharers_;
  std::vector<Index> singles_;  // the cliques that began with one vertex

  // One attempt to excuse a vertex.
  Set open_;
  std::uint64_t used_excuses_ = 0;
  std::array<Index, capacity> choices_{};
  std::array<Index, capacity> decided_by_{};  // by vertex
  std::array<Index, most_excuses> used_by_{};
  std::array<Index, capacity + 1> queue_{};
};

}  // namespace rainbow
