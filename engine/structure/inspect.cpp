#include <algorithm>

#include "rainbow/structure.hpp"
#include "structure/block_tree.hpp"

namespace rainbow {

Structure inspect(const Instance& instance, const Limits& limits) {
  const Context context(limits);
  const BlockTree tree(instance, context);
  Structure structure;
  structure.blocks = tree.size();
  Bits<0> articulations(instance.color_count());
  for (std::uint32_t block = 0; block < tree.size(); ++block) {
    auto colors = static_cast<std::uint32_t>(tree.own_colors(block).size());
    if (tree.parent(block) == none) {
      ++structure.components;
    } else {
      articulations.insert(index(tree.parent_color(block)));
      ++colors;
    }
    structure.largest_block = std::max(structure.largest_block, colors);
  }
  structure.articulation_colors = articulations.count();
  return structure;
}

}  // namespace rainbow
