// A packing from which items leave one at a time, each in constant time.
#pragma once

#include <span>

#include "structure/packing.hpp"

namespace rainbow {

class LivePacking {
 public:
  LivePacking(Packing packing, const Context& context);

  // With the items that have left.
  [[nodiscard]] const Packing& packing() const { return packing_; }
  [[nodiscard]] const Item& operator[](std::uint32_t item) const { return packing_[item]; }
  [[nodiscard]] bool alive(std::uint32_t item) const { return alive_[item] != 0; }
  [[nodiscard]] std::uint32_t alive_count() const { return alive_count_; }
  [[nodiscard]] ItemList alive_items() const;
  // In no order, and invalid after remove(). Empty for no_row.
  [[nodiscard]] std::span<const std::uint32_t> members(std::uint32_t row) const {
    return {members_.data() + rows_[row].start, rows_[row].size};
  }

  void remove(std::uint32_t item);

  // The item's rows that have another member, smallest first and padded with no_row. Of a wide item, only the smallest
  // and the largest.
  [[nodiscard]] std::array<std::uint32_t, 3> binding_rows(std::uint32_t item) const;
  // Whether it has at most one, and so is simplicial.
  [[nodiscard]] bool is_leaf(std::uint32_t item) const {
    int binding = 0;
    packing_.for_each_row(item, [&](std::uint32_t row) { binding += rows_[row].size > 1 ? 1 : 0; });
    return binding <= 1;
  }
  // Whether the item's neighbors form a clique. A "no" usually costs one comparison.
  [[nodiscard]] bool is_simplicial(std::uint32_t item);

  // Calls visit(neighbor) once for each neighbor. It must not remove any.
  template <class Visit>
  void for_each_neighbor(std::uint32_t item, Visit visit) const {
    if (packing_.wide) {
      for (const std::uint32_t other : wide_neighbors(item, no_row)) visit(other);
      return;
    }
    const auto rows = packing_[item].rows;
    for (std::size_t slot = 0; slot < 3; ++slot) {
      for (const std::uint32_t other : members(rows[slot])) {
        const bool seen = (slot > 0 && rows[0] != no_row && packing_[other].in(rows[0])) ||
                          (slot > 1 && rows[1] != no_row && packing_[other].in(rows[1]));
        if (other != item && !seen) visit(other);
      }
    }
  }

 private:
  struct Row {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };

  // Without the members of one of the item's rows, unless that is no_row.
  [[nodiscard]] ItemList wide_neighbors(std::uint32_t item, std::uint32_t left_out) const;
  [[nodiscard]] bool is_wide_simplicial(std::uint32_t item, std::uint32_t largest_row) const;
  [[nodiscard]] std::size_t first_place(std::uint32_t item) const {
    return packing_.wide ? packing_[item].rows[0] : std::size_t{3} * item;
  }
  [[nodiscard]] bool all_meet(std::uint32_t small_row, std::uint32_t large_row);
  void swap_members(std::uint32_t row, std::uint32_t a, std::uint32_t b);
  [[nodiscard]] std::uint32_t& place(std::uint32_t item, std::uint32_t row);

  Packing packing_;
  Buffer<Row> rows_;
  Buffer<std::uint32_t> members_;
  Buffer<std::uint32_t> places_;  // of each item in members_, for each of its rows from first_place() on
  Buffer<std::uint8_t> alive_;
  std::uint32_t alive_count_;
};

}  // namespace rainbow
