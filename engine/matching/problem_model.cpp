#include "matching/problem_model.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "core/renumbering.hpp"
#include "core/settings.hpp"
#include "core/table_storage.hpp"
#include "rainbow/io.hpp"

namespace rainbow {
namespace {

// For finding a fault: see known_solution.hpp. The file is one that `solve -o` has written, with the instance's labels.
void load_known_solution([[maybe_unused]] const Instance& instance, [[maybe_unused]] Model& model) {
#ifndef NDEBUG
  const char* const path = std::getenv("RAINBOW_KNOWN_OPTIMUM");
  if (path == nullptr || instance.is_table()) return;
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

template <class Visit>
void for_each_row_of(const Instance& instance, const TableStorage* table, std::uint32_t id, const Visit& visit) {
  if (table != nullptr) return table->for_each_limit(id, [&](std::uint32_t limit) { visit(1 + limit); });
  const Edge& edge = instance.edges()[id];
  for (const std::uint32_t row :
       {1 + index(edge.u), 1 + index(edge.v), 1 + instance.vertex_count() + index(edge.color)})
    visit(row);
}

std::size_t entry_count_of(const Instance& instance) {
  constexpr std::uint64_t most_entries = std::uint64_t{2} * max_edges;
  if (!instance.is_table()) return std::size_t{3} * instance.edge_count();
  const std::uint64_t entries = table_of(instance)->entry_count();
  if (entries > most_entries)
    throw Error("the intervals overlap too much for this: at the busiest moments they add up to " +
                std::to_string(entries) + ", and the limit is " + std::to_string(most_entries) +
                "; only solve, without a proof, does not list them");
  return entries;
}

// By row: how many edges it has.
Buffer<std::uint32_t> lengths_of_rows(const Instance& instance) {
  Buffer<std::uint32_t> lengths(1 + own_row_count(instance), 0);
  if (const TableStorage* table = table_of(instance)) {
    for (const std::uint32_t limit : table->entries) ++lengths[1 + limit];
    std::fill(lengths.begin() + 1 + table->labeled_limits, lengths.end(), instance.edge_count());
    return lengths;
  }
  std::uint32_t row = 1;
  for (const std::span<const std::uint32_t> starts : {instance.vertex_start(), instance.color_start()}) {
    for (std::size_t at = 1; at < starts.size(); ++at) lengths[row++] = starts[at] - starts[at - 1];
  }
  return lengths;
}

}  // namespace

bool is_capacitated(const Problem& problem) {
  const auto is_not_one = [](const auto& entry) { return entry.second != 1; };
  return problem.color_budget != 1 || problem.vertex_budget != 1 ||
         std::ranges::any_of(problem.color_budgets, is_not_one) ||
         std::ranges::any_of(problem.vertex_budgets, is_not_one) || problem.fixes_size() || !problem.fixed.empty() ||
         problem.has_lower_limits(Instance());
}

bool is_capacitated(const Instance& instance, const Problem& problem) {
  const auto is_not_one = [](const auto& entry) { return entry.second != Budget(); };
  return is_capacitated(problem) || std::ranges::any_of(problem.limit_budgets, is_not_one) ||
         (instance.is_table() && !first_limit_other_than_one(instance).empty());
}

std::uint32_t own_row_count(const Instance& instance) {
  return instance.is_table() ? instance.limit_count() : instance.vertex_count() + instance.color_count();
}

Budget budget_of_row(const Instance& instance, const Problem& problem, std::uint32_t row) {
  if (instance.is_table()) return problem.range(instance, LimitId{row - 1});
  return row <= instance.vertex_count() ? problem.range(VertexId{row - 1})
                                        : problem.range(ColorId{row - 1 - instance.vertex_count()});
}

std::vector<VertexId> unmet_isolated_vertices(const Instance& instance, const Problem& problem) {
  std::vector<VertexId> unmet;
  for (std::uint32_t vertex = instance.vertex_count(); vertex < instance.total_vertex_count(); ++vertex) {
    if (problem.range(VertexId{vertex}).min > 0) unmet.push_back(VertexId{vertex});
  }
  return unmet;
}

Model model_of(const Instance& instance, const Problem& problem, const Context& context, const ItemList* moments) {
  const TableStorage* const table = table_of(instance);
  Model model;
  model.reserve(own_row_count(instance) + problem.fixed.size(), instance.edge_count(),
                (moments != nullptr ? table->entries.size() : entry_count_of(instance)) + problem.fixed.size());
  // No row holds more than its items, and so sums of limits stay small.
  const Buffer<std::uint32_t> lengths = lengths_of_rows(instance);
  for (std::uint32_t row = 1; row < lengths.size(); ++row) {
    const auto [min, max] = budget_of_row(instance, problem, row);
    const auto least = static_cast<std::int32_t>(
        problem.perfect && row <= instance.vertex_count() ? 0 : std::min(min, lengths[row] + 1));
    model.add_row({least, std::max(least, static_cast<std::int32_t>(std::min(max, lengths[row])))}, row);
  }
  const auto enter = [&](std::uint32_t row) { model.enter_in(row); };
  auto fixed = problem.fixed.begin();
  for (std::uint32_t id = 0; id < instance.edge_count(); ++id) {
    table != nullptr && !table->runs.empty() ? context.check() : context.check_at(id);
    if (moments == nullptr) {
      for_each_row_of(instance, table, id, enter);
    } else {
      for (const auto [first, end] : table->runs_of(id)) {
        for (auto at = std::ranges::lower_bound(*moments, first); at != moments->end() && *at < end; ++at)
          enter(1 + *at);
      }
      for (const std::uint32_t limit : table->labels_of(id)) enter(1 + limit);
    }
    if (fixed != problem.fixed.end() && index(fixed->first) == id) {
      const std::int32_t value = (fixed++)->second ? 1 : 0;
      enter(model.add_row({value, value}, model.row_end));
    }
    model.end_item((problem.minimize ? -1 : 1) * instance.weights()[id], id);
  }
  load_known_solution(instance, model);
  return model;
}

Model model_of_edges(const Instance& instance, std::span<const std::uint32_t> edges, std::span<const Weight> weights,
                     const Context& context) {
  // Numbering the rows afresh costs more than the tables over unused ones, unless nearly all are unused.
  constexpr std::size_t few_edges = 16;
  const TableStorage* const table = table_of(instance);
  const bool renumbers = table == nullptr && edges.size() < instance.edge_count() / few_edges;
  const std::uint32_t rows = renumbers ? 0 : own_row_count(instance);
  Renumbering numbers;
  numbers.reset(renumbers ? 3 * edges.size() : 0);
  Model model;
  model.reserve(rows, edges.size(), table != nullptr ? entry_count_of(instance) : 3 * edges.size());
  while (model.row_end <= rows) model.add_row({}, model.row_end);
  for (const std::uint32_t id : edges) {
    context.check_at(model.size());
    for_each_row_of(instance, table, id, [&](std::uint32_t row) {
      const std::uint32_t number = renumbers ? numbers.number(row) : row;
      model.enter_in(number < model.row_end ? number : model.add_row({}, row));
    });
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
