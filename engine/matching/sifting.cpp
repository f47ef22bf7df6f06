#include "matching/sifting.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "matching/problem_model.hpp"
#include "rainbow/solve.hpp"
#include "search/solve_model.hpp"
#include "special/flow/dense_assignment.hpp"

namespace rainbow {
namespace {

// No dense two-sided graph has fewer edges for each vertex.
constexpr std::size_t least_edges_a_vertex = 4;

bool has_unit_budgets(Problem problem) {
  problem.size.reset();
  problem.perfect = problem.max_size = false;
  return !is_capacitated(problem);
}

bool asks_for_an_assignment(const Problem& problem, std::size_t bidders, std::size_t objects) {
  return (!problem.size || *problem.size == bidders) && (!problem.perfect || bidders == objects) &&
         (!problem.minimize || problem.fixes_size());
}

// Without a size, a bidder that stays alone is one that takes a cell of no benefit.
double missing_benefit(const Problem& problem) { return problem.fixes_size() ? -HUGE_VAL : 0; }

// What one pass over the edges makes of the two sides. Whether every edge joins them is left to the caller.
struct TwoSides {
  static constexpr std::uint32_t is_object = 1U << 31U;

  explicit TwoSides(const Instance& instance) : numbers(instance.vertex_count(), none) {
    std::array<std::uint32_t, 2> counts{1, 0};
    numbers[index(instance.edges()[0].u)] = 0;
    for (const Edge& edge : instance.edges()) {
      const auto [known, other] = std::minmax(numbers[index(edge.u)], numbers[index(edge.v)]);
      if (known == none || other != none) continue;
      const std::uint32_t side = (known & is_object) == 0 ? 1 : 0;
      numbers[index(numbers[index(edge.u)] == none ? edge.u : edge.v)] = side * is_object + counts[side]++;
      if (counts[0] + counts[1] == numbers.size()) break;
    }
    bidders = std::ranges::min(counts);
    objects = std::ranges::max(counts);
    for (std::uint32_t& number : numbers) number ^= counts[0] > counts[1] ? is_object : 0;
  }

  // Its bidder and its object. If it does not join the sides, one of them is beyond its side.
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> cell_of(const Edge& edge) const {
    const std::uint32_t u = numbers[index(edge.u)];
    const std::uint32_t v = numbers[index(edge.v)];
    return {std::min(u, v), std::max(u, v) ^ is_object};
  }

  std::vector<std::uint32_t> numbers;  // by vertex, within its side
  std::uint32_t bidders = 0;
  std::uint32_t objects = 0;
};

std::optional<ItemList> promising_edges(const Instance& instance, const TwoSides& sides, const Problem& problem,
                                        const Context& context) {
  const Weight sign = problem.minimize ? -1 : 1;
  const std::span<const Edge> edges = instance.edges();
  const std::span<const Weight> weights = instance.weights();
  DenseAssignment assignment(sides.bidders, sides.objects, missing_benefit(problem), context);
  Weight least = problem.fixes_size() ? max_total_weight : 0;
  Weight greatest = problem.fixes_size() ? no_solution : 0;
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    context.check_at(edge);
    const auto [bidder, object] = sides.cell_of(edges[edge]);
    if (bidder >= sides.bidders || object >= sides.objects) return std::nullopt;
    double& cell = assignment.benefit(bidder, object);
    cell = std::max(cell, static_cast<double>(sign * weights[edge]));
    least = std::min(least, sign * weights[edge]);
    greatest = std::max(greatest, sign * weights[edge]);
  }
  if (!assignment.solve(
          {problem.fixes_size() ? static_cast<double>(least) : 0, static_cast<double>(greatest), true, 0}))
    return std::nullopt;
  ItemList kept;
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    const auto [bidder, object] = sides.cell_of(edges[edge]);
    if (assignment.is_promising(bidder, object, static_cast<double>(sign * weights[edge]))) kept.push_back(edge);
  }
  return kept;
}

}  // namespace

std::optional<Outcome> solve_dense_assignment(const Instance& instance, const Problem& problem,
                                              const Techniques& techniques, const Context& context) {
  if (!techniques.flow || instance.is_table() || instance.color_count() < instance.edge_count() ||
      instance.edge_count() <= least_edges_a_vertex * instance.vertex_count() || !has_unit_budgets(problem) ||
      !unmet_isolated_vertices(instance, problem).empty())
    return std::nullopt;
  const TwoSides sides(instance);
  if (sides.bidders + sides.objects < instance.vertex_count() ||
      !asks_for_an_assignment(problem, sides.bidders, sides.objects) ||
      !DenseAssignment::suits(sides.bidders, sides.objects, instance.edge_count()))
    return std::nullopt;
  const std::optional<ItemList> edges = promising_edges(instance, sides, problem, context);
  if (!edges) return std::nullopt;
  Model model = model_of_edges(instance, *edges, instance.weights(), context);
  model.known.clear();
  for (std::uint32_t item = 0; item < model.size() && problem.minimize; ++item)
    model.set_weight(item, -model.weight(item));
  const SizeWanted size{problem.fixes_size() ? std::optional(sides.bidders) : std::nullopt};
  Outcome outcome = solve_model(std::move(model), size, techniques, context).outcome;
  for (std::uint32_t& item : outcome.items) item = (*edges)[item];
  return outcome;
}

std::optional<std::vector<std::uint64_t>> cells_worth_solving(const WeightMatrix& matrix, const Problem& problem,
                                                              const Limits& limits) {
  if (matrix.columns == 0) return std::nullopt;
  if (matrix.cells.size() % matrix.columns != 0) throw Error("the cells of the matrix do not fill its last row");
  const std::size_t rows = matrix.cells.size() / matrix.columns;
  const auto [bidders, objects] = std::minmax(rows, matrix.columns);
  if (!has_unit_budgets(problem) || !asks_for_an_assignment(problem, bidders, objects) ||
      !DenseAssignment::suits(bidders, objects, matrix.cells.size()))
    return std::nullopt;
  const Context context(limits);
  const double sign = problem.minimize ? -1 : 1;
  const double missing = missing_benefit(problem);
  const auto for_each_cell = [&, is_tall = rows > matrix.columns](const auto& visit) {
    for (std::size_t row = 0, cell = 0; row < rows; ++row) {
      context.check();
      for (std::size_t column = 0; column < matrix.columns; ++column, ++cell)
        visit(cell, is_tall ? column : row, is_tall ? row : column, sign * matrix.cells[cell]);
    }
  };
  DenseAssignment assignment(bidders, objects, missing, context);
  DenseAssignment::Benefits known{HUGE_VAL, -HUGE_VAL, true, matrix.relative_error};
  double fractions = 0;  // not a number if any cell is not finite
  for_each_cell([&](std::size_t /*cell*/, std::size_t bidder, std::size_t object, double benefit) {
    constexpr double rounder = 0x1.8p52;  // Adding it leaves no digits behind the point.
    fractions += std::abs(benefit + rounder - rounder - benefit);
    benefit = assignment.benefit(bidder, object) = std::max(benefit, missing);
    known.least = std::min(known.least, benefit);
    known.greatest = std::max(known.greatest, benefit);
  });
  known.are_whole = fractions == 0 && std::max(known.greatest, -known.least) * known.relative_error < 1;
  if (std::isnan(fractions) || !assignment.solve(known)) return std::nullopt;
  std::vector<std::uint64_t> cells;
  for_each_cell([&](std::size_t cell, std::size_t bidder, std::size_t object, double benefit) {
    if (assignment.is_promising(bidder, object, benefit) && benefit > missing) cells.push_back(cell);
  });
  return cells;
}

}  // namespace rainbow
