// One block of the block-cut tree as a packing, in time proportional to the block and not to its parent color.
#pragma once

#include "core/renumbering.hpp"
#include "structure/block_tree.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// Reuses its memory from block to block.
class BlockView {
 public:
  BlockView(const Instance& instance, const BlockTree& tree, const Context& context)
      : instance_(instance), tree_(tree), context_(context) {}

  // Starts to fetch what load() will read for the blocks that follow position `at` of `blocks`.
  void prefetch(std::span<const std::uint32_t> blocks, std::size_t at, std::span<const Weight> weights) const;

  // The edges of the block's own colors; with `weights`, only those that weigh more than zero. Origins are edges, and
  // the i-th own color is row i + 1.
  void load(std::uint32_t block, std::span<const Weight> weights = {});

  [[nodiscard]] Packing& packing() { return packing_; }
  // The edges of the parent color that touch the packing, in its rows. An endpoint outside it is no_row. In a
  // table they have no limit outside it, and their color has the row `row_end`.
  [[nodiscard]] std::span<const Item> parent_edges() const { return parent_edges_; }

 private:
  void find_parent_edges(ColorId parent, std::uint32_t color_count);
  void load_from_table(std::uint32_t block, std::span<const Weight> weights);
  void find_parent_rows(ColorId parent);

  const Instance& instance_;
  const BlockTree& tree_;
  const Context& context_;
  Renumbering vertices_;
  Packing packing_;
  std::vector<Item> parent_edges_;
};

}  // namespace rainbow
