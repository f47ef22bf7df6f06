// The blocks of the color-intersection graph (Γ), as a rooted block-cut tree for each component.
//
// Γ itself is never built, since one busy vertex is a large clique of it. The search runs on the incidence of colors
// and vertices, or a table's limits, where only a color may separate, in near-linear time and without recursion.
#pragma once

#include <optional>
#include <span>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "core/context.hpp"
#include "rainbow/instance.hpp"
#include "structure/table_incidence.hpp"

namespace rainbow {

// Every color is owned by one block. The other blocks that hold it are children of that block, and hang from it.
class BlockTree {
 public:
  // Roots each tree at its center of work. That puts a dominant block at the root, where it is solved only once, and
  // gives a path two halves that run side by side.
  BlockTree(const Instance& instance, const Context& context);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(blocks_.size()); }
  // Every block, each before its parent.
  [[nodiscard]] std::span<const std::uint32_t> order() const { return order_; }

  [[nodiscard]] std::span<const ColorId> own_colors(std::uint32_t block) const {
    return {colors_.data() + blocks_[block].start, blocks_[block].own_count};
  }
  // The number of edges in own_colors().
  [[nodiscard]] std::uint32_t edge_count(std::uint32_t block) const { return blocks_[block].edge_count; }
  // `none` for a root.
  [[nodiscard]] std::uint32_t parent(std::uint32_t block) const { return blocks_[block].parent; }
  // The articulation color between a block and its parent.
  [[nodiscard]] ColorId parent_color(std::uint32_t block) const { return blocks_[block].parent_color; }
  // Null for a graph.
  [[nodiscard]] const TableIncidence* table() const { return table_ ? &*table_ : nullptr; }

 private:
  struct Block {
    std::uint32_t start;
    std::uint32_t own_count;
    std::uint32_t edge_count;
    std::uint32_t parent;
    ColorId parent_color;
  };
  void collect_blocks(const Instance& instance, const Context& context);
  void center_tree(const Instance& instance, std::uint32_t first_block, std::uint32_t root);

  std::optional<TableIncidence> table_;
  Buffer<Block> blocks_;
  Buffer<ColorId> colors_;
  Buffer<std::uint32_t> order_;
};

}  // namespace rainbow
