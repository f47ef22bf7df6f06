#include "structure/dense_graph.hpp"

namespace rainbow {

DenseGraph<0>::DenseGraph(const Packing& packing, const Context& context)
    : packing_(&packing), context_(&context), rows_(packing, context), mask_of_(packing.row_end, none) {
  // The mask of so long a row takes at most 8 bytes for each of its items.
  const std::size_t long_row = packing.size() / 64;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    if (rows_[row].size() <= long_row) continue;
    context.check();
    mask_of_[row] = static_cast<std::uint32_t>(masks_.size());
    Set& mask = masks_.emplace_back(packing.size());
    for (const std::uint32_t item : rows_[row]) mask.insert(item);
  }
}

Bits<0> DenseGraph<0>::closed(std::uint32_t item) const {
  context_->check();
  Set set(size());
  set.insert(item);
  for (const std::uint32_t row : packing_->rows(item)) {
    if (mask_of_[row] != none) {
      set |= masks_[mask_of_[row]];
    } else {
      for (const std::uint32_t other : rows_[row]) set.insert(other);
    }
  }
  return set;
}

bool DenseGraph<0>::is_clique(const Set& set) const {
  const std::uint32_t first = set.first();
  if (first == none) return true;
  for (const std::uint32_t row : packing_->rows(first)) {
    if (mask_of_[row] != none && set.within(masks_[mask_of_[row]])) return true;
  }
  for (const std::uint32_t item : set) {
    if (!set.within(closed(item))) return false;
  }
  return true;
}

}  // namespace rainbow
