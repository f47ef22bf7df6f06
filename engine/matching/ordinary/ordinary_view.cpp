#include "matching/ordinary/ordinary_view.hpp"

#include <algorithm>

namespace rainbow {

std::optional<OrdinaryView> ordinary_view_of(const Packing& packing, double greatest_share, const Context& context) {
  std::vector<std::uint32_t> sizes(packing.row_end);
  for (const Item& item : packing.items) {
    if (item.weight > greatest_ordinary_weight) return std::nullopt;
    for (const std::uint32_t row : item.rows) ++sizes[row];
  }
  sizes[no_row] = 0;
  const auto binds = [&](std::uint32_t row) { return sizes[row] > 1; };
  ItemList in_three;
  std::vector<std::uint32_t> members_in_three(packing.row_end);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    if (!std::ranges::all_of(packing[item].rows, binds)) continue;
    in_three.push_back(item);
    if (static_cast<double>(in_three.size()) > greatest_share * packing.size()) return std::nullopt;
    for (const std::uint32_t row : packing[item].rows) ++members_in_three[row];
  }

  // Set aside the row that takes the fewest ordinary edges with it.
  OrdinaryView view;
  std::vector<std::uint32_t> side_number(packing.row_end, none);
  const auto is_aside = [&](std::uint32_t row) { return side_number[row] != none; };
  const auto share_in_three = [&](std::uint32_t row) {
    return static_cast<double>(members_in_three[row]) / sizes[row];
  };
  for (const std::uint32_t item : in_three) {
    const auto [u, v, color] = packing[item].rows;
    if (std::ranges::any_of(packing[item].rows, is_aside)) continue;
    view.rows_set_aside.push_back(std::ranges::max(std::array{color, u, v}, {}, share_in_three));
    side_number[view.rows_set_aside.back()] = static_cast<std::uint32_t>(view.side_constraints.size());
    view.side_constraints.emplace_back();
  }

  std::vector<std::uint32_t> vertex_of(packing.row_end, none);
  view.edges.reserve(packing.size());
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    context.check_at(item);
    std::array<std::uint32_t, 2> ends{};
    std::size_t count = 0;
    for (const std::uint32_t row : packing[item].rows) {
      if (is_aside(row)) {
        view.side_constraints[side_number[row]].push_back(item);
      } else if (binds(row)) {
        if (vertex_of[row] == none) vertex_of[row] = view.vertices++;
        ends[count++] = vertex_of[row];
      }
    }
    while (count < 2) ends[count++] = view.vertices++;
    view.edges.push_back({ends[0], ends[1], packing[item].weight});
  }
  view.vertex_rows.resize(view.vertices, no_row);
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    if (vertex_of[row] != none) view.vertex_rows[vertex_of[row]] = row;
  }
  return view;
}

}  // namespace rainbow
