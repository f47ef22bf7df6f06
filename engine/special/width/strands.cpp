#include "special/width/strands.hpp"

#include <algorithm>

namespace rainbow {

std::vector<std::vector<Strand>> strands_of(const Decomposition& tree, const Context& context) {
  // A subtree is heavy if it is worth a task. A strand ends where two heavy subtrees meet.
  constexpr Work least_heavy = millisecond;
  constexpr Work tasks_a_thread = 4;
  const bool parallel = context.threads() > 1 || context.clock() != nullptr;
  const Work heavy = parallel ? std::max(least_heavy, tree.work / (tasks_a_thread * context.threads())) : tree.work;
  struct Subtree {
    Work work = 0;
    std::uint32_t size = 0;
    std::uint32_t heavy_children = 0;
    std::uint32_t stage = 0;
    std::uint32_t end = 0;  // in the order of all bags; then that of the children yet to be placed
    std::uint32_t strand = 0;
  };
  const auto count = static_cast<std::uint32_t>(tree.bags.size());
  std::vector<Subtree> subtrees(count + 1);  // The last stands above all roots.
  const auto above = [&](std::uint32_t bag) -> Subtree& { return subtrees[std::min(tree.bags[bag].parent, count)]; };
  const auto finish_stage = [](Subtree& subtree) { subtree.stage += subtree.heavy_children > 1 ? 1 : 0; };
  for (std::uint32_t bag = 0; bag < count; ++bag) {
    Subtree& own = subtrees[bag];
    finish_stage(own);
    Subtree& parent = above(bag);
    parent.size += ++own.size;
    parent.work += own.work += tree.bags[bag].work;
    parent.heavy_children += own.work > heavy ? 1 : 0;
    parent.stage = std::max(parent.stage, own.stage);
  }
  finish_stage(subtrees[count]);

  subtrees[count].end = count;
  std::vector<std::uint32_t> order(count);
  std::vector<std::uint32_t> stage_of_strand{subtrees[count].stage};
  for (std::uint32_t bag = count; bag-- > 0;) {
    Subtree& own = subtrees[bag];
    Subtree& parent = above(bag);
    own.end = parent.end - 1;
    order[own.end] = bag;
    parent.end -= own.size;
    own.strand = parent.strand;
    if (own.work <= heavy || parent.heavy_children < 2) continue;
    own.strand = static_cast<std::uint32_t>(stage_of_strand.size());
    stage_of_strand.push_back(own.stage);
  }
  std::vector<Strand> strands(stage_of_strand.size());
  for (const std::uint32_t bag : order) strands[subtrees[bag].strand].push_back(bag);
  std::vector<std::vector<Strand>> stages(subtrees[count].stage + 1);
  for (std::size_t strand = 0; strand < strands.size(); ++strand)
    stages[stage_of_strand[strand]].push_back(std::move(strands[strand]));
  return stages;
}

}  // namespace rainbow
