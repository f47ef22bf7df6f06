#include "structure/block_view.hpp"

#include <algorithm>

namespace rainbow {

void BlockView::prefetch(std::span<const std::uint32_t> blocks, std::size_t at, std::span<const Weight> weights) const {
  const auto start = instance_.color_start();
  const auto for_colors = [&](std::size_t position, auto fetch) {
    if (position >= blocks.size()) return;
    const auto own = tree_.own_colors(blocks[position]);
    for (const ColorId color : own.first(std::min<std::size_t>(own.size(), 16))) fetch(index(color));
    fetch(index(tree_.parent_color(blocks[position])));
  };
  for_colors(at + 2, [&](std::uint32_t color) { __builtin_prefetch(&start[color]); });
  for_colors(at + 1, [&](std::uint32_t color) {
    __builtin_prefetch(&instance_.edges()[start[color]]);
    __builtin_prefetch(&instance_.edges()[start[color + 1] - 1].color);
    if (!weights.empty()) __builtin_prefetch(&weights[start[color]]);
  });
}

void BlockView::load(std::uint32_t block, std::span<const Weight> weights) {
  if (tree_.table() != nullptr) return load_from_table(block, weights);
  const auto own = tree_.own_colors(block);
  const auto color_count = static_cast<std::uint32_t>(own.size());
  vertices_.reset(std::min<std::size_t>(2 * std::size_t{tree_.edge_count(block)}, instance_.vertex_count()));
  packing_.items.clear();
  packing_.items.reserve(tree_.edge_count(block));
  std::uint64_t steps = 0;
  for (std::uint32_t i = 0; i < color_count; ++i) {
    const std::uint32_t end = instance_.color_start()[index(own[i]) + 1];
    for (std::uint32_t id = instance_.color_start()[index(own[i])]; id < end; ++id) {
      context_.check_at(steps++);
      const Weight weight = weights.empty() ? 1 : weights[id];
      if (weight <= 0) continue;
      const Edge& edge = instance_.edges()[id];
      const std::uint32_t u = color_count + vertices_.number(index(edge.u));
      const std::uint32_t v = color_count + vertices_.number(index(edge.v));
      packing_.items.push_back({{u, v, i + 1}, id, weight});
    }
  }
  packing_.row_end = 1 + color_count + static_cast<std::uint32_t>(vertices_.keys().size());
  parent_edges_.clear();
  if (tree_.parent(block) != none) find_parent_edges(tree_.parent_color(block), color_count);
}

void BlockView::find_parent_edges(ColorId parent, std::uint32_t color_count) {
  const auto item_of = [&](std::uint32_t id) {
    const std::uint32_t u = vertices_.find(index(instance_.edges()[id].u));
    const std::uint32_t v = vertices_.find(index(instance_.edges()[id].v));
    return Item{{u == 0 ? no_row : color_count + u, v == 0 ? no_row : color_count + v, no_row}, id, 1};
  };
  const std::uint32_t first = instance_.color_start()[index(parent)];
  const std::uint32_t end = instance_.color_start()[index(parent) + 1];
  if (end - first <= 8 * vertices_.keys().size()) {
    for (std::uint32_t id = first; id < end; ++id) {
      const Item item = item_of(id);
      if (item.rows[0] != no_row || item.rows[1] != no_row) parent_edges_.push_back(item);
    }
    return;
  }
  // A large color may have as many child blocks as edges, so look from the block's side.
  for (const std::uint32_t vertex : vertices_.keys()) {
    const auto around = instance_.incidences(VertexId{vertex});
    for (auto at = std::ranges::lower_bound(around, parent, {}, &Incidence::color);
         at != around.end() && at->color == parent; ++at) {
      const Item item = item_of(index(at->edge));
      if (index(instance_.edge(at->edge).u) == vertex || item.rows[0] == no_row) parent_edges_.push_back(item);
    }
  }
}

void BlockView::load_from_table(std::uint32_t block, std::span<const Weight> weights) {
  const Packing& whole = tree_.table()->packing;
  const auto start = instance_.color_start();
  ItemList items;
  for (const ColorId color : tree_.own_colors(block)) {
    for (std::uint32_t id = start[index(color)]; id < start[index(color) + 1]; ++id) {
      if (weights.empty() || weights[id] > 0) items.push_back(id);
    }
  }
  vertices_.reset(std::min<std::size_t>(entry_count(whole, items) + tree_.own_colors(block).size(), whole.row_end));
  for (const ColorId color : tree_.own_colors(block)) vertices_.number(whole[start[index(color)]].color_row());
  packing_.wide = true;
  packing_.items.clear();
  packing_.entries.clear();
  for (const std::uint32_t id : items) {
    context_.check_at(packing_.size());
    packing_.add_wide(whole, id, [&](std::uint32_t row) { return vertices_.number(row); });
    packing_.items.back().weight = weights.empty() ? 1 : weights[id];
  }
  packing_.row_end = 1 + static_cast<std::uint32_t>(vertices_.keys().size());
  parent_edges_.clear();
  if (tree_.parent(block) != none) find_parent_rows(tree_.parent_color(block));
}

// From the block's side, since a large color may have as many child blocks as rows.
void BlockView::find_parent_rows(ColorId parent) {
  const auto& [whole, items_in] = *tree_.table();
  const auto start = instance_.color_start();
  ItemList touching;
  for (const std::uint32_t row : vertices_.keys()) {
    const auto items = items_in[row];
    touching.insert(touching.end(), std::ranges::lower_bound(items, start[index(parent)]),
                    std::ranges::lower_bound(items, start[index(parent) + 1]));
  }
  std::ranges::sort(touching);
  touching.erase(std::unique(touching.begin(), touching.end()), touching.end());
  for (const std::uint32_t id : touching) {
    const std::size_t first = packing_.entries.size();
    for (const std::uint32_t row : whole.rows(id)) {
      if (const std::uint32_t own = vertices_.find(row); own != no_row) packing_.entries.push_back(own);
    }
    packing_.entries.push_back(packing_.row_end);
    parent_edges_.push_back(packing_.wide_item(first, packing_.row_end, id, 1));
  }
}

}  // namespace rainbow
