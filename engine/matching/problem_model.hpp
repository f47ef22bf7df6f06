// From an instance and a Problem to a model.
#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// Whether the problem asks for more than that no two edges conflict. The first looks at a table's own limits too.
[[nodiscard]] bool is_capacitated(const Instance& instance, const Problem& problem);
[[nodiscard]] bool is_capacitated(const Problem& problem);

// The rows of model_of() that stand for vertices and colors, or for a table's limits; and the range of each, from 1.
[[nodiscard]] std::uint32_t own_row_count(const Instance& instance);
[[nodiscard]] Budget budget_of_row(const Instance& instance, const Problem& problem, std::uint32_t row);

// The vertices that must be met, and have no edge.
[[nodiscard]] std::vector<VertexId> unmet_isolated_vertices(const Instance& instance, const Problem& problem);

// Item i is edge i, and costs become negative weights. The rows are the vertices and then the colors, or a table's
// limits; and then one for each fixed edge. It has no size yet, nor the lower limits of `perfect`. A table whose
// intervals make that too large is refused, unless `moments` lists, ascending, the only such limits to have items.
[[nodiscard]] Model model_of(const Instance& instance, const Problem& problem, const Context& context,
                             const ItemList* moments = nullptr);
// The listed edges with these weights, by edge, under unit budgets. Origins are edges, and rows of the whole model.
[[nodiscard]] Model model_of_edges(const Instance& instance, std::span<const std::uint32_t> edges,
                                   std::span<const Weight> weights, const Context& context);

// The weight of a color's heaviest edge, or 0; and the sum of those. They never poll.
[[nodiscard]] Weight heaviest_in_color(const Instance& instance, std::span<const Weight> weights, std::uint32_t color);
[[nodiscard]] Weight bound_by_colors(const Instance& instance);

}  // namespace rainbow
