#include "matching/blocks/block_folding.hpp"

#include <atomic>
#include <deque>

#include "core/backwards.hpp"
#include "matching/greedy.hpp"
#include "matching/search/bitset_search.hpp"
#include "matching/search/search.hpp"
#include "structure/block_view.hpp"
#include "structure/tree_schedule.hpp"

namespace rainbow {
namespace {

constexpr std::uint32_t unsolved = none - 1;

// If `parent_edge` is chosen, then `color` takes `edge`, which may be `none`, instead of what its block chose.
struct Detour {
  std::uint32_t parent_edge;
  std::uint32_t color;
  std::uint32_t edge;
};

// A block's part of its batch's list.
struct DetourRange {
  const std::vector<Detour>* list = nullptr;
  std::uint32_t first = 0;
  std::uint32_t end = 0;
};

// What all threads write, each for its own blocks but for the atomics.
struct Folding {
  Folding(const Instance& whole, const BlockTree& blocks, const Budget& budget)
      : instance(whole),
        tree(blocks),
        weights(whole.edge_count()),
        chosen(whole.color_count()),
        detours_of(blocks.size()) {
    constexpr std::size_t grain = 1 << 18;
    budget.for_ranges(weights.size(), grain, [&](std::size_t first, std::size_t end) {
      std::copy_n(whole.weights().data() + first, end - first, weights.data() + first);
    });
    budget.for_ranges(chosen.size(), grain, [&](std::size_t first, std::size_t end) {
      std::fill(chosen.data() + first, chosen.data() + end, unsolved);
    });
  }

  const Instance& instance;
  const BlockTree& tree;
  Buffer<Weight> weights;          // less the losses so far
  Buffer<std::uint32_t> chosen;    // by color: an edge, `none` or `unsolved`
  Buffer<DetourRange> detours_of;  // by block
  std::atomic<Weight> value = 0;
  std::atomic<Weight> bound = 0;    // on the blocks done
  std::atomic<Weight> pending = 0;  // on the others, if progress is watched
};

class BlockFolder {
 public:
  BlockFolder(Folding& folding, std::vector<Detour>& detours, const Techniques& techniques, const Budget& budget)
      : folding_(folding),
        detours_(detours),
        techniques_(techniques),
        budget_(budget),
        view_(folding.instance, folding.tree, budget),
        bitset_(budget) {}

  void run(std::span<const std::uint32_t> blocks) {
    budget_.attempt([&] {
      for (std::size_t at = 0; at < blocks.size(); ++at) {
        budget_.check();
        view_.prefetch(blocks, at, folding_.weights);
        fold(blocks[at]);
        if (at % 4096 == 4095) publish();
      }
    });
    publish();
    budget_.tally().add(Counter::blocks_by_bitset, by_bitset_);
  }

 private:
  void publish() {
    folding_.value += std::exchange(value_, 0);
    folding_.bound += std::exchange(bound_, 0);
    folding_.pending -= std::exchange(settled_, 0);
    if (budget_.watched()) report(0, 0);
  }

  void report(Weight value, Weight bound) const {
    // In this order a block that another thread publishes meanwhile is counted twice, and never left out.
    const Weight pending = folding_.pending;
    budget_.report({folding_.value + value, pending + folding_.bound + bound});
  }

  // The best matching of the block that avoids both rows.
  void solve(std::array<std::uint32_t, 2> without, const Goal& goal, Outcome& outcome) {
    const Packing& packing = view_.packing();
    if (one_color_) return take_heaviest(without, outcome);
    if (small_) return bitset_.run(outcome, goal, without);
    const Goal raised{outcome.to_beat(goal), goal.ceiling, goal.report};
    Outcome found;
    if (without == std::array{no_row, no_row}) {
      found = search_packing(packing, raised, techniques_, budget_);
    } else {
      ItemList items;
      for (std::uint32_t item = 0; item < packing.size(); ++item) {
        if (!packing[item].meets({{without[0], without[1], no_row}, 0, 0})) items.push_back(item);
      }
      const Packing rest = subpacking(packing, items, budget_);
      found = search_packing(rest, raised, techniques_, budget_);
      to_origins(rest, found.items);
    }
    outcome.offer(packing, std::move(found.items));
    outcome.tighten(found.bound);
  }

  // Most blocks of a sparse instance have a single color of their own.
  void take_heaviest(std::array<std::uint32_t, 2> without, Outcome& outcome) {
    const Packing& packing = view_.packing();
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      if (packing[item].weight <= outcome.value || packing[item].in(without[0]) || packing[item].in(without[1]))
        continue;
      outcome.value = packing[item].weight;
      outcome.items.assign(1, item);
    }
    outcome.bound = outcome.value;
  }

  void fold(std::uint32_t block) {
    view_.load(block, folding_.weights);
    const Packing& packing = view_.packing();
    const auto own = folding_.tree.own_colors(block);
    small_ = techniques_.bitset && packing.size() <= BitsetSearch<1>::capacity;
    one_color_ = small_ && own.size() == 1;
    Weight share = 0;
    if (budget_.watched()) {
      for (const ColorId color : own)
        share += heaviest_in_color(folding_.instance, folding_.instance.weights(), index(color));
    }
    Goal goal;
    if (small_) {
      if (!one_color_) bitset_.assign(packing);
      ++by_bitset_;
    } else {
      budget_.tally().add(Counter::blocks_by_search, 1);
      publish();
      if (budget_.watched()) goal.report = [&](Weight value, Weight bound) { report(value, bound - share); };
    }
    clear(base_);
    solve({}, goal, base_);
    for (const ColorId color : own) folding_.chosen[index(color)] = none;
    for (const std::uint32_t item : base_.items)
      folding_.chosen[index(own[packing[item].color_row() - 1])] = packing[item].origin;
    value_ += base_.value;
    bound_ += base_.bound;
    settled_ += share;
    // An unproved block ends the work, so its parent color stays unsolved and cannot conflict with it.
    if (base_.bound > base_.value) throw Stopped();

    const auto first = static_cast<std::uint32_t>(detours_.size());
    known_ = 0;
    for (const Item& parent_edge : view_.parent_edges()) charge(parent_edge, own);
    folding_.detours_of[block] = {&detours_, first, static_cast<std::uint32_t>(detours_.size())};
  }

  static void clear(Outcome& outcome) {
    outcome.value = 0;
    outcome.bound = max_total_weight;
    outcome.items.clear();
  }

  // Takes as the start the known matching that loses least to the parent edge.
  void start_around(const Item& parent_edge, Outcome& outcome) {
    const Packing& packing = view_.packing();
    const auto compatible = [&](std::uint32_t item) { return !parent_edge.meets(packing[item]); };
    clear(outcome);
    for (std::size_t i = 0; i <= known_ && outcome.value < base_.value; ++i) {
      const ItemList& items = i == 0 ? base_.items : others_[i - 1].items;
      Weight value = 0;
      for (const std::uint32_t item : items) value += compatible(item) ? packing[item].weight : 0;
      if (value <= outcome.value) continue;
      outcome.value = value;
      outcome.items.clear();
      std::ranges::copy_if(items, std::back_inserter(outcome.items), compatible);
    }
  }

  void charge(const Item& parent_edge, std::span<const ColorId> own) {
    const Packing& packing = view_.packing();
    const Weight weight = folding_.instance.weights()[parent_edge.origin];
    if (weight <= 0 ||
        std::ranges::none_of(base_.items, [&](std::uint32_t item) { return parent_edge.meets(packing[item]); }))
      return;
    Outcome& around = others_[known_];
    start_around(parent_edge, around);
    // A loss of the edge's whole weight rules it out, and the exact figure no longer matters.
    const Goal goal{std::max<Weight>(0, base_.value - weight), base_.value, {}};
    around.tighten(base_.value);
    if (!around.settles(goal)) solve({parent_edge.rows[0], parent_edge.rows[1]}, goal, around);
    if (!around.settles(goal)) throw Stopped();
    const Weight loss = std::min(weight, base_.value - around.value);
    std::atomic_ref(folding_.weights[parent_edge.origin]).fetch_sub(loss, std::memory_order_relaxed);
    if (known_ + 1 < others_.size()) ++known_;
    if (loss == weight) return;

    edge_by_color_.assign(own.size(), none);
    for (const std::uint32_t item : around.items) edge_by_color_[packing[item].color_row() - 1] = packing[item].origin;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (edge_by_color_[i] != folding_.chosen[index(own[i])])
        detours_.push_back({parent_edge.origin, index(own[i]), edge_by_color_[i]});
    }
  }

  Folding& folding_;
  std::vector<Detour>& detours_;
  const Techniques& techniques_;
  const Budget& budget_;
  BlockView view_;
  BitsetSearch<1> bitset_;
  bool small_ = false;
  bool one_color_ = false;
  Outcome base_;
  std::array<Outcome, 8> others_;  // for earlier parent edges of this block
  std::size_t known_ = 0;
  std::vector<std::uint32_t> edge_by_color_;
  Weight value_ = 0;
  Weight bound_ = 0;
  Weight settled_ = 0;
  std::uint64_t by_bitset_ = 0;
};

Outcome unfold(Folding& folding) {
  for (const std::uint32_t block : backwards(folding.tree.order())) {
    const auto [list, first, end] = folding.detours_of[block];
    if (first == end) continue;
    const std::uint32_t parent_edge = folding.chosen[index(folding.tree.parent_color(block))];
    for (const Detour& detour : std::span(*list).subspan(first, end - first)) {
      if (detour.parent_edge == parent_edge) folding.chosen[detour.color] = detour.edge;
    }
  }
  Outcome outcome{0, folding.bound, {}};
  for (std::uint32_t color = 0; color < folding.chosen.size(); ++color) {
    const std::uint32_t edge = folding.chosen[color];
    if (edge == unsolved) {
      outcome.bound += heaviest_in_color(folding.instance, folding.weights, color);
    } else if (edge != none) {
      outcome.items.push_back(edge);
      outcome.value += folding.instance.weights()[edge];
    }
  }
  return outcome;
}

}  // namespace

Folded solve_by_blocks(const Instance& instance, const Techniques& techniques, const Budget& budget) {
  const BlockTree tree(instance, budget);
  Folding folding(instance, tree, budget);
  if (budget.watched()) folding.pending = bound_by_colors(instance);
  std::deque<std::vector<Detour>> detours;
  std::mutex detours_mutex;
  run_bottom_up(tree, budget, [&](std::span<const std::uint32_t> blocks) {
    budget.attempt([&] {
      std::unique_lock lock(detours_mutex);
      std::vector<Detour>& own = detours.emplace_back();
      lock.unlock();
      BlockFolder(folding, own, techniques, budget).run(blocks);
    });
  });
  return {unfold(folding), tree.size()};
}

}  // namespace rainbow
