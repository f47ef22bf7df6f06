#include "matching/obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/disjoint_sets.hpp"
#include "core/table_storage.hpp"
#include "matching/problem_model.hpp"
#include "matching/shortage.hpp"

namespace rainbow {
namespace {

using Obstacle = std::optional<std::string>;

std::string amount(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

template <class Id>
std::string some_labels(const Instance& instance, std::span<const std::uint32_t> ids) {
  constexpr std::size_t most_named = 8;
  std::string text;
  for (const std::uint32_t id : ids.first(std::min(ids.size(), most_named)))
    text += fmt::format("{}'{}'", text.empty() ? "" : ", ", instance.label(Id{id}));
  return ids.size() > most_named ? fmt::format("{} and {} more", text, ids.size() - most_named) : text;
}

std::uint64_t total_vertex_budget(const Instance& instance, const Problem& problem) {
  std::uint64_t total = 0;
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex) total += problem.budget(VertexId{vertex});
  return total;
}

// What the vertices can take in all; of a two-sided instance, by side.
std::array<std::uint64_t, 2> places_at_vertices(const Instance& instance, const Problem& problem) {
  std::array<std::uint64_t, 2> places{};
  for (std::uint32_t number = 0; number < instance.vertex_count(); ++number) {
    const VertexId vertex{number};
    places[instance.on_second_side(vertex) ? 1 : 0] +=
        std::min<std::uint64_t>(problem.budget(vertex), instance.incidences(vertex).size());
  }
  return places;
}

Obstacle obstacle_to_size(const Instance& instance, const Problem& problem, std::uint64_t size) {
  const std::string asked = (problem.perfect ? "a perfect matching needs " : "the size is ") + amount(size, "edge");
  std::uint64_t by_colors = 0;
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    by_colors +=
        std::min(problem.budget(ColorId{color}), instance.color_start()[color + 1] - instance.color_start()[color]);
  if (by_colors < size)
    return fmt::format("there are too few colors: {}, and the {} can give only {}", asked,
                       amount(instance.color_count(), "color"), by_colors);
  const auto places = places_at_vertices(instance, problem);
  const std::uint64_t by_vertices = instance.two_sided() ? std::min(places[0], places[1]) : places[0] / 2;
  if (by_vertices < size)
    return fmt::format("there are too few vertices: {}, and they can take only {}", asked, by_vertices);
  return std::nullopt;
}

Obstacle odd_component(const Instance& instance, const Problem& problem) {
  DisjointSets sets(instance.vertex_count());
  for (const Edge& edge : instance.edges()) sets.join(index(edge.u), index(edge.v));
  std::vector<std::uint64_t> totals(instance.vertex_count());
  for (std::uint32_t vertex = 0; vertex < totals.size(); ++vertex)
    totals[sets.find(vertex)] += problem.budget(VertexId{vertex});
  const auto odd = std::ranges::find_if(totals, [](std::uint64_t total) { return total % 2 == 1; });
  if (odd == totals.end()) return std::nullopt;
  std::vector<std::uint32_t> members;
  for (std::uint32_t vertex = 0; vertex < totals.size(); ++vertex) {
    if (sets.find(vertex) == odd - totals.begin()) members.push_back(vertex);
  }
  return fmt::format("the vertices {} meet no others, and {} odd ({})", some_labels<VertexId>(instance, members),
                     *odd == members.size() ? "their number is" : "the total of their budgets is", *odd);
}

Obstacle obstacle_to_perfection(const Instance& instance, const Problem& problem) {
  if (const std::vector<VertexId> unmet = unmet_isolated_vertices(instance, problem); !unmet.empty())
    return fmt::format("the vertex '{}' has no edge", instance.label(unmet[0]));
  const std::uint64_t total = total_vertex_budget(instance, problem);
  if (total % 2 == 1 && !instance.two_sided()) {
    return total == instance.vertex_count()
               ? fmt::format("there is an odd number of vertices ({})", total)
               : fmt::format("the budgets of the vertices add up to an odd number ({})", total);
  }
  for (std::uint32_t number = 0; number < instance.vertex_count(); ++number) {
    const VertexId vertex{number};
    if (const std::size_t edges = instance.incidences(vertex).size(); edges < problem.budget(vertex))
      return fmt::format("the vertex '{}' needs {}, and has only {}", instance.label(vertex),
                         amount(problem.budget(vertex), "edge"), edges);
  }
  if (const auto sides = places_at_vertices(instance, problem); instance.two_sided() && sides[0] != sides[1])
    return fmt::format("the two sides differ: u needs {}, and v needs {}", amount(sides[0], "edge"), sides[1]);
  if (problem.size && *problem.size != total / 2)
    return fmt::format("a perfect matching has {}, and the size is {}", amount(total / 2, "edge"), *problem.size);
  if (Obstacle reason = obstacle_to_size(instance, problem, total / 2)) return reason;
  return odd_component(instance, problem);
}

Obstacle too_few_partners(const Instance& instance, const Problem& problem, const Context& context) {
  SupplyNetwork network;
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex) {
    network.needs.push_back(problem.budget(VertexId{vertex}));
    for (const Incidence& incidence : instance.incidences(VertexId{vertex})) {
      const Edge& edge = instance.edge(incidence.edge);
      if (problem.budget(edge.color) > 0) network.links.push_back({vertex, index(edge.u) ^ index(edge.v) ^ vertex});
    }
  }
  network.stocks = network.needs;
  const std::optional<Shortage> shortage = find_shortage(network, context);
  if (!shortage) return std::nullopt;
  const std::string needy = some_labels<VertexId>(instance, shortage->needy);
  if (shortage->suppliers.empty()) return fmt::format("the vertex {} has no edge whose color may be used", needy);
  return fmt::format("there are too few partners for {}, which must have {} in all: {} can give only {}", needy,
                     amount(shortage->need, "edge"), some_labels<VertexId>(instance, shortage->suppliers),
                     shortage->supply);
}

// An edge serves two vertices, or one of each side.
Obstacle too_few_colors(const Instance& instance, const Problem& problem, const Context& context) {
  SupplyNetwork network;
  for (std::uint32_t vertex = 0; vertex < instance.vertex_count(); ++vertex)
    network.needs.push_back(problem.budget(VertexId{vertex}));
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    network.stocks.push_back(std::min(problem.budget(ColorId{color}), max_edges) * (instance.two_sided() ? 1 : 2));
  const std::uint32_t second = instance.two_sided() ? instance.color_count() : 0;
  network.stocks.resize(instance.color_count() + second);
  std::copy_n(network.stocks.begin(), second, network.stocks.end() - second);
  for (const Edge& edge : instance.edges()) {
    network.links.push_back({index(edge.u), index(edge.color)});
    network.links.push_back({index(edge.v), second + index(edge.color)});
  }
  std::optional<Shortage> shortage = find_shortage(network, context);
  if (!shortage) return std::nullopt;
  for (std::uint32_t& color : shortage->suppliers) color %= instance.color_count();
  return fmt::format("there are too few colors for {}, which must be met {} in all: {} can meet them only {}",
                     some_labels<VertexId>(instance, shortage->needy), amount(shortage->need, "time"),
                     some_labels<ColorId>(instance, shortage->suppliers), amount(shortage->supply, "time"));
}

// A lower limit that its own edges cannot meet.
Obstacle unmet_lower_limit(const Instance& instance, const Problem& problem) {
  const auto shortage = [](const std::string& who, Budget budget, std::uint64_t own, const char* noun) -> Obstacle {
    if (budget.min <= std::min<std::uint64_t>(own, budget.max)) return std::nullopt;
    return fmt::format("{} needs {}, and {} only {}", who, amount(budget.min, noun),
                       own <= budget.max ? "has" : "may have", std::min<std::uint64_t>(own, budget.max));
  };
  Obstacle reason;
  if (const TableStorage* table = table_of(instance)) {
    std::vector<std::uint32_t> lengths(table->labeled_limits);
    for (const std::uint32_t limit : table->entries) ++lengths[limit];
    for (std::uint32_t number = 0; number < lengths.size() && !reason; ++number) {
      const Budget budget = problem.range(instance, LimitId{number});
      if (budget.min <= std::min(lengths[number], budget.max)) continue;
      const TableLimit limit = instance.limit(LimitId{number});
      reason = shortage(fmt::format("the {} '{}'", limit.kind, limit.label), budget, lengths[number], "row");
    }
    return reason;
  }
  for (std::uint32_t number = 0; number < instance.total_vertex_count() && !reason && !problem.perfect; ++number) {
    const VertexId vertex{number};
    reason = shortage(fmt::format("the vertex '{}'", instance.label(vertex)), problem.range(vertex),
                      instance.incidences(vertex).size(), "edge");
  }
  for (std::uint32_t number = 0; number < instance.color_count() && !reason; ++number) {
    const std::uint32_t edges = instance.color_start()[number + 1] - instance.color_start()[number];
    reason = shortage(fmt::format("the color '{}'", instance.label(ColorId{number})), problem.range(ColorId{number}),
                      edges, "edge");
  }
  return reason;
}

}  // namespace

std::optional<std::string> obstacle_by_counting(const Instance& instance, const Problem& problem) {
  if (Obstacle reason = problem.has_lower_limits(instance) ? unmet_lower_limit(instance, problem) : std::nullopt)
    return reason;
  if (instance.is_table()) {
    if (problem.size <= instance.edge_count()) return std::nullopt;
    return fmt::format("there are too few rows: the size is {}, and the table has {}", problem.size.value_or(0),
                       instance.edge_count());
  }
  if (problem.perfect) return obstacle_to_perfection(instance, problem);
  if (!problem.size) return std::nullopt;
  if (*problem.size > instance.edge_count())
    return fmt::format("there are too few edges: the size is {}, and the instance has {}", *problem.size,
                       instance.edge_count());
  return obstacle_to_size(instance, problem, *problem.size);
}

std::optional<std::uint32_t> size_asked_for(const Instance& instance, const Problem& problem) {
  return problem.perfect ? static_cast<std::uint32_t>(total_vertex_budget(instance, problem) / 2) : problem.size;
}

std::string obstacle_after_search(const Instance& instance, const Problem& problem,
                                  std::optional<std::int64_t> most_edges, const Context& context) {
  Obstacle reason;
  context.attempt([&] {
    if (problem.perfect) reason = too_few_partners(instance, problem, context);
    if (problem.perfect && !reason) reason = too_few_colors(instance, problem, context);
  });
  if (reason) return *reason;
  const char* const choice = instance.is_table() ? "choice" : "matching";
  if (!most_edges)
    return fmt::format("no {} meets all the limits{}", choice,
                       problem.fixed.empty() ? ""
                       : instance.is_table() ? " with the rows that are fixed"
                                             : " with the edges that are fixed");
  return fmt::format(
      "no {} has more than {}, and {} {}", choice, amount(*most_edges, instance.is_table() ? "row" : "edge"),
      problem.perfect ? "a perfect one needs" : "the size is", size_asked_for(instance, problem).value_or(0));
}

}  // namespace rainbow
