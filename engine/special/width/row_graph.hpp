// The graph on a model's rows in which two are neighbors if they share an item.
#pragma once

#include <span>

#include "model/model.hpp"

namespace rainbow {

// Rows in the order in which they are eliminated.
using RowOrder = std::vector<std::uint32_t>;

// Its nodes are numbered from 0, and each stands for a row.
struct RowGraph {
  std::vector<std::uint32_t> rows;
  std::vector<std::size_t> start{0};
  Buffer<std::uint32_t> ends;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(rows.size()); }
  [[nodiscard]] std::span<const std::uint32_t> neighbors(std::uint32_t node) const {
    return {ends.data() + start[node], ends.data() + start[node + 1]};
  }
};

// Nodes are numbered breadth first, which keeps neighbors close in memory. Rows without an item are left out.
[[nodiscard]] RowGraph row_graph_of(const Model& model, const RowIndex& rows, const Context& context);

}  // namespace rainbow
