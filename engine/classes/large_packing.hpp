// What the classes ask of a packing that is too large for a stored view, without ever storing the conflicts.
#pragma once

#include <functional>

#include "structure/packing.hpp"

namespace rainbow {

using ItemFinder = std::function<ItemList(const Packing&)>;

// Searches the listed items as a packing of their own, and returns what it finds as items of `packing`.
[[nodiscard]] ItemList find_among(const Packing& packing, std::span<const std::uint32_t> items, const Context& context,
                                  const ItemFinder& search);

// The item's rows that have another member, ascending, with no_row in place of the others. Not for a wide one.
[[nodiscard]] std::array<std::uint32_t, 3> shared_rows(const Item& item, const RowIndex& rows);

// The first `copies` items of each group with the same shared rows, ascending. The items of a group are twins.
[[nodiscard]] ItemList items_without_twins(const Packing& packing, std::uint32_t copies, const Context& context);

// For each item, how many of `set` are the item itself or share a row with it. It reads every conflict of the set.
[[nodiscard]] std::vector<std::uint32_t> meetings_by_listing(const Packing& packing, const RowIndex& rows,
                                                             std::span<const std::uint32_t> set,
                                                             const Context& context);

// The number of neighbors of each item; in the three-clique form, by inclusion and exclusion over its rows.
[[nodiscard]] std::vector<std::uint32_t> conflict_degrees(const Packing& packing, const Context& context);

// A shortest path from a farthest item back to `start`.
[[nodiscard]] ItemList path_from_farthest(const Packing& packing, std::uint32_t start, const Context& context);

// The items of each block of the incidence graph of items and rows, ascending, for blocks of `least` or more.
// Blocks meet in clique cutsets, so every hole and every antihole lies in one.
[[nodiscard]] std::vector<ItemList> incidence_blocks(const Packing& packing, std::size_t least, const Context& context);

}  // namespace rainbow
