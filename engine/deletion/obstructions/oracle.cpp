#include "deletion/obstructions/oracle.hpp"

#include <algorithm>

namespace rainbow {
namespace {

template <std::size_t Words, class Variant>
void assign_view(Variant& graph, const Packing& packing) {
  if (!std::holds_alternative<DenseGraph<Words>>(graph)) graph.template emplace<DenseGraph<Words>>();
  std::get<DenseGraph<Words>>(graph).assign(packing);
}

}  // namespace

void Oracle::assign(const Packing& packing) {
  packing_ = &packing;
  number_colors(packing, color_of_, start_);
  if (packing.size() <= 64) {
    assign_view<1>(graph_, packing);
  } else if (packing.size() <= 128) {
    assign_view<2>(graph_, packing);
  } else if (packing.size() <= 256) {
    assign_view<4>(graph_, packing);
  } else if (packing.size() <= max_stored_items) {
    assign_view<8>(graph_, packing);
  } else {
    graph_ = std::monostate();
  }
}

ColorList Oracle::colors_of(ItemList items) const {
  for (std::uint32_t& item : items) item = color_of_[item];
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

ItemList Oracle::items_of(std::span<const std::uint32_t> colors) const {
  ItemList items;
  for (const std::uint32_t color : colors) {
    for (std::uint32_t item = start_[color]; item < start_[color + 1]; ++item) items.push_back(item);
  }
  return items;
}

ColorFlags Oracle::flags_of(std::span<const std::uint32_t> colors) const {
  ColorFlags flags(color_count());
  for (const std::uint32_t color : colors) flags[color] = 1;
  return flags;
}

ColorList Oracle::find(std::span<const std::uint32_t> kept) const {
  context_.check();
  const auto find_items = [&]<class Graph>(const Graph& graph) {
    if constexpr (std::is_same_v<Graph, std::monostate>) {
      const Packing part = subpacking(*packing_, items_of(kept), context_);
      ItemList items = target_.find(part, context_);
      to_origins(part, items);
      return items;
    } else {
      typename Graph::Set items;
      for (const std::uint32_t color : kept) items |= graph.clique((*packing_)[start_[color]].color_row());
      return target_.find_in_view(Subgraph{graph, items}, context_);
    }
  };
  return colors_of(std::visit(find_items, graph_));
}

ColorList Oracle::shrink(ColorList colors) const {
  // Each test reads all of the colors, so a long cycle is not worth the quadratic cost.
  constexpr std::size_t longest = 64;
  if (colors.size() > longest) return colors;
  ColorList others;
  // The colors before `at` are in every obstruction among `colors`, so they keep their places when it shrinks.
  for (std::size_t at = 0; at < colors.size() && colors.size() > 1;) {
    others = colors;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(at));
    if (ColorList smaller = find(others); smaller.empty()) {
      ++at;
    } else {
      colors = std::move(smaller);
    }
  }
  return colors;
}

}  // namespace rainbow
