#include "deletion/pairs/pair_kernel.hpp"

#include <array>
#include <utility>

#include "core/bits.hpp"
#include "deletion/pairs/confinement.hpp"
#include "deletion/pairs/pair_graph.hpp"

namespace rainbow {
namespace {

// A funnel may add so many edges. More would cost quadratic time around a vertex of high degree.
constexpr std::size_t most_funnel_edges = 128;
// Vertices of higher degree are no funnel's tip in practice, and testing one is quadratic.
constexpr std::uint32_t most_funnel_degree = 16;
// A change can enable a rule far away, so all vertices are tried again while a pass removes one in so many.
constexpr std::uint32_t worthwhile_part = 64;
constexpr std::uint64_t pops_between_polls = 64;

class PairReducer {
 public:
  PairReducer(const CoverKernel& kernel, const PairRules& rules, const Context& context)
      : graph_(kernel.sets),
        confinement_(graph_),
        rules_(rules),
        context_(context),
        step_(graph_.size(), kernel.step),
        waiting_(graph_.size()) {}

  bool apply(const Decisions& decisions) {
    for (const std::uint32_t vertex : decisions.taken) take(vertex);
    for (const std::uint32_t vertex : decisions.spared) {
      const auto is_spared = [&](std::uint32_t other) { return std::ranges::count(decisions.spared, other) > 0; };
      if (std::ranges::any_of(graph_.neighbors(vertex), is_spared)) return false;
      take_neighbors(vertex);
    }
    return true;
  }

  void run() {
    for (std::int64_t removed = 1, left = 0; removed > 0 && removed * worthwhile_part >= left;) {
      left = 0;
      for (std::uint32_t vertex = graph_.size(); vertex-- > 0;) {
        touch(vertex);
        left += graph_.degree(vertex) > 0 ? 1 : 0;
      }
      // The cheap rules leave nothing for a second pass.
      while (!low_.empty()) try_degree(pop(low_));
      const std::int64_t cost_before = step_.cost();
      drain();
      removed = step_.cost() - cost_before;
    }
  }

  CoverKernel finish(std::int64_t cost_before) {
    std::vector<std::uint32_t> number(graph_.size());
    for (std::uint32_t vertex = 0; vertex < graph_.size(); ++vertex) {
      if (graph_.degree(vertex) > 0) number[vertex] = step_.pass_on(vertex);
    }
    SetSystem pairs(step_.passed_count());
    for (std::uint32_t vertex = 0; vertex < graph_.size(); ++vertex) {
      for (const std::uint32_t other : graph_.neighbors(vertex)) {
        if (vertex < other) pairs.add(std::array{number[vertex], number[other]});
      }
    }
    const std::int64_t cost = cost_before + step_.cost();
    return {std::move(pairs), cost, std::make_shared<const CoverStep>(std::move(step_))};
  }

 private:
  using Vertices = std::span<const std::uint32_t>;

  std::uint32_t pop(std::vector<std::uint32_t>& queue) {
    if (++pops_ % pops_between_polls == 0) context_.check();
    const std::uint32_t last = queue.back();
    queue.pop_back();
    return last;
  }

  void touch(std::uint32_t vertex) {
    const std::uint32_t degree = graph_.degree(vertex);
    if (degree == 0) return;
    if (degree <= 2 && rules_.degree) {
      low_.push_back(vertex);
    } else if (std::exchange(waiting_[vertex], 1) == 0) {
      touched_.push_back(vertex);
    }
  }

  void drain() {
    // In rounds, so that a vertex is not tried again after each change near it.
    for (std::vector<std::uint32_t> round; !low_.empty() || !round.empty() || !touched_.empty();) {
      if (!low_.empty()) {
        try_degree(pop(low_));
        continue;
      }
      if (round.empty()) std::swap(round, touched_);
      const std::uint32_t vertex = pop(round);
      waiting_[vertex] = 0;
      if (graph_.degree(vertex) == 0) continue;
      if (rules_.unconfined && confinement_.is_unconfined(vertex)) {
        take(vertex);
      } else if (!(rules_.twins && try_twins(vertex)) && !(rules_.funnels && try_funnel(vertex)) && rules_.desks) {
        try_desk(vertex);
      }
    }
  }

  void remove(std::uint32_t vertex) {
    graph_.remove(vertex, [&](std::uint32_t other) { touch(other); });
  }
  void take(std::uint32_t vertex) {
    step_.take(vertex);
    remove(vertex);
  }
  void take_neighbors(std::uint32_t vertex) {
    for (const std::uint32_t other : graph_.neighbors(vertex)) take(other);
  }

  // For two vertices that are not adjacent.
  void merge(std::uint32_t kept, std::uint32_t merged) {
    const Vertices around = graph_.neighbors(merged);
    near_.assign(around.begin(), around.end());
    for (const std::uint32_t other : near_) graph_.connect(kept, other);
    remove(merged);
    touch(kept);
  }

  // Some smallest cover holds either `inner` or all their neighbors `outer`, which are one more and not adjacent. The
  // one of highest degree then stands for them all.
  void fold(Vertices inner, std::span<std::uint32_t> outer) {
    std::swap(outer[0], *std::ranges::max_element(outer, {}, [&](std::uint32_t v) { return graph_.degree(v); }));
    step_.defer(outer.first(1), outer.subspan(1), inner);
    for (const std::uint32_t vertex : inner) remove(vertex);
    for (const std::uint32_t vertex : outer.subspan(1)) merge(outer[0], vertex);
  }

  void try_degree(std::uint32_t vertex) {
    if (graph_.degree(vertex) > 2) return touch(vertex);
    const Vertices around = graph_.neighbors(vertex);
    if (around.size() < 2 || graph_.adjacent(around[0], around[1])) return take_neighbors(vertex);
    std::array outer = {around[0], around[1]};
    fold(std::array{vertex}, outer);
  }

  bool try_twins(std::uint32_t vertex) {
    if (graph_.degree(vertex) != 3) return false;
    std::array<std::uint32_t, 3> outer{};
    std::ranges::copy(graph_.neighbors(vertex), outer.begin());
    std::ranges::sort(outer, {}, [&](std::uint32_t v) { return std::pair(graph_.degree(v), v); });
    for (const std::uint32_t twin : graph_.neighbors(outer[0])) {
      if (twin == vertex || graph_.degree(twin) != 3) continue;
      if (!graph_.adjacent(twin, outer[1]) || !graph_.adjacent(twin, outer[2])) continue;
      if (graph_.adjacent(outer[0], outer[1]) || graph_.adjacent(outer[0], outer[2]) ||
          graph_.adjacent(outer[1], outer[2])) {
        take_neighbors(vertex);
      } else {
        fold(std::array{vertex, twin}, outer);
      }
      return true;
    }
    return false;
  }

  // The neighbors of `inside` that are not in `opposite`, each once.
  void collect_outside(Vertices inside, Vertices opposite, std::vector<std::uint32_t>& outside) {
    outside.clear();
    for (const std::uint32_t vertex : inside) {
      for (const std::uint32_t other : graph_.neighbors(vertex)) {
        if (std::ranges::count(opposite, other) == 0) outside.push_back(other);
      }
    }
    std::ranges::sort(outside);
    outside.erase(std::unique(outside.begin(), outside.end()), outside.end());
  }

  // Some smallest cover holds one of the two sets and misses the other, and they have no common neighbor.
  void replace_alternatives(Vertices one, Vertices other) {
    collect_outside(one, other, near_);
    collect_outside(other, one, far_);
    step_.defer(near_, other, one);
    for (const std::uint32_t a : near_) {
      for (const std::uint32_t b : far_) graph_.connect(a, b);
    }
    for (const Vertices side : {one, other}) {
      for (const std::uint32_t vertex : side) remove(vertex);
    }
  }

  // Two of the vertices that are not adjacent, leaving out `skipped`; or `none` twice.
  [[nodiscard]] std::array<std::uint32_t, 2> gap_among(Vertices vertices, std::uint32_t skipped) const {
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      for (std::size_t j = 0; j < i && vertices[i] != skipped; ++j) {
        if (vertices[j] != skipped && !graph_.adjacent(vertices[i], vertices[j])) return {vertices[i], vertices[j]};
      }
    }
    return {none, none};
  }

  // The neighbors of a funnel's tip are a clique but for one, the stem.
  bool try_funnel(std::uint32_t tip) {
    if (graph_.degree(tip) > most_funnel_degree) return false;
    const Vertices around = graph_.neighbors(tip);
    const std::array gap = gap_among(around, none);
    if (gap[0] == none) {
      take_neighbors(tip);
      return true;
    }
    for (const std::uint32_t stem : gap) {
      if (std::size_t{graph_.degree(stem) - 1} * (around.size() - 1) > most_funnel_edges) continue;
      if (gap_among(around, stem)[0] != none) continue;
      for (const std::uint32_t other : around) {
        if (other != stem && graph_.adjacent(other, stem)) take(other);
      }
      replace_alternatives(std::array{tip}, std::array{stem});
      return true;
    }
    return false;
  }

  // A desk is a hole of four vertices of degree three or more, in which each opposite two have at most two neighbors
  // outside, and none in common with the other two.
  bool is_desk(Vertices one, Vertices other) {
    if (graph_.adjacent(one[0], one[1])) return false;
    collect_outside(one, other, near_);
    collect_outside(other, one, far_);
    return near_.size() <= 2 && far_.size() <= 2 && std::ranges::find_first_of(near_, far_) == near_.end();
  }

  void try_desk(std::uint32_t vertex) {
    const auto fits = [&](std::uint32_t v) { return graph_.degree(v) == 3 || graph_.degree(v) == 4; };
    if (!fits(vertex)) return;
    const Vertices around = graph_.neighbors(vertex);
    for (std::size_t i = 1; i < around.size(); ++i) {
      for (std::size_t j = 0; j < i && fits(around[i]); ++j) {
        const std::array other = {around[i], around[j]};
        if (!fits(other[1]) || graph_.adjacent(other[0], other[1])) continue;
        for (const std::uint32_t opposite : graph_.neighbors(other[0])) {
          if (opposite == vertex || !fits(opposite) || !graph_.adjacent(opposite, other[1])) continue;
          if (const std::array one = {vertex, opposite}; is_desk(one, other)) return replace_alternatives(one, other);
        }
      }
    }
  }

  PairGraph graph_;
  Confinement confinement_;
  PairRules rules_;
  const Context& context_;
  CoverStep step_;
  std::vector<std::uint8_t> waiting_;   // whether a vertex waits for the other rules
  std::vector<std::uint32_t> low_;      // had degree one or two
  std::vector<std::uint32_t> touched_;  // for the other rules
  std::vector<std::uint32_t> near_;
  std::vector<std::uint32_t> far_;
  std::uint64_t pops_ = 0;
};

}  // namespace

std::optional<CoverKernel> reduce_pairs(const CoverKernel& kernel, const Decisions& decisions, const PairRules& rules,
                                        const Context& context) {
  PairReducer reducer(kernel, rules, context);
  if (!reducer.apply(decisions)) return std::nullopt;
  reducer.run();
  return reducer.finish(kernel.cost);
}

}  // namespace rainbow
