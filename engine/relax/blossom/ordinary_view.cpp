#include "relax/blossom/ordinary_view.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace rainbow {

std::optional<OrdinaryView> ordinary_view_of(const Model& model, double greatest_share, const Context& context) {
  if (!model.is_unit() || model.size() == 0) return std::nullopt;
  std::vector<std::uint32_t> sizes(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.weight(item) > greatest_ordinary_weight) return std::nullopt;
    for (const std::uint32_t row : model.rows(item)) ++sizes[row];
  }
  std::vector<std::uint32_t> side_number(model.row_end, none);
  const auto is_vertex = [&](std::uint32_t row) { return sizes[row] > 1 && side_number[row] == none; };
  const auto is_edge = [&](std::uint32_t item) { return std::ranges::count_if(model.rows(item), is_vertex) <= 2; };
  ItemList others;
  std::vector<std::uint32_t> others_in(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    if (is_edge(item)) continue;
    others.push_back(item);
    if (static_cast<double>(others.size()) > greatest_share * model.size()) return std::nullopt;
    for (const std::uint32_t row : model.rows(item)) ++others_in[row];
  }

  // Set aside the row that takes the fewest ordinary edges with it, and of equals the last.
  OrdinaryView view;
  const auto share_of_others = [&](std::uint32_t row) {
    return is_vertex(row) ? static_cast<double>(others_in[row]) / sizes[row] : 0;
  };
  for (const std::uint32_t item : others) {
    while (!is_edge(item)) {
      const std::span<const std::uint32_t> rows = model.rows(item);
      view.rows_set_aside.push_back(*std::ranges::max_element(rows.rbegin(), rows.rend(), {}, share_of_others));
      side_number[view.rows_set_aside.back()] = static_cast<std::uint32_t>(view.side_constraints.size());
      view.side_constraints.emplace_back();
    }
  }

  std::vector<std::uint32_t> vertex_of(model.row_end, none);
  view.edges.reserve(model.size());
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    std::array<std::uint32_t, 2> ends{};
    std::size_t count = 0;
    for (const std::uint32_t row : model.rows(item)) {
      if (side_number[row] != none) {
        view.side_constraints[side_number[row]].push_back(item);
      } else if (is_vertex(row)) {
        if (vertex_of[row] == none) vertex_of[row] = view.vertices++;
        ends[count++] = vertex_of[row];
      }
    }
    while (count < 2) ends[count++] = view.vertices++;
    view.edges.push_back({ends[0], ends[1], std::max<Weight>(model.weight(item), 0)});
  }
  view.vertex_rows.resize(view.vertices, no_row);
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    if (vertex_of[row] != none) view.vertex_rows[vertex_of[row]] = row;
  }
  return view;
}

}  // namespace rainbow
