// The families `latin` and `assignment`, in which rows and columns are vertices and symbols are colors; and
// `completion`.
#include <cmath>
#include <vector>

#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {
namespace {

// Row by row, each a perfect matching of columns to the symbols that they still lack. A column takes a random one, and
// the column that held it tries again. Every Latin square can come out, though not all equally often.
Buffer<std::uint32_t> random_square(std::uint32_t order, const Drafter& drafter) {
  Random random = drafter.stream(1);
  // Below the rows that are done, each column lists the symbols that it lacks.
  Buffer<std::uint32_t> columns(std::size_t{order} * order);
  for (std::size_t cell = 0; cell < columns.size(); ++cell) columns[cell] = static_cast<std::uint32_t>(cell % order);
  for (std::uint32_t row = 0; row < order; ++row) {
    drafter.context().check();
    std::vector<std::uint32_t> holder(order, order);
    for (std::uint32_t first = 0; first < order; ++first) {
      for (std::uint32_t column = first; column != order;) {
        std::uint32_t* lacking = &columns[std::size_t{column} * order + row];
        std::swap(lacking[0], lacking[random.below(order - row)]);
        column = std::exchange(holder[lacking[0]], column);
      }
    }
  }
  return columns;
}

}  // namespace

Plan plan_latin(const Parameters& parameters) {
  const std::uint32_t order = parameters.count("order", 1);
  parameters.limit_edges({order, order});
  const bool cyclic = parameters.word("kind", {"cyclic", "random"}) == "cyclic";
  const std::uint64_t cells = std::uint64_t{order} * order;
  const auto holes =
      static_cast<std::uint64_t>(std::llround(parameters.real("holes", 0, 1, 0) * static_cast<double>(cells)));
  return [=](const Drafter& drafter) {
    Draft draft{Buffer<DraftEdge>(cells - holes), 2 * std::uint64_t{order}, order, 0, {}};
    const Buffer<std::uint32_t> symbols = cyclic ? Buffer<std::uint32_t>() : random_square(order, drafter);
    const Permutation filled(cells, drafter.stream(2));
    drafter.for_each(draft.edges.size(), [&](std::uint64_t i, Random& /*random*/) {
      const std::uint64_t cell = filled(i);
      const auto row = static_cast<std::uint32_t>(cell % order);
      const auto column = static_cast<std::uint32_t>(cell / order);
      draft.edges[i] = {row, order + column, cyclic ? (row + column) % order : symbols[cell]};
    });
    // The diagonal is a transversal at odd orders; at even ones the symbols' sum rules one out, and one less is
    // reached.
    if (cyclic && holes == 0) draft.known.optimum = order - 1 + order % 2;
    return draft;
  };
}

// An edge writes a symbol into a hole. It uses that symbol's place in the row and in the column, and the hole is its
// color.
Plan plan_completion(const Parameters& parameters) {
  const std::uint32_t order = parameters.count("order", 1);
  parameters.limit_edges({order, order, order});
  const std::uint32_t cells = order * order;
  const auto holes = static_cast<std::uint32_t>(std::llround(parameters.real("holes", 0, 1, 0.37) * cells));
  return [=](const Drafter& drafter) {
    const Buffer<std::uint32_t> symbols = random_square(order, drafter);
    const Permutation empty(cells, drafter.stream(2));
    const auto edge_for = [&](std::uint32_t hole, std::uint32_t symbol) {
      const auto cell = static_cast<std::uint32_t>(empty(hole));
      return DraftEdge{cell % order * order + symbol, cells + cell / order * order + symbol, hole};
    };
    std::vector<bool> is_missing(2 * std::size_t{cells});
    for (std::uint32_t hole = 0; hole < holes; ++hole) {
      const DraftEdge edge = edge_for(hole, symbols[empty(hole)]);
      is_missing[edge.u] = is_missing[edge.v] = true;
    }
    Draft draft{{}, is_missing.size(), holes, 0, {}};
    for (std::uint32_t hole = 0; hole < holes; ++hole) {
      drafter.context().check();
      for (std::uint32_t symbol = 0; symbol < order; ++symbol) {
        if (const DraftEdge edge = edge_for(hole, symbol); is_missing[edge.u] && is_missing[edge.v])
          draft.edges.push_back(edge);
      }
    }
    draft.known.optimum = holes;
    return draft;
  };
}

Plan plan_assignment(const Parameters& parameters) {
  const std::uint32_t order = parameters.count("order", 1);
  parameters.limit_edges({order, order, order});
  return [=](const Drafter& drafter) {
    Draft draft{Buffer<DraftEdge>(std::uint64_t{order} * order * order), 2 * std::uint64_t{order}, order, 0, {}};
    drafter.for_each(draft.edges.size(), [&](std::uint64_t i, Random& /*random*/) {
      const auto cell = static_cast<std::uint32_t>(i);
      draft.edges[i] = {cell % order, order + cell / order % order, cell / order / order};
    });
    draft.known.optimum = order;
    return draft;
  };
}

}  // namespace rainbow
