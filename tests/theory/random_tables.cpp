#include "tests/theory/random_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <set>

#include "core/random.hpp"

namespace rainbow::testing {
namespace {

struct Offer {
  std::uint32_t things = 0;  // a bit for each
  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

std::string list_of(std::uint32_t things) {
  std::string text;
  for (; things != 0; things &= things - 1)
    text += fmt::format("{}t{}", text.empty() ? "" : ";", std::countr_zero(things));
  return text;
}

// Of an induced subgraph, or of its complement.
struct Induced {
  int order = 0;
  int edges = 0;
  int least_degree = 32;
  int most_degree = 0;
  bool connected = false;

  Induced(const std::vector<RowMask>& conflicts, RowMask rows, bool complement) : order(std::popcount(rows)) {
    const auto around = [&](int row) { return (complement ? ~conflicts[row] : conflicts[row]) & rows & ~(1U << row); };
    for (RowMask rest = rows; rest != 0; rest &= rest - 1) {
      const int degree = std::popcount(around(std::countr_zero(rest)));
      edges += degree;
      least_degree = std::min(least_degree, degree);
      most_degree = std::max(most_degree, degree);
    }
    edges /= 2;
    RowMask reached = rows & -rows;
    for (RowMask read = 0; read != reached;) {
      const int row = std::countr_zero(reached & ~read);
      read |= 1U << row;
      reached |= around(row);
    }
    connected = reached == rows;
  }

  [[nodiscard]] bool is_cycle() const { return connected && least_degree == 2 && most_degree == 2; }
  [[nodiscard]] bool is_odd_hole() const { return is_cycle() && order >= 5 && order % 2 == 1; }
  [[nodiscard]] bool is_path(int length) const {
    return connected && order == length && edges == length - 1 && most_degree == 2;
  }
  [[nodiscard]] bool is_two_edges() const { return order == 4 && least_degree == 1 && most_degree == 1; }
};

bool is_obstruction(const std::vector<RowMask>& conflicts, RowMask rows, GraphClass graph_class) {
  const Induced shape(conflicts, rows, false);
  switch (graph_class) {
    case GraphClass::chordal:
      return shape.is_cycle() && shape.order >= 4;
    case GraphClass::perfect:
      return shape.is_odd_hole() || Induced(conflicts, rows, true).is_odd_hole();
    case GraphClass::bipartite:
      return shape.is_cycle() && shape.order % 2 == 1;
    case GraphClass::cluster:
      return shape.is_path(3);
    case GraphClass::cograph:
      return shape.is_path(4);
    case GraphClass::split:
      return shape.is_two_edges() || (shape.is_cycle() && (shape.order == 4 || shape.order == 5));
    case GraphClass::threshold:
      return shape.is_two_edges() || shape.is_path(4) || (shape.is_cycle() && shape.order == 4);
  }
  return false;
}

}  // namespace

TableShape shape_of_tables(bool colors, std::optional<Budget> things, std::uint32_t at_once) {
  TableShape shape{{"color", "things", "start", "end", "weight"}};
  shape.weight = 4;
  if (colors) shape.color = 0;
  if (things) {
    shape.split = {1};
    shape.per.push_back({{"things", {{1}}}, *things});
  }
  if (at_once > 0) shape.at_once.push_back({{}, at_once, 2, 3});
  return shape;
}

Instance table_of_cells(const TableShape& shape, const std::vector<std::vector<std::string>>& cells) {
  const auto fill = [&](std::size_t row, std::span<std::string> own) { std::ranges::copy(cells[row], own.begin()); };
  return build_table(shape, cells.size(), fill).instance;
}

SmallTable small_table(std::uint64_t seed, std::uint32_t rows) {
  Random random(seed);
  const bool has_things = seed % 3 != 1;
  const bool has_times = seed % 3 != 0;
  const bool has_colors = seed % 3 == 1 || seed % 4 != 3;
  const std::uint32_t things = std::min(32U, rows + random.below(rows) + (has_times ? rows : 0));
  const std::uint32_t colors = rows / 2 + random.below(rows / 2 + 1);
  SmallTable table;
  std::vector<Offer> data(rows);
  std::vector<std::vector<std::string>> cells;
  for (Offer& row : data) {
    for (std::uint32_t count = random.below(6); count > 0; --count) row.things |= 1U << random.below(things);
    row.start = random.below(rows + (has_things ? 2 * rows : rows / 2));
    row.end = row.start + 1 + random.below(5);
    table.colors.push_back(has_colors ? random.below(colors) : static_cast<std::uint32_t>(cells.size()));
    table.weights.push_back(seed % 2 == 0 ? 1 : Weight{random.below(10)} - 1);
    cells.push_back({fmt::format("c{}", table.colors.back()), list_of(row.things), std::to_string(row.start),
                     std::to_string(row.end), std::to_string(table.weights.back())});
  }
  table.conflicts.resize(rows);
  for (std::uint32_t a = 0; a < rows; ++a) {
    for (std::uint32_t b = 0; b < rows; ++b) {
      const bool share = has_things && (data[a].things & data[b].things) != 0;
      const bool overlap = has_times && data[a].start < data[b].end && data[b].start < data[a].end;
      if (a != b && (share || overlap || table.colors[a] == table.colors[b])) table.conflicts[a] |= 1U << b;
    }
  }
  table.instance = table_of_cells(
      shape_of_tables(has_colors, has_things ? std::optional(Budget()) : std::nullopt, has_times ? 1 : 0), cells);
  return table;
}

Instance as_table(const Instance& graph) {
  std::vector<std::vector<std::string>> cells;
  for (std::uint32_t id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edges()[id];
    cells.push_back({std::string(graph.label(edge.color)), fmt::format("v{};v{}", index(edge.u), index(edge.v)), "", "",
                     format_weight(graph.weights()[id], graph.decimals())});
  }
  return table_of_cells(shape_of_tables(true, Budget(), 0), cells);
}

std::vector<RowMask> obstruction_colors(const SmallTable& table, GraphClass graph_class) {
  std::set<RowMask> found;
  for (RowMask rows = 1; rows < 1U << table.colors.size(); ++rows) {
    if (!is_obstruction(table.conflicts, rows, graph_class)) continue;
    RowMask colors = 0;
    for (RowMask rest = rows; rest != 0; rest &= rest - 1) colors |= 1U << table.colors[std::countr_zero(rest)];
    found.insert(colors);
  }
  return {found.begin(), found.end()};
}

std::uint32_t fewest_colors_that_hit(const std::vector<RowMask>& obstructions) {
  RowMask all = 0;
  for (const RowMask colors : obstructions) all |= colors;
  int fewest = std::popcount(all);
  for (RowMask deleted = 0; deleted < all; ++deleted) {
    if (std::popcount(deleted) < fewest &&
        std::ranges::all_of(obstructions, [&](RowMask colors) { return (colors & deleted) != 0; }))
      fewest = std::popcount(deleted);
  }
  return fewest;
}

Weight heaviest_choice(const SmallTable& table) {
  Weight best = 0;
  for (RowMask rows = 1; rows < 1U << table.colors.size(); ++rows) {
    Weight total = 0;
    RowMask blocked = 0;
    for (RowMask rest = rows; rest != 0; rest &= rest - 1) {
      total += table.weights[std::countr_zero(rest)];
      blocked |= table.conflicts[std::countr_zero(rest)];
    }
    if ((blocked & rows) == 0) best = std::max(best, total);
  }
  return best;
}

}  // namespace rainbow::testing
