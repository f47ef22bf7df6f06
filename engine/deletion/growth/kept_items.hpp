// The items of a packing that are kept so far, by row and by component. The last to come can be taken back.
#pragma once

#include <cassert>
#include <numeric>

#include "structure/packing.hpp"

namespace rainbow {

class KeptItems {
 public:
  // Where a row lies: its component, and one of two sides of that.
  struct Place {
    std::uint32_t component;
    bool side;
  };
  using Sides = std::array<bool, 3>;  // of an item's rows, relative to each other

  explicit KeptItems(const Packing& packing) : packing_(packing), rows_(packing.row_end), links_(packing.row_end) {
    for (std::uint32_t item = 0; item < packing.size(); ++item)
      packing.for_each_row(item, [&](std::uint32_t row) { rows_[row].size += row != no_row ? 1 : 0; });
    std::uint32_t end = 0;
    for (std::uint32_t row = 0; row < packing.row_end; ++row) {
      rows_[row].start = std::exchange(end, end + rows_[row].size);
      rows_[row].size = 0;
      links_[row].parent = row;
    }
    members_.resize(end);
  }

  [[nodiscard]] const Packing& packing() const { return packing_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(added_.size()); }
  // The item that came after `earlier` others.
  [[nodiscard]] std::uint32_t item(std::uint32_t earlier) const { return added_[earlier].item; }
  // In the order in which they came. Empty for no_row.
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::uint32_t row) const {
    return {members_.data() + rows_[row].start, rows_[row].size};
  }

  // Only for the three-clique form.
  [[nodiscard]] Place place_of(std::uint32_t row) const {
    assert(!packing_.wide);
    bool side = false;
    for (; links_[row].parent != row; row = links_[row].parent) side ^= links_[row].flipped;
    return {row, side};
  }

  void add(std::uint32_t item, Sides sides = {}) {
    Added& added = added_.emplace_back(Added{item, {no_row, no_row}});
    if (packing_.wide) {
      for (const std::uint32_t row : packing_.rows(item)) members_[rows_[row].start + rows_[row].size++] = item;
      return;
    }
    Place joined{no_row, false};
    std::size_t joins = 0;
    for (std::size_t slot = 0; slot < 3; ++slot) {
      const std::uint32_t row = packing_[item].rows[slot];
      if (row == no_row) continue;
      members_[rows_[row].start + rows_[row].size++] = item;
      Place other = place_of(row);
      other.side ^= sides[slot];
      if (other.component == joined.component) continue;
      // Union by size and no shortcuts, so that a join is one link to undo.
      if (joined.component == no_row || links_[joined.component].rows < links_[other.component].rows)
        std::swap(joined, other);
      if (other.component == no_row) continue;
      links_[other.component].parent = joined.component;
      links_[other.component].flipped = joined.side != other.side;
      links_[joined.component].rows += links_[other.component].rows;
      added.linked[joins++] = other.component;
    }
  }

  void shrink_to(std::uint32_t size) {
    for (; added_.size() > size; added_.pop_back()) {
      const Added& added = added_.back();
      packing_.for_each_row(added.item, [&](std::uint32_t row) { rows_[row].size -= row != no_row ? 1 : 0; });
      for (const std::uint32_t row : {added.linked[1], added.linked[0]}) {
        if (row == no_row) continue;
        links_[links_[row].parent].rows -= links_[row].rows;
        links_[row].parent = row;
      }
    }
  }

 private:
  struct Row {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
  };
  struct Link {
    std::uint32_t parent = 0;
    std::uint32_t rows : 31 = 1;  // in its tree
    bool flipped : 1 = false;     // whether it lies on the other side than its parent
  };
  struct Added {
    std::uint32_t item;
    std::array<std::uint32_t, 2> linked;  // the rows that got a parent by it
  };

  const Packing& packing_;
  std::vector<Row> rows_;
  std::vector<Link> links_;
  Buffer<std::uint32_t> members_;
  std::vector<Added> added_;
};

}  // namespace rainbow
