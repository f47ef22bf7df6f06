#include "matching/blocks/folder.hpp"

#include "matching/blocks/large_block.hpp"
#include "special/bitset_search.hpp"
#include "structure/tree_schedule.hpp"

namespace rainbow {

// One thread's blocks, for which it reuses its memory.
class Folder::Batch {
 public:
  explicit Batch(Folder& folder)
      : folder_(folder),
        folding_(folder.folding_),
        tree_(folding_.tree()),
        context_(folder.context_),
        view_(folding_.instance(), tree_, context_),
        ledger_(folding_),
        bitset_(context_) {}
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch() { context_.tally().add(Counter::blocks_by_bitset, by_bitset_); }

  void run(std::span<const std::uint32_t> blocks, bool first_pass) {
    for (std::size_t at = 0; at < blocks.size(); ++at) {
      const std::uint32_t block = blocks[at];
      if (!first_pass && folding_.is_folded(block)) continue;
      context_.check();
      if (first_pass) view_.prefetch(blocks, at, folding_.weights());
      if (folder_.waits_[block] == 0 && try_to_fold(block, first_pass)) continue;
      ++folder_.unfolded_blocks_;
      if (tree_.parent(block) != none)
        std::atomic_ref(folder_.waits_[tree_.parent(block)]).store(1, std::memory_order_relaxed);
    }
  }

 private:
  static constexpr std::uint32_t small = BitsetSearch<1>::capacity;

  // A block of fewer edges may turn out small, once those that have lost all their weight are left out.
  static constexpr std::uint32_t surely_large = 4 * small;
  // The first pass starts no large block that it could not finish even at this rate.
  static constexpr Work least_work_an_edge = microsecond;

  // Says "not folded".
  bool put_off() {
    folder_.left_large_blocks_ = true;
    return false;
  }

  bool try_to_fold(std::uint32_t block, bool first_pass) {
    const bool may_be_large = tree_.edge_count(block) > small || !folder_.techniques_.bitset;
    if (may_be_large) {
      if (tree_.parent(block) == none) return false;
      if (Steps* steps = steps_under_way(block)) return go_on(block, *steps);
      const bool out_of_reach = folder_.work_left_ < (first_pass ? least_work_an_edge * tree_.edge_count(block) : 1);
      if (out_of_reach && tree_.edge_count(block) > surely_large) return put_off();
    }
    view_.load(block, folding_.weights());
    if (view_.packing().size() > small || !folder_.techniques_.bitset) return go_on(block, start_large(block));
    fold_small(block);
    return true;
  }

  Steps* steps_under_way(std::uint32_t block) {
    const std::lock_guard lock(folder_.mutex_);
    const auto found = folder_.under_way_.find(block);
    return found == folder_.under_way_.end() ? nullptr : &found->second;
  }

  Steps& start_large(std::uint32_t block) {
    context_.tally().add(Counter::blocks_by_search, 1);
    const auto searches = static_cast<double>(searches_to_fold(folding_, view_));
    const std::lock_guard lock(folder_.mutex_);
    folder_.large_items_ += view_.packing().size();
    folder_.searched_items_ += searches * view_.packing().size();
    return folder_.under_way_[block] = fold_large_block(folding_, block, folder_.techniques_, context_);
  }

  bool go_on(std::uint32_t block, Steps& steps) {
    while (!steps.ended() && folder_.work_left_ > 0) folder_.work_left_ -= steps.advance(context_);
    if (!steps.ended()) return put_off();
    const std::lock_guard lock(folder_.mutex_);
    folder_.under_way_.erase(block);
    return folding_.is_folded(block);
  }

  void fold_small(std::uint32_t block) {
    const bool one_color = tree_.own_colors(block).size() == 1;
    if (!one_color) bitset_.assign(view_.packing());
    const auto solve = [&](std::array<std::uint32_t, 2> without, Outcome& outcome) {
      one_color ? take_heaviest(without, outcome) : bitset_.run(outcome, without);
    };
    solve({}, ledger_.open(block, view_.packing()));
    for (const Item& edge : view_.parent_edges()) {
      if (!ledger_.matters(edge)) continue;
      Outcome& around = ledger_.start_around(edge);
      if (!around.settled()) solve({edge.rows[0], edge.rows[1]}, around);
      ledger_.charge(edge.origin, around);
    }
    ledger_.commit();
    ++by_bitset_;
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

  Folder& folder_;
  Folding& folding_;
  const BlockTree& tree_;
  const Context& context_;
  BlockView view_;
  Ledger ledger_;
  BitsetSearch<1> bitset_;
  std::uint64_t by_bitset_ = 0;
};

Folder::Folder(Folding& folding, const Techniques& techniques, const Context& context)
    : folding_(folding), techniques_(techniques), context_(context) {}

Work Folder::pass(Work work) {
  const bool first_pass = waits_.empty();
  work_left_ = work;
  left_large_blocks_ = false;
  unfolded_blocks_ = 0;
  context_.attempt([&] {
    waits_.assign(folding_.tree().size(), 0);
    run_bottom_up(folding_.tree(), context_, [&](std::span<const std::uint32_t> blocks) {
      context_.attempt([&] { Batch(*this).run(blocks, first_pass); });
    });
  });
  return work - work_left_;
}

}  // namespace rainbow
