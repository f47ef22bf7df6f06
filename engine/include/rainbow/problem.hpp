// Which sets of edges count as matchings, and which of them is best.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "rainbow/instance.hpp"

namespace rainbow {

// The default is the heaviest rainbow matching.
struct Problem {
  // How many chosen edges may have one color, or meet one vertex. The maps overrule the two numbers.
  std::uint32_t color_budget = 1;
  std::uint32_t vertex_budget = 1;
  std::map<ColorId, std::uint32_t> color_budgets = {};
  std::map<VertexId, std::uint32_t> vertex_budgets = {};

  std::optional<std::uint32_t> size = {};  // exactly so many edges
  bool max_size = false;                   // as many edges as possible, and of those the best weight
  bool perfect = false;                    // every vertex is used exactly to its budget
  // Weights are costs. It needs one of the three above, or a lower limit. See also ReadOptions::keep_least.
  bool minimize = false;

  // How many must. The maps overrule the two numbers.
  std::uint32_t color_min = 0;
  std::uint32_t vertex_min = 0;
  std::map<ColorId, std::uint32_t> color_mins = {};
  std::map<VertexId, std::uint32_t> vertex_mins = {};
  // These overrule a table's own. A table takes none of the budgets above, and is never `perfect`.
  std::map<LimitId, Budget> limit_budgets = {};
  // The edges that must be chosen, and those that must not.
  std::map<EdgeId, bool> fixed = {};

  [[nodiscard]] std::uint32_t budget(ColorId color) const;
  [[nodiscard]] std::uint32_t budget(VertexId vertex) const;
  // With the lower limits, those of `perfect` among them.
  [[nodiscard]] Budget range(ColorId color) const;
  [[nodiscard]] Budget range(VertexId vertex) const;
  [[nodiscard]] Budget range(const Instance& table, LimitId limit) const;
  [[nodiscard]] bool fixes_size() const { return size || max_size || perfect; }
  // Apart from a size and `perfect`. An edge that must be chosen is one.
  [[nodiscard]] bool has_lower_limits(const Instance& instance) const;
  // A quick upper bound on the edges of a matching.
  [[nodiscard]] std::uint32_t most_edges(const Instance& instance) const;
  // Throws Error if the fields contradict each other, or name what the instance lacks.
  void check(const Instance& instance) const;
};

}  // namespace rainbow
