// What each row has left beside the items taken so far. UsedRows does the same in less memory where all hold one item.
#pragma once

#include <algorithm>

#include "structure/packing.hpp"

namespace rainbow {

class RowRoom {
 public:
  explicit RowRoom(const Packing& packing, std::span<const std::uint32_t> taken = {})
      : room_(packing.row_end, 1), size_room_(packing.exact_size.value_or(none)) {
    for (std::size_t row = 1; row < packing.capacities.size(); ++row) room_[row] = packing.capacities[row].most;
    room_[no_row] = none;
    for (const std::uint32_t item : taken) take(packing[item]);
  }

  [[nodiscard]] std::uint32_t operator[](std::uint32_t row) const { return room_[row]; }
  // Only for a packing with an exact size.
  [[nodiscard]] std::uint32_t size_room() const { return size_room_; }

  [[nodiscard]] bool fits(const Item& item) const {
    return std::min({room_[item.rows[0]], room_[item.rows[1]], room_[item.rows[2]], size_room_}) > 0;
  }
  void take(const Item& item) {
    for (const std::uint32_t row : item.rows) --room_[row];
    --size_room_;
  }
  void release(const Item& item) {
    for (const std::uint32_t row : item.rows) ++room_[row];
    ++size_room_;
  }
  // Says whether it did.
  bool take_if_free(const Item& item) {
    const bool free = fits(item);
    if (free) take(item);
    return free;
  }

 private:
  std::vector<std::uint32_t> room_;
  std::uint32_t size_room_;
};

}  // namespace rainbow
