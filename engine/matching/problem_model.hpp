// From an instance and a Problem to a model.
#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// Whether any budget is not 1, or a size is required.
[[nodiscard]] bool is_capacitated(const Problem& problem);

// The vertices that must be met, and have no edge.
[[nodiscard]] std::vector<VertexId> unmet_isolated_vertices(const Instance& instance, const Problem& problem);

// Item i is edge i, and costs become negative weights. The rows are the vertices and then the colors, with their
// budgets as upper limits. It has no size yet.
[[nodiscard]] Model model_of(const Instance& instance, const Problem& problem, const Context& context);
// The listed edges with these weights, by edge, under unit budgets. Origins are edges, and rows of the whole model.
[[nodiscard]] Model model_of_edges(const Instance& instance, std::span<const std::uint32_t> edges,
                                   std::span<const Weight> weights, const Context& context);

// The weight of a color's heaviest edge, or 0; and the sum of those. They never poll.
[[nodiscard]] Weight heaviest_in_color(const Instance& instance, std::span<const Weight> weights, std::uint32_t color);
[[nodiscard]] Weight bound_by_colors(const Instance& instance);

}  // namespace rainbow
