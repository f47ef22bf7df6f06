#include "structure/live_packing.hpp"

#include <utility>

namespace rainbow {

LivePacking::LivePacking(Packing packing, const Context& context)
    : packing_(std::move(packing)),
      rows_(packing_.row_end),
      places_(packing_.wide ? packing_.entries.size() : std::size_t{3} * packing_.size()),
      alive_(packing_.size(), 1),
      alive_count_(packing_.size()) {
  for (std::uint32_t item = 0; item < packing_.size(); ++item) {
    context.check_at(item);
    packing_.for_each_row(item, [&](std::uint32_t row) { ++rows_[row].size; });
  }
  rows_[no_row].size = 0;
  std::uint32_t total = 0;
  for (Row& row : rows_) {
    row.start = total;
    total += std::exchange(row.size, 0);
  }
  members_.resize(total);
  for (std::uint32_t item = 0; item < packing_.size(); ++item) {
    context.check_at(item);
    std::size_t at = first_place(item);
    packing_.for_each_row(item, [&](std::uint32_t row) {
      std::uint32_t& own = places_[at++];
      if (row == no_row) return;
      own = rows_[row].start + rows_[row].size++;
      members_[own] = item;
    });
  }
}

ItemList LivePacking::alive_items() const {
  ItemList items;
  items.reserve(alive_count_);
  for (std::uint32_t item = 0; item < packing_.size(); ++item) {
    if (alive(item)) items.push_back(item);
  }
  return items;
}

std::uint32_t& LivePacking::place(std::uint32_t item, std::uint32_t row) {
  if (packing_.wide) [[unlikely]] {
    const auto rows = packing_.rows(item);
    return places_[first_place(item) + (std::ranges::lower_bound(rows, row) - rows.begin())];
  }
  const auto& rows = packing_[item].rows;
  return places_[first_place(item) + (rows[1] == row ? 1 : 0) + (rows[2] == row ? 2 : 0)];
}

void LivePacking::swap_members(std::uint32_t row, std::uint32_t a, std::uint32_t b) {
  std::swap(members_[a], members_[b]);
  place(members_[a], row) = a;
  place(members_[b], row) = b;
}

void LivePacking::remove(std::uint32_t item) {
  alive_[item] = 0;
  --alive_count_;
  std::size_t at = first_place(item);
  packing_.for_each_row(item, [&](std::uint32_t row) {
    const std::size_t slot = at++;
    if (row == no_row) return;
    const std::uint32_t last = members_[rows_[row].start + --rows_[row].size];
    members_[places_[slot]] = last;
    place(last, row) = places_[slot];
  });
}

std::array<std::uint32_t, 3> LivePacking::binding_rows(std::uint32_t item) const {
  std::array<std::uint32_t, 3> binding{};
  if (packing_.wide) [[unlikely]] {
    for (std::uint32_t row : packing_.rows(item)) {
      if (rows_[row].size < 2) continue;
      if (binding[0] == no_row || rows_[row].size < rows_[binding[0]].size) std::swap(row, binding[0]);
      if (rows_[row].size > rows_[binding[1]].size) binding[1] = row;
    }
    return binding;
  }
  std::size_t count = 0;
  for (const std::uint32_t row : packing_[item].rows) {
    if (rows_[row].size < 2) continue;
    std::size_t at = count++;
    for (; at > 0 && rows_[binding[at - 1]].size > rows_[row].size; --at) binding[at] = binding[at - 1];
    binding[at] = row;
  }
  return binding;
}

bool LivePacking::all_meet(std::uint32_t small_row, std::uint32_t large_row) {
  constexpr std::uint32_t long_scan = 8;
  const Row small = rows_[small_row];
  const Row large = rows_[large_row];
  std::uint32_t covering = large_row;  // a row known to hold all of the large row that the small one does not
  for (std::uint32_t i = small.start; i < small.start + small.size; ++i) {
    const Item& item = packing_[members_[i]];
    if (item.in(large_row) || item.in(covering)) continue;
    auto common = item.rows;
    for (std::uint32_t j = large.start; j < large.start + large.size; ++j) {
      const Item& other = packing_[members_[j]];
      if (other.in(small_row)) continue;
      if (!item.meets(other)) {
        // Bring the pair to the front, or each of many parallel edges would search for it again.
        if (i - small.start > long_scan) swap_members(small_row, small.start, i);
        if (j - large.start > long_scan) swap_members(large_row, large.start, j);
        return false;
      }
      for (std::uint32_t& row : common) row = other.in(row) ? row : no_row;
    }
    if (const std::uint32_t row = std::ranges::max(common); row != no_row) covering = row;
  }
  return true;
}

ItemList LivePacking::wide_neighbors(std::uint32_t item, std::uint32_t left_out) const {
  ItemList found;
  for (const std::uint32_t row : packing_.rows(item)) {
    if (row == left_out) continue;
    std::ranges::copy_if(members(row), std::back_inserter(found), [&](std::uint32_t other) {
      return other != item && (left_out == no_row || !packing_.in(other, left_out));
    });
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

bool LivePacking::is_wide_simplicial(std::uint32_t item, std::uint32_t largest_row) const {
  const auto meets_all = [&](std::uint32_t one, std::span<const std::uint32_t> others) {
    return std::ranges::all_of(others, [&](std::uint32_t other) { return packing_.meets(one, other); });
  };
  // One neighbor from each row usually shows a "no", without listing them all.
  for (const std::uint32_t row : packing_.rows(item)) {
    const std::uint32_t other = members(row)[members(row).front() == item ? members(row).size() - 1 : 0];
    if (!packing_.in(other, largest_row) && !meets_all(other, members(largest_row))) return false;
  }
  const ItemList outside = wide_neighbors(item, largest_row);
  for (std::size_t i = 0; i < outside.size(); ++i) {
    if (!meets_all(outside[i], members(largest_row)) || !meets_all(outside[i], std::span(outside).first(i)))
      return false;
  }
  return true;
}

bool LivePacking::is_simplicial(std::uint32_t item) {
  const auto [a, b, c] = binding_rows(item);
  if (packing_.wide) return b == no_row || is_wide_simplicial(item, b);
  return b == no_row || (all_meet(a, b) && (c == no_row || (all_meet(a, c) && all_meet(b, c))));
}

}  // namespace rainbow
