// The family `plane`: random points in a square, joined when they are near.
#include <cmath>
#include <numbers>
#include <numeric>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"
#include "generators/point.hpp"

namespace rainbow {
namespace {

constexpr std::int64_t square_side = std::int64_t{1} << 30;

// The square cut into equal cells, so many along a side.
struct Grid {
  std::int64_t side;

  [[nodiscard]] std::int64_t cells() const { return side * side; }
  [[nodiscard]] std::int64_t cell_of(Point point) const {
    return point.y * side / square_side * side + point.x * side / square_side;
  }
};

// Sorts the points by cell, in a grid so coarse that near points lie in cells that touch.
Buffer<DraftEdge> near_pairs(std::vector<Point>& points, std::int64_t reach, const Context& context) {
  const Grid grid{std::clamp<std::int64_t>(square_side / reach, 1, std::lround(std::sqrt(points.size())))};
  std::ranges::stable_sort(points, {}, [&](Point point) { return grid.cell_of(point); });
  std::vector<std::uint32_t> start(grid.cells() + 1);
  for (const Point point : points) ++start[grid.cell_of(point) + 1];
  std::partial_sum(start.begin(), start.end(), start.begin());

  Buffer<DraftEdge> edges;
  for (std::uint32_t u = 0; u < points.size(); ++u) {
    context.check_at(u);
    const std::int64_t cell = grid.cell_of(points[u]);
    const std::int64_t column = cell % grid.side;
    // Later points are in this row of cells or the next.
    for (const std::int64_t middle : {cell, cell + grid.side}) {
      if (middle >= grid.cells()) continue;
      const std::uint32_t end = start[middle + (column + 1 < grid.side ? 2 : 1)];
      for (std::uint32_t v = std::max(u + 1, start[middle - (column > 0 ? 1 : 0)]); v < end; ++v) {
        if (squared_distance(points[u], points[v]) <= reach * reach) edges.push_back({u, v, 0});
      }
    }
  }
  return edges;
}

}  // namespace

Plan plan_plane(const Parameters& parameters) {
  const std::uint32_t count = parameters.count("points", 2);
  const std::uint32_t degree = parameters.count("degree", 1, 8);
  const std::uint32_t pairs = parameters.count("pairs", 0, 0);
  const std::uint32_t cells = parameters.count("cells", 0, 0);
  parameters.limit_edges({count, std::min(degree, count)});
  const std::uint32_t colors = parameters.count("colors", 0, 0);
  const std::uint32_t longest = parameters.count("longest", 0, 0);
  if (pairs > 0 && cells > 0) parameters.refuse("'pairs' and 'cells' are two ways to color; give one");
  if (colors > 0 && (pairs > 0 || cells > 0))
    parameters.refuse("'colors' is another way to color than 'pairs' and 'cells'; give one");
  return [=](const Drafter& drafter) {
    std::vector<Point> points(count);
    drafter.for_each(count, [&](std::uint64_t i, Random& random) {
      points[i].x = random.below(square_side);
      points[i].y = random.below(square_side);
    });
    const double radius = std::min(1.5, std::sqrt(degree / (std::numbers::pi * count)));
    Draft draft{near_pairs(points, std::llround(radius * square_side), drafter.context()), count, 0, 0, {}};
    const Grid map{std::llround(std::sqrt(cells))};
    const Permutation order(draft.edges.size(), drafter.stream(1));
    draft.weights.resize(longest > 0 ? draft.edges.size() : 0);
    drafter.for_each(draft.edges.size(), [&](std::uint64_t i, Random& /*random*/) {
      DraftEdge& edge = draft.edges[i];
      if (longest > 0) {
        const double length = std::sqrt(squared_distance(points[edge.u], points[edge.v]));
        draft.weights[i] = static_cast<std::uint32_t>(
            std::min<double>(longest, std::round(longest * length / (radius * square_side))));
      }
      const Point middle{(points[edge.u].x + points[edge.v].x) / 2, (points[edge.u].y + points[edge.v].y) / 2};
      const std::uint64_t own = order(i);
      edge.color = static_cast<std::uint32_t>(cells > 0 ? map.cell_of(middle) : own / 2 < pairs ? own / 2 * 2 : own);
      if (colors > 0) edge.color = static_cast<std::uint32_t>(drafter.stream(2, i).below(colors));
    });
    draft.colors = colors > 0 ? colors : cells > 0 ? map.cells() : draft.edges.size();
    return draft;
  };
}

}  // namespace rainbow
