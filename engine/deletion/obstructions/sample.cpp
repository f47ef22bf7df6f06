#include "deletion/obstructions/sample.hpp"

namespace rainbow {

ItemList Sample::find() {
  context_.check();
  rows_.reset(entry_count(oracle_.packing(), items()));
  packing_.wide = oracle_.packing().wide;
  packing_.items.clear();
  packing_.entries.clear();
  for (const std::uint32_t item : items()) {
    if (packing_.wide) {
      packing_.add_wide(oracle_.packing(), item, [&](std::uint32_t row) { return rows_.number(row); });
      continue;
    }
    Item local{oracle_.packing()[item].rows, item, 1};
    for (std::uint32_t& row : local.rows) row = row == no_row ? no_row : rows_.number(row);
    packing_.items.push_back(local);
  }
  packing_.row_end = 1 + static_cast<std::uint32_t>(rows_.keys().size());
  graph_.assign(packing_);
  ItemList found = oracle_.target().find_in_view(Subgraph{graph_, graph_.all()}, context_);
  to_origins(packing_, found);
  return found;
}

ItemList Sample::find_around(std::uint32_t center, const RowIndex& rows, const ColorFlags& deleted) {
  // The nearest few first. That is quicker, and gives an obstruction about this item and not about its surroundings.
  constexpr std::uint32_t nearest = 16;
  for (const std::uint32_t size : {nearest, capacity}) {
    clear();
    add_around(center, size, rows, [&](std::uint32_t item) { return deleted[oracle_.color_of(item)] == 0; });
    if (ItemList found = find(); !found.empty() || items().size() < size) return found;
  }
  return {};
}

}  // namespace rainbow
