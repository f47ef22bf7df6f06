// What every set of items in rows offers, be it a Packing or a Model: its rows' items, and its components.
//
// Such a type has size(), row_end, and rows(item), in which no_row may fill an empty place.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "core/context.hpp"
#include "core/disjoint_sets.hpp"

namespace rainbow {

// Rows count from 1, so that tables by row have a harmless entry for "no row".
inline constexpr std::uint32_t no_row = 0;

using ItemList = std::vector<std::uint32_t>;

// The items of each row, ascending.
class RowIndex {
 public:
  template <class Items>
  RowIndex(const Items& items, const Context& context) : start_(items.row_end + 2, 0) {
    // Counting two places ahead leaves each row's start one place ahead, where filling moves it to the row's end.
    for (std::uint32_t item = 0; item < items.size(); ++item) {
      context.check_at(item);
      for (const std::uint32_t row : items.rows(item)) start_[row + 2] += row != no_row ? 1 : 0;
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    members_.resize(start_.back());
    for (std::uint32_t item = 0; item < items.size(); ++item) {
      context.check_at(item);
      for (const std::uint32_t row : items.rows(item)) {
        if (row != no_row) members_[start_[row + 1]++] = item;
      }
    }
  }

  // Empty for no_row.
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::uint32_t row) const {
    return {members_.data() + start_[row], members_.data() + start_[row + 1]};
  }
  // For an owner that wants them in another order.
  [[nodiscard]] std::span<std::uint32_t> to_reorder(std::uint32_t row) {
    return {members_.data() + start_[row], members_.data() + start_[row + 1]};
  }

 private:
  Buffer<std::uint32_t> start_;
  Buffer<std::uint32_t> members_;
};

// The items for which counts(item) holds, ascending, in the groups that the rows for which joins(row) holds connect.
template <class Items, class Counts, class Joins>
[[nodiscard]] std::vector<ItemList> components_of(const Items& items, const Context& context, Counts counts,
                                                  Joins joins) {
  const auto anchor_of = [&](std::uint32_t item) {
    std::uint32_t anchor = no_row;
    for (const std::uint32_t row : items.rows(item)) anchor = row > anchor && joins(row) ? row : anchor;
    return anchor;
  };
  DisjointSets sets(items.row_end);
  for (std::uint32_t item = 0; item < items.size(); ++item) {
    context.check_at(item);
    if (!counts(item)) continue;
    const std::uint32_t anchor = anchor_of(item);
    for (const std::uint32_t row : items.rows(item)) {
      if (row != no_row && row != anchor && joins(row)) sets.join(row, anchor);
    }
  }
  std::vector<ItemList> components;
  Buffer<std::uint32_t> component_of(items.row_end, none);
  for (std::uint32_t item = 0; item < items.size(); ++item) {
    context.check_at(item);
    if (!counts(item)) continue;
    const std::uint32_t root = sets.find(anchor_of(item));
    if (root == no_row || component_of[root] == none) {
      component_of[root] = static_cast<std::uint32_t>(components.size());
      components.emplace_back();
    }
    components[component_of[root]].push_back(item);
  }
  return components;
}

// The same for all items and all rows.
template <class Items>
[[nodiscard]] std::vector<ItemList> components_of(const Items& items, const Context& context) {
  const auto every = [](std::uint32_t /*number*/) { return true; };
  return components_of(items, context, every, every);
}

}  // namespace rainbow
