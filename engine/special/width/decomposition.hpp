// The tree decomposition that an order of the rows gives, and what its tables would cost.
//
// Each row has a bag: the items in which it is the first row to go, and the earlier bags that leave it as their first
// open row. The rows that a bag leaves open are its scope. A table over the scope has one bit of its index for each
// row, and the row that goes last has the lowest bit.
#pragma once

#include <optional>

#include "core/steps.hpp"
#include "special/width/row_graph.hpp"

namespace rainbow {

// A table of this width takes half a gigabyte at most.
inline constexpr std::uint32_t greatest_width = 25;

struct Decomposition {
  // Masks are over a bag's scope, and above those bits its own row.
  struct Bag {
    std::uint32_t width = 0;  // the size of its scope
    std::uint32_t parent = none;
    std::uint32_t mask = 0;            // of its scope, in the parent's bits
    std::uint32_t first_child = none;  // the widest
    std::uint32_t next_sibling = none;
    std::uint32_t first_item = 0;
    std::uint32_t end_item = 0;
    Work work = 0;
  };
  struct BagItem {
    std::uint32_t item;
    std::uint32_t mask;
  };

  std::vector<Bag> bags;  // each before its parent
  RowOrder rows;          // by bag
  std::vector<BagItem> items;
  Work work = 0;
  std::uint64_t trace_bytes = 0;  // at most, for remembering the choices
};

// Every item must have a row, and `order` all rows that have an item. Nothing if a scope is above greatest_width.
[[nodiscard]] std::optional<Decomposition> decompose(const Model& model, const RowOrder& order, const Context& context);

// The cheapest decomposition from a few orders, if one costs at most `most_work` and its trace fits in memory. It tries
// no further orders once they would cost more than they could save, and adds its own work to `spent`. The order by
// degree takes longer the wider it may get, so it has a limit of its own.
[[nodiscard]] std::optional<Decomposition> find_decomposition(const Model& model, const RowIndex& rows, Work most_work,
                                                              Work most_work_by_degree, const Context& context,
                                                              Work& spent);

}  // namespace rainbow
