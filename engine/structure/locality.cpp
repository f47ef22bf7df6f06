#include "structure/locality.hpp"

namespace rainbow {

Packing in_breadth_first_order(const Packing& packing, const Context& context) {
  const RowIndex rows(packing, context);
  Packing result;
  result.items.reserve(packing.size());
  std::vector<bool> placed(packing.size());
  Buffer<std::uint32_t> number(packing.row_end, no_row);
  Buffer<std::uint32_t> queue;  // of vertices' rows
  queue.reserve(packing.row_end);
  const auto place = [&](std::uint32_t position) {
    context.check_at(result.size());
    placed[position] = true;
    Item item = packing[position];
    item.origin = position;
    for (std::uint32_t& row : item.rows) {
      if (row != no_row && number[row] == no_row) {
        number[row] = result.row_end++;
        if (row != packing[position].color_row()) queue.push_back(row);
        __builtin_prefetch(rows[row].data());
      }
      row = number[row];
    }
    result.items.push_back(item);
  };
  const auto place_with_color = [&](std::uint32_t position) {
    if (placed[position]) return;
    if (packing[position].color_row() == no_row) return place(position);
    for (const std::uint32_t other : rows[packing[position].color_row()]) place(other);
  };
  // So many rows ahead, the items are fetched.
  constexpr std::size_t lead = 4;
  std::size_t next = 0;
  for (std::uint32_t root = 0; root < packing.size(); ++root) {
    for (place_with_color(root); next < queue.size(); ++next) {
      if (next + lead < queue.size()) {
        for (const std::uint32_t item : rows[queue[next + lead]]) __builtin_prefetch(&packing[item]);
      }
      for (const std::uint32_t item : rows[queue[next]]) place_with_color(item);
    }
  }
  return result;
}

}  // namespace rainbow
