// A piece of the conflict graph (H) in its three-clique form, which all the solvers work on.
//
// An item is an edge of the instance. It lies in up to three rows (two endpoints and a color), and two items conflict
// when they share a row. The form is linear in the edges however dense H is.
//
// A *capacitated* packing also has a capacity for each row, perhaps an exact size, and weights of any sign. Whatever
// speaks of conflicts holds only for the other kind, a *unit* packing.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "core/context.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

// Rows count from 1. Row 0 fills the slot of a row that cannot bind, so tables by row need no test for it.
inline constexpr std::uint32_t no_row = 0;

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

struct Capacity {
  std::uint32_t most = 1;  // items of a matching in the row
  bool exact = false;      // A matching must have that many.
};

// Less than any matching weighs.
inline constexpr Weight no_matching = -max_total_weight - 1;

// The items of one color are consecutive.
struct Packing {
  std::uint32_t row_end = 1;  // one past the last row
  Buffer<Item> items;
  std::vector<Capacity> capacities = {};         // by row; empty in a unit packing
  std::optional<std::uint32_t> exact_size = {};  // of every matching

  [[nodiscard]] bool capacitated() const { return !capacities.empty(); }
  [[nodiscard]] Capacity capacity(std::uint32_t row) const { return capacitated() ? capacities[row] : Capacity{}; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(items.size()); }
  [[nodiscard]] const Item& operator[](std::uint32_t item) const { return items[item]; }
};

using ItemList = std::vector<std::uint32_t>;

// The whole instance. Item i is edge i, and so is its origin.
[[nodiscard]] Packing packing_of(const Instance& instance, const Context& context);

// The edges that weigh more than zero, which are the origins.
[[nodiscard]] Packing useful_edges(const Instance& instance, const Context& context);

// The listed edges, which are the origins.
[[nodiscard]] Packing packing_of(const Instance& instance, std::span<const std::uint32_t> edges);

// The same with a row for every vertex and color, used or not.
[[nodiscard]] Packing packing_in_all_rows(const Instance& instance, std::span<const std::uint32_t> edges,
                                          const Context& context);

// The listed items, with their rows numbered afresh. Origins are positions in `packing`. Those rows keep their
// capacities; the other rows and an exact size are lost.
[[nodiscard]] Packing subpacking(const Packing& packing, std::span<const std::uint32_t> items, const Context& context);

// The items whose new weight is positive, in the same rows. Origins are positions in `packing`. An exact size is lost.
template <class NewWeight>
[[nodiscard]] Packing with_new_weights(const Packing& packing, const NewWeight& new_weight) {
  Packing result{packing.row_end, {}, packing.capacities};
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (const Weight weight = new_weight(packing[item].weight); weight > 0)
      result.items.push_back({packing[item].rows, item, weight});
  }
  return result;
}

[[nodiscard]] ItemList all_items(const Packing& packing);

// Replaces each item of `packing` in the list by its origin.
void to_origins(const Packing& packing, ItemList& items);

[[nodiscard]] Weight total_weight(const Packing& packing, std::span<const std::uint32_t> items);

// By magnitude. Zero if there is no item.
[[nodiscard]] Weight heaviest_weight(const Packing& packing);

// Whether the items overfill no row, and are no more than an exact size.
[[nodiscard]] bool is_matching(const Packing& packing, std::span<const std::uint32_t> items);

// An exact row and an exact size are equalities. Without any, the empty matching will do.
[[nodiscard]] bool has_equalities(const Packing& packing);
[[nodiscard]] bool meets_equalities(const Packing& packing, std::span<const std::uint32_t> matching);

// Whether the magnitudes of the weights add up to at most max_total_weight, as those of every packing must.
[[nodiscard]] bool weights_fit(const Packing& packing);

// Makes it a unit packing if that changes nothing: all capacities are 1, nothing is required and weights are positive.
void drop_unit_capacities(Packing& packing);

// Numbers the colors from 0. `starts` gets the first item of each, and then the end. Every item must have its color.
void number_colors(const Packing& packing, std::vector<std::uint32_t>& color_of, std::vector<std::uint32_t>& starts);

// The items of each connected component, ascending.
[[nodiscard]] std::vector<ItemList> components_of(const Packing& packing, const Context& context);

// The rows that a matching of a unit packing takes up.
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

// The items of each row, ascending.
class RowIndex {
 public:
  RowIndex(const Packing& packing, const Context& context);

  // Empty for no_row.
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::uint32_t row) const {
    return {members_.data() + start_[row], members_.data() + start_[row + 1]};
  }

 private:
  Buffer<std::uint32_t> start_;
  Buffer<std::uint32_t> members_;
};

}  // namespace rainbow
