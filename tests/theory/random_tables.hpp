// Seeded small tables, with their conflicts taken from the cells themselves and not from any Instance.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rainbow/structure.hpp"
#include "rainbow/table.hpp"

namespace rainbow::testing {

// A bit for each row of data.
using RowMask = std::uint32_t;

struct SmallTable {
  Instance instance;
  std::vector<RowMask> conflicts;
  std::vector<std::uint32_t> colors;
  std::vector<Weight> weights;
};

// The columns are color, things (split), start, end and weight.
[[nodiscard]] TableShape shape_of_tables(bool colors, std::optional<Budget> things, std::uint32_t at_once);
[[nodiscard]] Instance table_of_cells(const TableShape& shape, const std::vector<std::vector<std::string>>& cells);

// By the seed it is a set packing, intervals, or both; and has a column of colors or not. Every limit is 1.
[[nodiscard]] SmallTable small_table(std::uint64_t seed, std::uint32_t rows);

// The same conflicts and colors, with each edge a row that lists its ends.
[[nodiscard]] Instance as_table(const Instance& graph);

// The colors of each minimal obstruction, as masks, from the definition of the class.
[[nodiscard]] std::vector<RowMask> obstruction_colors(const SmallTable& table, GraphClass graph_class);
[[nodiscard]] std::uint32_t fewest_colors_that_hit(const std::vector<RowMask>& obstructions);
[[nodiscard]] Weight heaviest_choice(const SmallTable& table);

}  // namespace rainbow::testing
