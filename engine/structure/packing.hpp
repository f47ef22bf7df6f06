// A piece of the conflict graph (H) as a cover by cliques, for the methods that need colors or conflicts.
//
// An item is an edge of the instance, and two items conflict when they share a row. An edge of a graph lies in up to
// three rows (two endpoints and a color), which is the *three-clique form*. A row of a table lies in any number, and
// its packing is *wide*. Either form is linear in the instance however dense H is.
#pragma once

#include <algorithm>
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
  std::array<std::uint32_t, 3> rows;  // u, v, color; if wide: the first of its entries, their end, color
  std::uint32_t origin;               // what the item stands for in whatever the packing was made from
  Weight weight;

  [[nodiscard]] std::uint32_t color_row() const { return rows[2]; }
  // These two are for the three-clique form only.
  [[nodiscard]] bool in(std::uint32_t row) const { return rows[0] == row || rows[1] == row || rows[2] == row; }
  [[nodiscard]] bool meets(const Item& other) const {
    return (rows[0] != no_row && other.in(rows[0])) || (rows[1] != no_row && other.in(rows[1])) ||
           (rows[2] != no_row && other.in(rows[2]));
  }
};

// Of two ascending lists.
[[nodiscard]] bool have_a_common_row(std::span<const std::uint32_t> a, std::span<const std::uint32_t> b);

// The items of one color are consecutive.
struct Packing {
  std::uint32_t row_end = 1;  // one past the last row
  Buffer<Item> items;
  bool wide = false;
  Buffer<std::uint32_t> entries =
      {};  // if wide: each item's rows, ascending, with that of its color and without no_row

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(items.size()); }
  [[nodiscard]] const Item& operator[](std::uint32_t item) const { return items[item]; }
  [[nodiscard]] std::span<const std::uint32_t> rows(std::uint32_t item) const {
    const auto& own = items[item].rows;
    if (wide) [[unlikely]]
      return {entries.data() + own[0], entries.data() + own[1]};
    return own;
  }
  // For inner loops, where three rows should be unrolled.
  template <class Visit>
  void for_each_row(std::uint32_t item, const Visit& visit) const {
    if (wide) [[unlikely]] {
      for (const std::uint32_t row : rows(item)) visit(row);
    } else {
      for (const std::uint32_t row : items[item].rows) visit(row);
    }
  }
  [[nodiscard]] bool in(std::uint32_t item, std::uint32_t row) const {
    return wide ? std::ranges::binary_search(rows(item), row) : items[item].in(row);
  }
  [[nodiscard]] bool meets(std::uint32_t a, std::uint32_t b) const {
    return wide ? have_a_common_row(rows(a), rows(b)) : items[a].meets(items[b]);
  }
  [[nodiscard]] Weight weight(std::uint32_t item) const { return items[item].weight; }

  // Makes a wide item of the entries from `first` on, which it sorts. The caller adds it to `items`.
  [[nodiscard]] Item wide_item(std::size_t first, std::uint32_t color_row, std::uint32_t origin, Weight weight);
  // Adds an item of another wide packing, with number(row) for each of its rows. Its position there is its origin.
  template <class Number>
  void add_wide(const Packing& from, std::uint32_t item, const Number& number) {
    const std::size_t first = entries.size();
    for (const std::uint32_t row : from.rows(item)) entries.push_back(number(row));
    const std::uint32_t color = from[item].color_row();
    items.push_back(wide_item(first, color == no_row ? no_row : number(color), item, from.weight(item)));
  }
};

// The number of rows of each listed item, added up.
[[nodiscard]] std::size_t entry_count(const Packing& packing, std::span<const std::uint32_t> items);

// The whole instance. Item i is edge i, and so is its origin. Limit i of a table is row i + 1, whatever it allows.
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

}  // namespace rainbow
