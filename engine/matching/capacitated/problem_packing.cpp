#include "matching/capacitated/problem_packing.hpp"

#include <algorithm>

namespace rainbow {

bool is_capacitated(const Problem& problem) {
  const auto is_not_one = [](const auto& entry) { return entry.second != 1; };
  return problem.color_budget != 1 || problem.vertex_budget != 1 ||
         std::ranges::any_of(problem.color_budgets, is_not_one) ||
         std::ranges::any_of(problem.vertex_budgets, is_not_one) || problem.fixes_size();
}

std::vector<VertexId> unmet_isolated_vertices(const Instance& instance, const Problem& problem) {
  std::vector<VertexId> unmet;
  for (std::uint32_t vertex = instance.vertex_count(); problem.perfect && vertex < instance.total_vertex_count();
       ++vertex) {
    if (problem.budget(VertexId{vertex}) > 0) unmet.push_back(VertexId{vertex});
  }
  return unmet;
}

Packing packing_with_budgets(const Instance& instance, const Problem& problem, const Context& context) {
  Packing packing = packing_of(instance, context);
  if (problem.minimize) {
    for (Item& item : packing.items) item.weight = -item.weight;
  }
  // No row holds more than its items, and so sums of capacities stay small.
  packing.capacities.reserve(packing.row_end);
  packing.capacities.emplace_back();
  const auto add_row = [&](std::uint32_t most, std::span<const std::uint32_t> starts, std::uint32_t number) {
    packing.capacities.push_back({std::min(most, starts[number + 1] - starts[number])});
  };
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex)
    add_row(problem.budget(VertexId{vertex}), instance.vertex_start(), vertex);
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    add_row(problem.budget(ColorId{color}), instance.color_start(), color);
  return packing;
}

bool require_size(Packing& packing, std::uint32_t size) {
  constexpr std::uint8_t first_side = 0b001;
  constexpr std::uint8_t second_side = 0b010;
  constexpr std::uint8_t colors = 0b100;
  packing.capacities.resize(packing.row_end);
  std::vector<std::uint8_t> slots(packing.row_end);  // by row: a bit for each slot that it fills
  for (const Item& item : packing.items) {
    for (std::size_t slot = 0; slot < 3; ++slot) slots[item.rows[slot]] |= 1U << slot;
  }
  const bool two_sided = std::ranges::count(slots, first_side | second_side) == 0;
  const std::vector<std::uint8_t> kinds = two_sided ? std::vector{first_side, second_side, colors}
                                                    : std::vector<std::uint8_t>{first_side | second_side, colors};
  packing.exact_size = size;
  for (const std::uint8_t kind : kinds) {
    std::uint64_t places = 0;
    for (std::uint32_t row = 1; row < packing.row_end; ++row)
      places += (slots[row] & kind) != 0 ? packing.capacities[row].most : 0;
    const std::uint64_t needed = std::uint64_t{size} * std::popcount(kind);
    if (places < needed) return false;
    if (places > needed) continue;
    packing.exact_size.reset();
    for (std::uint32_t row = 1; row < packing.row_end; ++row) {
      if ((slots[row] & kind) != 0) packing.capacities[row].exact = true;
    }
  }
  return true;
}

}  // namespace rainbow
