// An order for long and narrow instances: one front of open rows that moves from end to end (after Sloan).
//
// The next row to close is an open one that opens few others and lies far behind. Such an order gives tables that
// follow one another, with no costly joins.
#pragma once

#include <optional>

#include "special/width/row_graph.hpp"

namespace rainbow {

struct FrontRule {
  std::uint32_t widest = 0;       // It gives up when more rows than this are open.
  std::int64_t opening_cost = 0;  // of one more open row, in steps of distance from the far end
  bool from_both_ends = false;    // The second half runs backwards, so that two threads can share the work.
};

[[nodiscard]] std::optional<RowOrder> front_order(const RowGraph& graph, const FrontRule& rule, const Context& context);

}  // namespace rainbow
