#include "matching/problem_model.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "core/renumbering.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

// For finding a fault: see known_solution.hpp. The file is one that `solve -o` has written, with the instance's labels.
void load_known_solution([[maybe_unused]] const Instance& instance, [[maybe_unused]] Model& model) {
#ifndef NDEBUG
  const char* const path = std::getenv("RAINBOW_KNOWN_OPTIMUM");
  if (path == nullptr) return;
  const auto labels_of = [](const Instance& of, const Edge& edge) {
    const auto [low, high] = std::minmax({of.label(edge.u), of.label(edge.v)});
    return of.two_sided() ? std::array{of.label(edge.u), of.label(edge.v), of.label(edge.color)}
                          : std::array{low, high, of.label(edge.color)};
  };
  ReadOptions options;
  options.two_sided = instance.two_sided();
  const Instance file = read_instance(path, options).instance;
  std::set<std::array<std::string_view, 3>> chosen;
  for (const Edge& edge : file.edges()) chosen.insert(labels_of(file, edge));
  for (std::uint32_t item = 0; item < model.size(); ++item)
    model.known.push_back(chosen.contains(labels_of(instance, instance.edges()[model.origin(item)])));
#endif
}

std::array<std::uint32_t, 3> rows_of(const Instance& instance, std::uint32_t id) {
  const Edge& edge = instance.edges()[id];
  return {1 + index(edge.u), 1 + index(edge.v), 1 + instance.vertex_count() + index(edge.color)};
}

}  // namespace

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

Model model_of(const Instance& instance, const Problem& problem, const Context& context) {
  Model model;
  model.reserve(instance.vertex_count() + instance.color_count(), instance.edge_count(),
                std::size_t{3} * instance.edge_count());
  // No row holds more than its items, and so sums of limits stay small.
  const auto add_row = [&](std::uint32_t budget, std::span<const std::uint32_t> starts, std::uint32_t number) {
    model.add_row({0, static_cast<std::int32_t>(std::min(budget, starts[number + 1] - starts[number]))}, model.row_end);
  };
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex)
    add_row(problem.budget(VertexId{vertex}), instance.vertex_start(), vertex);
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    add_row(problem.budget(ColorId{color}), instance.color_start(), color);
  for (std::uint32_t id = 0; id < instance.edge_count(); ++id) {
    context.check_at(id);
    for (const std::uint32_t row : rows_of(instance, id)) model.enter_in(row);
    model.end_item((problem.minimize ? -1 : 1) * instance.weights()[id], id);
  }
  load_known_solution(instance, model);
  return model;
}

Model model_of_edges(const Instance& instance, std::span<const std::uint32_t> edges, std::span<const Weight> weights,
                     const Context& context) {
  // Numbering the rows afresh costs more than the tables over unused ones, unless nearly all are unused.
  constexpr std::size_t few_edges = 16;
  const bool renumbers = edges.size() < instance.edge_count() / few_edges;
  const std::uint32_t rows = renumbers ? 0 : instance.vertex_count() + instance.color_count();
  Renumbering numbers;
  numbers.reset(renumbers ? 3 * edges.size() : 0);
  Model model;
  model.reserve(rows, edges.size(), 3 * edges.size());
  while (model.row_end <= rows) model.add_row({}, model.row_end);
  for (const std::uint32_t id : edges) {
    context.check_at(model.size());
    for (const std::uint32_t row : rows_of(instance, id)) {
      const std::uint32_t number = renumbers ? numbers.number(row) : row;
      model.enter_in(number < model.row_end ? number : model.add_row({}, row));
    }
    model.end_item(weights[id], id);
  }
  load_known_solution(instance, model);
  return model;
}

Weight heaviest_in_color(const Instance& instance, std::span<const Weight> weights, std::uint32_t color) {
  Weight heaviest = 0;
  for (std::uint32_t edge = instance.color_start()[color]; edge < instance.color_start()[color + 1]; ++edge)
    heaviest = std::max(heaviest, weights[edge]);
  return heaviest;
}

Weight bound_by_colors(const Instance& instance) {
  Weight total = 0;
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    total += heaviest_in_color(instance, instance.weights(), color);
  return total;
}

}  // namespace rainbow
