// The shape of an instance: the blocks of its color-intersection graph, and the classes of its conflict graph.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/instance.hpp"
#include "rainbow/limits.hpp"

namespace rainbow {

// Counts over the color-intersection graph (Γ), which joins two colors when they meet at a vertex, or under a
// table's limit.
struct Structure {
  std::uint32_t blocks = 0;         // a color that meets no other is a block
  std::uint32_t largest_block = 0;  // in colors (b)
  std::uint32_t articulation_colors = 0;
  std::uint32_t components = 0;
};

// Throws Stopped at a limit.
[[nodiscard]] Structure inspect(const Instance& instance, const Limits& limits = {});

// False for a table with a limit other than 1, whose rules are not just conflicts between two rows. Whatever needs the
// conflict graph throws Error for it.
[[nodiscard]] bool has_conflict_graph(const Instance& instance);

enum class GraphClass { chordal, perfect, bipartite, cluster, cograph, split, threshold };

// A forbidden induced subgraph, for a class of the user's own.
struct SmallGraph {
  static constexpr unsigned max_order = 8;

  unsigned order = 0;                             // from 1 to max_order
  std::array<std::uint8_t, max_order> rows = {};  // bit j of row i is set if i and j are adjacent
};

[[nodiscard]] std::span<const GraphClass> graph_classes();
[[nodiscard]] const char* name(GraphClass graph_class);
[[nodiscard]] std::optional<GraphClass> parse_graph_class(std::string_view text);

// Edges that induce, in the conflict graph (H), a minimal graph outside a class.
struct Obstruction {
  std::string shape;          // such as "hole"
  std::vector<EdgeId> edges;  // in order along the path or cycle, where the shape is one
};

// What keeps the conflict graph out of the class once `deleted` is gone, or nothing. Throws Stopped at a limit.
[[nodiscard]] std::optional<Obstruction> find_obstruction(const Instance& instance, GraphClass graph_class,
                                                          std::span<const ColorId> deleted = {},
                                                          const Limits& limits = {});

// What the test for perfect graphs, which may take exponential time, gets in a survey without a time limit.
inline constexpr double default_perfect_seconds = 3;

struct Survey {
  Status status = Status::optimal;  // even if only default_perfect_seconds left that class undecided
  std::optional<Structure> structure;
  std::map<GraphClass, std::optional<Obstruction>> obstructions;  // of the classes that were decided
  bool out_of_memory = false;
};

// inspect(), and find_obstruction() for every class if there is a conflict graph, as far as the limits allow.
[[nodiscard]] Survey survey(const Instance& instance, const Limits& limits = {});

// Such as "row 7", counted from 1; with a column of colors, "row 7 (red)".
[[nodiscard]] std::string describe_row(const Instance& table, EdgeId row);

// The obstruction in the instance's own labels, on one line.
[[nodiscard]] std::string describe(const Instance& instance, const Obstruction& obstruction);

}  // namespace rainbow
