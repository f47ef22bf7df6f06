#include "rainbow/problem.hpp"

namespace rainbow {

std::uint32_t Problem::budget(ColorId color) const {
  const auto own = color_budgets.find(color);
  return own == color_budgets.end() ? color_budget : own->second;
}

std::uint32_t Problem::budget(VertexId vertex) const {
  const auto own = vertex_budgets.find(vertex);
  return own == vertex_budgets.end() ? vertex_budget : own->second;
}

void Problem::check(const Instance& instance) const {
  if (size && max_size) throw Error("--size takes a number or max, not both");
  if (minimize && !fixes_size())
    throw Error("--minimize needs --size K, --size max or --perfect, or choosing nothing would be cheapest");
  if (!color_budgets.empty() && index(color_budgets.rbegin()->first) >= instance.color_count())
    throw Error("there is no color number " + std::to_string(index(color_budgets.rbegin()->first)));
  if (!vertex_budgets.empty() && index(vertex_budgets.rbegin()->first) >= instance.vertex_count())
    throw Error("there is no vertex number " + std::to_string(index(vertex_budgets.rbegin()->first)));
}

}  // namespace rainbow
