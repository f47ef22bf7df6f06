// The theorem's table has two entries for each articulation color, and one bit is enough to stand for them. Say that a
// block needs k deletions of its own once its parent color is gone. If k also do with the parent color kept, the block
// asks for nothing. Otherwise keeping it costs at least one more, so deleting the parent color is as cheap and can only
// help the blocks around it. Each block therefore settles its own colors for good, and no pass back down is needed.
//
// A large block may not be proved in time, and the blocks above it cannot wait. So every pass over the tree gives each
// open block some work and goes on with the answer that it has, and a block starts again if its children change their
// demands. Each block's bound is on colors that no other counts, so the totals hold wherever a limit ends a pass.
#include "deletion/blocks/block_dp.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cassert>

#include "core/settings.hpp"
#include "deletion/blocks/large_block.hpp"
#include "deletion/blocks/small_block.hpp"
#include "deletion/early_tries.hpp"
#include "structure/block_view.hpp"
#include "structure/tree_schedule.hpp"

namespace rainbow {
namespace {

// What the block that owns a color did with it.
enum class Fate : std::uint8_t {
  undecided,  // a limit came first, and it is deleted
  kept,
  deleted,
  demanded,  // left out, because a child block wanted it deleted
};

// Above these, bounds and reductions repay the cost of setting up a hitting-set search, and the search must be able to
// pause.
constexpr std::uint32_t small_block_colors = 20;
constexpr std::uint32_t small_block_edges = 4096;

// This much settles an easy large block.
constexpr Work early_try_an_edge = 50 * microsecond;
// A pass looks at every color, so the blocks should get several times what that costs.
constexpr Work least_pass_a_color = 400;

struct BlockAnswer {
  std::uint32_t lower_bound = 0;  // on its own colors that are not demanded
  Demand demand = Demand::nothing;
  std::unique_ptr<LargeBlock> open = nullptr;
};

// What the passes share. A block is written by one thread, after its children.
struct TreeAnswers {
  TreeAnswers(const BlockTree& tree, std::uint32_t color_count)
      : fates(color_count, Fate::undecided), demands(color_count, 0), blocks(tree.size()) {}

  Buffer<Fate> fates;
  Buffer<std::uint32_t> demands;  // by color: the child blocks that want it deleted
  std::vector<BlockAnswer> blocks;
  EarlyTries early_tries;
};

void refuse_large_blocks(const BlockTree& tree) {
  for (std::uint32_t block = 0; block < tree.size(); ++block) {
    const std::size_t colors = tree.own_colors(block).size() + (tree.parent(block) != none ? 1 : 0);
    if (colors <= SmallBlockSearch::most_colors) continue;
    throw Error(setting("prune", false) + " would try all 2^" + std::to_string(colors) +
                " subsets of a block; the limit is blocks of " + std::to_string(SmallBlockSearch::most_colors) +
                " colors");
  }
}

class BlockDeleter {
 public:
  BlockDeleter(const Instance& instance, const BlockTree& tree, const TargetClass& target, const DeletionGoal& goal,
               const Context& context, TreeAnswers& answers)
      : tree_(tree),
        goal_(goal),
        context_(context),
        answers_(answers),
        view_(instance, tree, context),
        oracle_(target, context),
        small_(oracle_, goal.effort != Effort::plain) {}

  // Returns the work of the large blocks, which get `effort` for each of their edges.
  Work run(std::span<const std::uint32_t> blocks, double effort) {
    Work spent = 0;
    context_.attempt([&] {
      for (std::size_t at = 0; at < blocks.size(); ++at) {
        const std::uint32_t block = blocks[at];
        if (!is_up_to_date(block)) {
          context_.check();
          view_.prefetch(blocks, at, {});
          begin(block);
        }
        if (answers_.blocks[block].open) spent += advance(block, effort);
      }
    });
    small_.add_counts_to(context_.tally());
    return spent;
  }

 private:
  [[nodiscard]] Fate& fate(ColorId color) const { return answers_.fates[index(color)]; }
  // Blocks that hang from one color may run side by side.
  [[nodiscard]] std::atomic_ref<std::uint32_t> demands(ColorId color) const {
    return std::atomic_ref(answers_.demands[index(color)]);
  }
  [[nodiscard]] bool is_demanded(ColorId color) const { return demands(color).load(std::memory_order_relaxed) > 0; }

  [[nodiscard]] bool is_up_to_date(std::uint32_t block) const {
    return std::ranges::all_of(tree_.own_colors(block), [&](ColorId color) {
      return fate(color) != Fate::undecided && (fate(color) == Fate::demanded) == is_demanded(color);
    });
  }

  void list_free_colors(std::uint32_t block) {
    free_.clear();
    std::ranges::remove_copy_if(tree_.own_colors(block), std::back_inserter(free_),
                                [&](ColorId color) { return is_demanded(color); });
  }

  // The block without the colors that its children demand. The parent color comes last.
  Packing& load(std::uint32_t block) {
    view_.load(block);
    Packing& packing = view_.packing();
    const auto own = tree_.own_colors(block);
    if (free_.size() < own.size())
      std::erase_if(packing.items, [&](const Item& item) { return is_demanded(own[item.color_row() - 1]); });
    for (Item item : view_.parent_edges()) {
      item.rows[2] = packing.row_end;
      packing.items.push_back(item);
    }
    ++packing.row_end;
    return packing;
  }

  // `deleted` counts along free_.
  void record(std::uint32_t block, const ColorList& deleted, std::uint32_t lower_bound, Demand demand) {
    for (const ColorId color : tree_.own_colors(block)) fate(color) = Fate::demanded;
    for (const ColorId color : free_) fate(color) = Fate::kept;
    for (const std::uint32_t color : deleted) fate(free_[color]) = Fate::deleted;
    BlockAnswer& answer = answers_.blocks[block];
    answer.lower_bound = lower_bound;
    const bool demanded_before = std::exchange(answer.demand, demand) != Demand::nothing;
    if (demanded_before && demand == Demand::nothing) --demands(tree_.parent_color(block));
    if (!demanded_before && demand != Demand::nothing) ++demands(tree_.parent_color(block));
  }

  // Until it records a new answer, the block's old one stands.
  void begin(std::uint32_t block) {
    answers_.blocks[block].open.reset();
    list_free_colors(block);
    Packing& packing = load(block);
    const auto parent_items = static_cast<std::uint32_t>(view_.parent_edges().size());
    const std::size_t colors = free_.size() + (parent_items > 0 ? 1 : 0);
    if (goal_.effort == Effort::plain || (colors <= small_block_colors && packing.size() <= small_block_edges)) {
      oracle_.assign(packing);
      settle_small(block, parent_items > 0);
    } else {
      answers_.blocks[block].open =
          std::make_unique<LargeBlock>(std::move(packing), parent_items, oracle_.target(), goal_, context_);
    }
  }

  void settle_small(std::uint32_t block, bool has_parent) {
    const ColorMask parent = has_parent ? ColorMask{1} << free_.size() : 0;
    const ColorMask without_parent = small_.smallest(parent);
    const auto with_parent = has_parent ? small_.of_size(0, parent, std::popcount(without_parent)) : without_parent;
    deleted_.clear();
    for (ColorMask rest = with_parent.value_or(without_parent); rest != 0; rest &= rest - 1)
      deleted_.push_back(std::countr_zero(rest));
    record(block, deleted_, std::popcount(without_parent), with_parent ? Demand::nothing : Demand::proved);
    small_.reset();
  }

  Work advance(std::uint32_t block, double effort) {
    std::unique_ptr<LargeBlock>& large = answers_.blocks[block].open;
    const std::uint32_t edges = tree_.edge_count(block);
    const Work early_try = answers_.early_tries.allowance(early_try_an_edge * edges);
    const Work spent = large->advance(std::max({Work{1}, static_cast<Work>(effort * edges), early_try}));
    answers_.early_tries.record(std::min(spent, early_try), large->ended());
    list_free_colors(block);
    record(block, large->deletion().colors, large->deletion().lower_bound, large->demand());
    if (large->ended()) large.reset();
    return spent;
  }

  const BlockTree& tree_;
  const DeletionGoal& goal_;
  const Context& context_;
  TreeAnswers& answers_;
  BlockView view_;
  Oracle oracle_;
  SmallBlockSearch small_;
  std::vector<ColorId> free_;  // the own colors of the block at hand that are not demanded
  ColorList deleted_;
};

Deletion total_of(const BlockTree& tree, const TreeAnswers& answers) {
  Deletion deletion;
  for (std::uint32_t color = 0; color < answers.fates.size(); ++color) {
    if (answers.fates[color] != Fate::kept || answers.demands[color] > 0) deletion.colors.push_back(color);
  }
  // A color that its owner left out may count once, with the colors of a child that has proved its demand.
  std::vector<bool> counted(answers.fates.size());
  for (std::uint32_t block = 0; block < tree.size(); ++block) {
    deletion.lower_bound += answers.blocks[block].lower_bound;
    if (answers.blocks[block].demand != Demand::proved) continue;
    const std::uint32_t color = index(tree.parent_color(block));
    const bool left_out = answers.fates[color] == Fate::demanded || answers.fates[color] == Fate::undecided;
    if (!left_out || counted[color]) continue;
    counted[color] = true;
    ++deletion.lower_bound;
  }
  assert(deletion.lower_bound <= deletion.colors.size());
  return deletion;
}

std::uint64_t open_edges(const BlockTree& tree, const TreeAnswers& answers) {
  std::uint64_t edges = 0;
  for (std::uint32_t block = 0; block < tree.size(); ++block)
    edges += answers.blocks[block].open ? tree.edge_count(block) : 0;
  return edges;
}

}  // namespace

Deletion delete_by_blocks(const Instance& instance, const TargetClass& target, const DeletionGoal& goal,
                          const Context& context) {
  Deletion deletion = every_color(instance);
  context.attempt([&] {
    const BlockTree tree(instance, context);
    if (goal.effort == Effort::plain) refuse_large_blocks(tree);
    TreeAnswers answers(tree, instance.color_count());
    std::atomic<Work> spent = 0;
    double effort = 0;  // an edge
    for (bool open = true; open;) {
      run_bottom_up(tree, context, [&](std::span<const std::uint32_t> blocks) {
        context.attempt(
            [&] { spent += BlockDeleter(instance, tree, target, goal, context, answers).run(blocks, effort); });
      });
      // A block that starts again may fall behind what it had.
      Deletion total = total_of(tree, answers);
      if (total.colors.size() <= deletion.colors.size()) deletion.colors = std::move(total.colors);
      deletion.lower_bound = std::max(deletion.lower_bound, total.lower_bound);
      const std::uint64_t edges = open_edges(tree, answers);
      open = edges > 0 && deletion.lower_bound < deletion.colors.size() && !context.exhausted();
      if (open && goal.effort != Effort::quick) context.report({std::ssize(deletion.colors), deletion.lower_bound});
      const Work pass = std::max(slice_after(spent, context), least_pass_a_color * instance.color_count());
      effort = static_cast<double>(pass) / static_cast<double>(std::max<std::uint64_t>(1, edges));
    }
  });
  return deletion;
}

}  // namespace rainbow
