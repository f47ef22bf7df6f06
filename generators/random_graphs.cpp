// The families `uniform`, `power-law` and `two-sided`, whose edges are drawn at random.
#include <cmath>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {
namespace {

struct GraphSize {
  explicit GraphSize(const Parameters& parameters)
      : edges(parameters.count("edges", 0)),
        vertices(parameters.count("vertices", 2, 2 + edges * 2 / 3)),
        colors(parameters.count("colors", 1, edges / 3)) {}

  [[nodiscard]] Draft blank() const { return {Buffer<DraftEdge>(edges), vertices, colors, 0, {}}; }

  std::uint64_t edges;
  std::uint64_t vertices;
  std::uint64_t colors;
};

// From products and square roots, which every machine rounds alike, where std::pow may differ in the last bit.
double portable_power(double base, double exponent) {
  double result = 1;
  for (; exponent >= 1; exponent -= 1) result *= base;
  for (int bit = 0; bit < 10; ++bit) {
    base = std::sqrt(base);
    if ((exponent *= 2) < 1) continue;
    result *= base;
    exponent -= 1;
  }
  return result;
}

}  // namespace

Plan plan_uniform(const Parameters& parameters) {
  const GraphSize size(parameters);
  const std::uint64_t pairs = pair_count(size.vertices);
  // Past 2^62 possible edges, colors are drawn apart from the pairs, which are then more than enough by themselves.
  const bool joint = pairs <= (std::uint64_t{1} << 62) / size.colors;
  const std::uint64_t possible = joint ? pairs * size.colors : pairs;
  if (size.edges > possible)
    parameters.refuse("so many vertices and colors allow only " + std::to_string(possible) + " edges");
  return [=](const Drafter& drafter) {
    Draft draft = size.blank();
    const Permutation choice(possible, drafter.stream(1));
    drafter.for_each(size.edges, [&](std::uint64_t i, Random& random) {
      const std::uint64_t number = choice(i);
      const auto [u, v] = nth_pair(number % pairs, size.vertices);
      draft.edges[i] = {u, v, joint ? static_cast<std::uint32_t>(number / pairs) : random.below(size.colors)};
    });
    return draft;
  };
}

Plan plan_two_sided(const Parameters& parameters) {
  const std::uint64_t side = parameters.count("side", 1);
  const std::uint64_t degree = parameters.count("degree", 1, std::min<std::uint64_t>(4, side));
  if (degree > side) parameters.refuse("'degree' may be at most 'side'");
  parameters.limit_edges({side, degree});
  const std::uint64_t colors = parameters.count("colors", 0, 0);
  const std::uint64_t bonus = parameters.count("bonus", 0, 0);
  const std::uint64_t groups = parameters.count("groups", 0, 0);
  if (colors > 0 && groups > 0) parameters.refuse("'colors' and 'groups' are two ways to color; give one");
  if (bonus > 0 && (colors == 0 || bonus * colors > max_edges))
    parameters.refuse("'bonus' needs 'colors', and their product may be at most " + std::to_string(max_edges));
  if (groups > 0) parameters.limit_edges({side, groups});
  return [=](const Drafter& drafter) {
    Draft draft{
        Buffer<DraftEdge>(side * degree), 2 * side, colors > 0 ? colors : side * (groups > 0 ? groups : degree), 0, {}};
    draft.weights.resize(bonus > 0 ? side * degree : 0);
    drafter.for_each(side, [&](std::uint64_t u, Random& random) {
      const Permutation choice(side, Random(random.next()));
      for (std::uint64_t i = 0; i < degree; ++i) {
        const std::uint64_t v = choice(i);
        const std::uint64_t color = colors > 0   ? random.below(colors)
                                    : groups > 0 ? u * groups + v % groups
                                                 : u * degree + i;
        draft.edges[u * degree + i] = {static_cast<std::uint32_t>(u), static_cast<std::uint32_t>(side + v),
                                       static_cast<std::uint32_t>(color)};
        if (bonus > 0) draft.weights[u * degree + i] = static_cast<std::uint32_t>(bonus * color);
      }
    });
    return draft;
  };
}

Plan plan_power_law(const Parameters& parameters) {
  const GraphSize size(parameters);
  const double exponent = parameters.real("exponent", 2.1, 10, 2.5);
  return [=](const Drafter& drafter) {
    Draft draft = size.blank();
    drafter.for_each(size.edges, [&](std::uint64_t i, Random& random) {
      // Drawn this way, the share of the vertices of degree d falls as d^-exponent (Chung and Lu).
      const auto draw = [&](std::uint64_t range) {
        const double place = portable_power(random.unit(), (exponent - 1) / (exponent - 2));
        return static_cast<std::uint32_t>(
            std::min(range - 1, static_cast<std::uint64_t>(place * static_cast<double>(range))));
      };
      const std::uint32_t u = draw(size.vertices);
      const std::uint32_t other = draw(size.vertices - 1);
      draft.edges[i] = {u, other < u ? other : other + 1, draw(size.colors)};
    });
    return draft;
  };
}

}  // namespace rainbow
