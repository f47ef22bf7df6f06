#include "rainbow/problem.hpp"

#include <algorithm>

#include "core/settings.hpp"

namespace rainbow {

std::uint32_t Problem::budget(ColorId color) const {
  const auto own = color_budgets.find(color);
  return own == color_budgets.end() ? color_budget : own->second;
}

std::uint32_t Problem::budget(VertexId vertex) const {
  const auto own = vertex_budgets.find(vertex);
  return own == vertex_budgets.end() ? vertex_budget : own->second;
}

std::uint32_t Problem::most_edges(const Instance& instance) const {
  std::uint64_t by_colors = 0;
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    by_colors += std::min(budget(ColorId{color}), instance.color_start()[color + 1] - instance.color_start()[color]);
  std::uint64_t ends = 0;
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex)
    ends += std::min<std::uint64_t>(budget(VertexId{vertex}), instance.incidences(VertexId{vertex}).size());
  return static_cast<std::uint32_t>(std::min<std::uint64_t>({by_colors, ends / 2, size.value_or(max_edges)}));
}

void Problem::check(const Instance& instance) const {
  if (size && max_size) throw Error(setting("size") + " takes a number or max, not both");
  if (minimize && !fixes_size())
    throw Error(setting("minimize", true) + " needs " + setting("size", Setting::Figure{"K"}) + ", " +
                setting("size", "max") + " or " + setting("perfect", true) + ", or choosing nothing would be cheapest");
  if (!color_budgets.empty() && index(color_budgets.rbegin()->first) >= instance.color_count())
    throw Error("there is no color number " + std::to_string(index(color_budgets.rbegin()->first)));
  if (!vertex_budgets.empty() && index(vertex_budgets.rbegin()->first) >= instance.total_vertex_count())
    throw Error("there is no vertex number " + std::to_string(index(vertex_budgets.rbegin()->first)));
}

}  // namespace rainbow
