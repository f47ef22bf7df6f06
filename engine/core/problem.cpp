#include "rainbow/problem.hpp"

#include <algorithm>

#include "core/settings.hpp"
#include "core/table_storage.hpp"

namespace rainbow {
namespace {

template <class Id, class Value>
void check_ids(const std::map<Id, Value>& by_id, std::uint32_t count, const char* what) {
  if (!by_id.empty() && index(by_id.rbegin()->first) >= count)
    throw Error(std::string("there is no ") + what + " number " + std::to_string(index(by_id.rbegin()->first)));
}

void check_for_a_table(const Problem& problem, const TableStorage& table) {
  const bool has_vertices = std::ranges::any_of(table.families, &LimitFamily::takes_vertex_budget);
  const bool asks_of_vertices = problem.vertex_budget != 1 || problem.vertex_min != 0;
  const bool asks_of_colors = problem.color_budget != 1 || problem.color_min != 0 || !problem.color_budgets.empty() ||
                              !problem.color_mins.empty();
  if (!problem.perfect && !asks_of_colors && (has_vertices || !asks_of_vertices)) return;
  throw Error(
      (problem.perfect ? setting("perfect", true) : setting(asks_of_colors ? "color_budget" : "vertex_budget")) +
      " belongs to a graph; a table has its limits from " + setting("per") + " and " + setting("budgets"));
}

}  // namespace

std::uint32_t Problem::budget(ColorId color) const {
  const auto own = color_budgets.find(color);
  return own == color_budgets.end() ? color_budget : own->second;
}

std::uint32_t Problem::budget(VertexId vertex) const {
  const auto own = vertex_budgets.find(vertex);
  return own == vertex_budgets.end() ? vertex_budget : own->second;
}

Budget Problem::range(ColorId color) const {
  const auto own = color_mins.find(color);
  return {own == color_mins.end() ? color_min : own->second, budget(color)};
}

Budget Problem::range(VertexId vertex) const {
  const auto own = vertex_mins.find(vertex);
  return {perfect ? budget(vertex) : own == vertex_mins.end() ? vertex_min : own->second, budget(vertex)};
}

Budget Problem::range(const Instance& table, LimitId limit) const {
  if (const auto own = limit_budgets.find(limit); own != limit_budgets.end()) return own->second;
  const TableStorage& storage = *table_of(table);
  if (index(limit) >= storage.labeled_limits) return {0, storage.timeline_of(index(limit)).most};
  const LimitFamily& family = storage.family_of(index(limit));
  if (family.takes_vertex_budget) return {vertex_min, vertex_budget};
  return family.own_budgets.empty() ? family.budget : family.own_budgets[index(limit) - family.first];
}

bool Problem::has_lower_limits(const Instance& instance) const {
  const auto is_above_zero = [](const auto& entry) { return entry.second > 0; };
  if (color_min > 0 || vertex_min > 0 || std::ranges::any_of(color_mins, is_above_zero) ||
      std::ranges::any_of(vertex_mins, is_above_zero) ||
      std::ranges::any_of(fixed, [](const auto& entry) { return entry.second; }))
    return true;
  for (std::uint32_t limit = 0; limit < instance.limit_count(); ++limit) {
    if (range(instance, LimitId{limit}).min > 0) return true;
  }
  return false;
}

std::uint32_t Problem::most_edges(const Instance& instance) const {
  if (instance.is_table()) return std::min(instance.edge_count(), size.value_or(max_edges));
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
  const TableStorage* const table = table_of(instance);
  if (table != nullptr) check_for_a_table(*this, *table);
  check_ids(color_budgets, instance.color_count(), "color");
  check_ids(color_mins, instance.color_count(), "color");
  check_ids(vertex_budgets, instance.total_vertex_count(), "vertex");
  check_ids(vertex_mins, instance.total_vertex_count(), "vertex");
  check_ids(limit_budgets, table != nullptr ? table->labeled_limits : 0, "limit of a label with the");
  check_ids(fixed, instance.edge_count(), "edge");
  const auto asks_for_some = [](const LimitFamily& family) { return family.budget.min > 0; };
  const bool may_minimize =
      table != nullptr && (table->is_model || std::ranges::any_of(table->families, asks_for_some));
  if (minimize && !fixes_size() && !may_minimize && !has_lower_limits(instance)) {
    throw Error(setting("minimize", true) + " needs " + setting("size", Setting::Figure{"K"}) + ", " +
                setting("size", "max") + (table != nullptr ? Diagnostic() : ", " + setting("perfect", true)) +
                " or a lower limit, or choosing nothing would be cheapest");
  }
}

}  // namespace rainbow
