// The family `matrix`: the assignment problem, with costs from a point for each row and each column.
#include <cmath>

#include "generators/draft.hpp"
#include "generators/point.hpp"

namespace rainbow {

Plan plan_matrix(const Parameters& parameters) {
  constexpr std::uint32_t greatest_squared_range = 40'000;  // A cost has 32 bits.
  const std::uint32_t rows = parameters.count("rows", 1);
  const std::uint32_t columns = parameters.count("columns", 1, rows);
  const std::string costs = parameters.word("costs", {"random", "distance", "squared-distance", "product"});
  const std::uint32_t range = parameters.count("range", 1, 1000);
  parameters.limit_edges({rows, columns});
  const bool is_random = costs == "random";
  const bool is_product = costs == "product";
  const bool is_distance = costs == "distance";
  if (!is_random && !is_distance && range > greatest_squared_range)
    parameters.refuse("with these costs, 'range' may be at most " + std::to_string(greatest_squared_range));
  if (range > max_edges) parameters.refuse("'range' may be at most " + std::to_string(max_edges));
  return [=](const Drafter& drafter) {
    const std::uint64_t cells = std::uint64_t{rows} * columns;
    Draft draft{Buffer<DraftEdge>(cells), std::uint64_t{rows} + columns, cells, 0, {}, Buffer<std::uint32_t>(cells)};
    std::vector<Point> points(draft.vertices);
    Random placing = drafter.stream(1);
    for (Point& point : points)
      point = {1 + std::int64_t(placing.below(range)), 1 + std::int64_t(placing.below(range))};
    drafter.for_each(cells, [&](std::uint64_t i, Random& random) {
      const auto cell = static_cast<std::uint32_t>(i);
      const DraftEdge edge = draft.edges[i] = {cell % rows, rows + cell / rows, cell};
      const std::int64_t squared = squared_distance(points[edge.u], points[edge.v]);
      const std::int64_t cost = is_random     ? 1 + std::int64_t(random.below(range))
                                : is_product  ? points[edge.u].x * points[edge.v].x
                                : is_distance ? std::llround(std::sqrt(squared))
                                              : squared;
      draft.weights[i] = static_cast<std::uint32_t>(cost);
    });
    return draft;
  };
}

}  // namespace rainbow
