// A piece of the conflict graph (H) in its three-clique form, for the methods that need colors or conflicts.
//
// An item is an edge of the instance. It lies in up to three rows (two endpoints and a color), and two items conflict
// when they share a row. The form is linear in the edges however dense H is.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "core/context.hpp"
#include "rainbow/instance.hpp"
#include "structure/row_index.hpp"

namespace rainbow {

struct Item {
  std::array<std::uint32_t, 3> rows;  // u, v, color
  std::uint32_t origin;               // what the item stands for in whatever the packing was made from
  Weight weight;

  [[nodiscard]] std::uint32_t color_row() const { return rows[2]; }
  [[nodiscard]] bool in(std::uint32_t row) const { return rows[0] == row || rows[1] == row || rows[2] == row; }
  [[nodiscard]] bool meets(const Item& other) const {
    return (rows[0] != no_row && other.in(rows[0])) || (rows[1] != no_row && other.in(rows[1])) ||
           (rows[2] != no_row && other.in(rows[2]));
  }
};

// The items of one color are consecutive.
struct Packing {
  std::uint32_t row_end = 1;  // one past the last row
  Buffer<Item> items;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(items.size()); }
  [[nodiscard]] const Item& operator[](std::uint32_t item) const { return items[item]; }
  [[nodiscard]] const std::array<std::uint32_t, 3>& rows(std::uint32_t item) const { return items[item].rows; }
  [[nodiscard]] Weight weight(std::uint32_t item) const { return items[item].weight; }
};

// The whole instance. Item i is edge i, and so is its origin.
[[nodiscard]] Packing packing_of(const Instance& instance, const Context& context);

// The edges that weigh more than zero, which are the origins.
[[nodiscard]] Packing useful_edges(const Instance& instance, const Context& context);

// The listed edges, which are the origins.
[[nodiscard]] Packing packing_of(const Instance& instance, std::span<const std::uint32_t> edges);

// The listed items, with their rows numbered afresh. Origins are positions in `packing`.
[[nodiscard]] Packing subpacking(const Packing& packing, std::span<const std::uint32_t> items, const Context& context);

[[nodiscard]] ItemList all_items(const Packing& packing);

// Replaces each item of `packing` in the list by its origin.
void to_origins(const Packing& packing, ItemList& items);

[[nodiscard]] Weight total_weight(const Packing& packing, std::span<const std::uint32_t> items);

// By magnitude. Zero if there is no item.
[[nodiscard]] Weight heaviest_weight(const Packing& packing);

// Whether no two of the items conflict.
[[nodiscard]] bool is_matching(const Packing& packing, std::span<const std::uint32_t> items);

// Numbers the colors from 0. `starts` gets the first item of each, and then the end. Every item must have its color.
void number_colors(const Packing& packing, std::vector<std::uint32_t>& color_of, std::vector<std::uint32_t>& starts);

// The rows that a matching takes up.
class UsedRows {
 public:
  explicit UsedRows(const Packing& packing) : used_(packing.row_end) {}

  [[nodiscard]] bool fits(const Item& item) const {
    return !used_.contains(item.rows[0]) && !used_.contains(item.rows[1]) && !used_.contains(item.rows[2]);
  }
  void take(const Item& item) {
    for (const std::uint32_t row : item.rows) used_.insert(row);
    used_.erase(no_row);
  }
  // Says whether it did.
  bool take_if_free(const Item& item) {
    const bool free = fits(item);
    if (free) take(item);
    return free;
  }

 private:
  Bits<0> used_;
};

}  // namespace rainbow
