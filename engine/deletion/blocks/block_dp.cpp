// The theorem's table has two entries for each articulation color, and one bit is enough to stand for them. Say that a
// block needs k deletions of its own once its parent color is gone. If k also do with the parent color kept, the block
// asks for nothing. Otherwise keeping it costs at least one more, so deleting the parent color is as cheap and can only
// help the blocks around it. Each block therefore settles its own colors for good, and no pass back down is needed.
#include "deletion/blocks/block_dp.hpp"

#include <algorithm>
#include <atomic>
#include <bit>

#include "deletion/blocks/small_block.hpp"
#include "deletion/hitting/hitting_set.hpp"
#include "structure/block_view.hpp"
#include "structure/tree_schedule.hpp"

namespace rainbow {
namespace {

// A color stays undecided only if a limit stops the work; it is then deleted.
enum class Fate : std::uint8_t { undecided, kept, deleted };

// Above this, bounds and reductions repay the cost of setting up a hitting-set search.
constexpr std::uint32_t small_block_colors = 20;

void refuse_large_blocks(const BlockTree& tree) {
  for (std::uint32_t block = 0; block < tree.size(); ++block) {
    const std::size_t colors = tree.own_colors(block).size() + (tree.parent(block) != none ? 1 : 0);
    if (colors <= SmallBlockSearch::most_colors) continue;
    throw Error("--no-prune would try all 2^" + std::to_string(colors) +
                " subsets of a block; the limit is blocks of " + std::to_string(SmallBlockSearch::most_colors) +
                " colors");
  }
}

class BlockDeleter {
 public:
  BlockDeleter(const Instance& instance, const BlockTree& tree, const TargetClass& target, const DeletionGoal& goal,
               const Budget& budget, std::span<Fate> fates)
      : tree_(tree),
        effort_(goal.effort),
        techniques_(goal.techniques),
        budget_(budget),
        fates_(fates),
        view_(instance, tree, budget),
        oracle_(target, budget),
        small_(oracle_, goal.effort != Effort::plain) {}

  // Returns what to add to the number of deleted colors to make it a lower bound.
  std::int64_t run(std::span<const std::uint32_t> blocks) {
    budget_.attempt([&] {
      for (std::size_t at = 0; at < blocks.size(); ++at) {
        budget_.check();
        view_.prefetch(blocks, at, {});
        settle(blocks[at]);
        if (budget_.watched()) report(0, 0);
      }
    });
    small_.add_counts_to(budget_.tally());
    return correction_ + small_.lower_bound();
  }

 private:
  [[nodiscard]] std::atomic_ref<Fate> fate(ColorId color) const { return std::atomic_ref(fates_[index(color)]); }

  // Tells of all that is decided, and of a block under way that keeps `kept` colors and must lose `bound`. It reads
  // every color, so it does so at most ten times a second.
  void report(std::uint32_t kept, std::uint32_t bound) {
    if (reported_.seconds() < 0.1) return;
    Progress progress{static_cast<std::int64_t>(fates_.size()) - kept, bound};
    for (std::uint32_t color = 0; color < fates_.size(); ++color) {
      const Fate decided = fate(ColorId{color}).load(std::memory_order_relaxed);
      progress.value -= decided == Fate::kept ? 1 : 0;
      progress.bound += decided == Fate::deleted ? 1 : 0;
    }
    // After a limit, some colors are deleted without proof.
    if (effort_ != Effort::quick && !budget_.exhausted()) budget_.report(progress);
    reported_.lap();
  }

  // Gives the oracle the block without the colors that its children deleted. The parent color comes last.
  void load(std::uint32_t block) {
    view_.load(block);
    Packing& packing = view_.packing();
    const auto own = tree_.own_colors(block);
    const auto gone = [&](ColorId color) { return fate(color).load(std::memory_order_relaxed) == Fate::deleted; };
    open_.clear();
    std::ranges::remove_copy_if(own, std::back_inserter(open_), gone);
    if (open_.size() < own.size())
      std::erase_if(packing.items, [&](const Item& item) { return gone(own[item.color_row() - 1]); });
    for (Item item : view_.parent_edges()) {
      item.rows[2] = packing.row_end;
      packing.items.push_back(item);
    }
    ++packing.row_end;
    oracle_.assign(packing);
  }

  void settle(std::uint32_t block) {
    load(block);
    const bool has_parent = oracle_.color_count() > open_.size();
    const bool small = oracle_.color_count() <= small_block_colors || effort_ == Effort::plain;
    const bool parent_goes = small ? settle_small(has_parent) : settle_large(has_parent);
    if (parent_goes) fate(tree_.parent_color(block)).store(Fate::deleted, std::memory_order_relaxed);
  }

  // Both decide the block's own colors, and say whether the parent color has to go.
  bool settle_small(bool has_parent) {
    const ColorMask parent = has_parent ? ColorMask{1} << open_.size() : 0;
    const ColorMask without_parent = small_.smallest(parent);
    const auto with_parent = has_parent ? small_.of_size(0, parent, std::popcount(without_parent)) : without_parent;
    const ColorMask deleted = with_parent.value_or(without_parent);
    for (std::size_t i = 0; i < open_.size(); ++i) {
      fate(open_[i]).store((deleted >> i & 1) != 0 ? Fate::deleted : Fate::kept, std::memory_order_relaxed);
    }
    small_.reset();
    return !with_parent;
  }

  bool settle_large(bool has_parent) {
    const Packing& whole = view_.packing();
    Packing own = whole;
    own.items.resize(whole.size() - view_.parent_edges().size());
    DeletionGoal goal{effort_, techniques_, {}, {}};
    if (budget_.watched()) {
      goal.report = [&](std::uint32_t size, std::uint32_t bound) {
        report(static_cast<std::uint32_t>(open_.size()) - size, bound);
      };
    }
    Deletion deletion = delete_by_hitting_set(own, oracle_.target(), goal, budget_);
    const auto size = static_cast<std::uint32_t>(deletion.colors.size());
    std::uint32_t unproved = size - deletion.lower_bound;
    bool parent_goes = false;
    if (has_parent) {
      Deletion other = delete_by_hitting_set(whole, oracle_.target(), {effort_, techniques_, size, {}}, budget_);
      parent_goes = other.colors.size() > size || (!other.colors.empty() && other.colors.back() == open_.size());
      if (!parent_goes) {
        unproved -= size - static_cast<std::uint32_t>(other.colors.size());
        deletion.colors = std::move(other.colors);
      }
      // Where it is not proved that the parent color has to go, it goes all the same, but does not count in the bound.
      if (unproved > 0 || (parent_goes && other.lower_bound <= size)) {
        parent_goes = true;
        ++unproved;
      }
    }
    for (const ColorId color : open_) fate(color).store(Fate::kept, std::memory_order_relaxed);
    for (const std::uint32_t color : deletion.colors)
      fate(open_[color]).store(Fate::deleted, std::memory_order_relaxed);
    correction_ -= unproved;
    return parent_goes;
  }

  const BlockTree& tree_;
  Effort effort_;
  DeletionTechniques techniques_;
  const Budget& budget_;
  std::span<Fate> fates_;
  BlockView view_;
  Oracle oracle_;
  SmallBlockSearch small_;
  std::vector<ColorId> open_;
  std::int64_t correction_ = 0;
  Stopwatch reported_;
};

}  // namespace

Deletion delete_by_blocks(const Instance& instance, const TargetClass& target, const DeletionGoal& goal,
                          const Budget& budget) {
  Buffer<Fate> fates(instance.color_count(), Fate::undecided);
  std::atomic<std::int64_t> correction = 0;
  budget.attempt([&] {
    const BlockTree tree(instance, budget);
    if (goal.effort == Effort::plain) refuse_large_blocks(tree);
    run_bottom_up(tree, budget, [&](std::span<const std::uint32_t> blocks) {
      budget.attempt([&] { correction += BlockDeleter(instance, tree, target, goal, budget, fates).run(blocks); });
    });
  });
  Deletion deletion;
  for (std::uint32_t color = 0; color < fates.size(); ++color) {
    if (fates[color] != Fate::kept) deletion.colors.push_back(color);
  }
  deletion.lower_bound =
      static_cast<std::uint32_t>(std::max<std::int64_t>(0, correction + std::ranges::count(fates, Fate::deleted)));
  return deletion;
}

}  // namespace rainbow
