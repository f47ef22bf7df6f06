// Matchings and bounds in linear time. They never poll, so they are there even after a limit.
#pragma once

#include "matching/outcome.hpp"

namespace rainbow {

// The heaviest free items of each color in turn, and the lesser of the bounds by colors and by vertices.
[[nodiscard]] Outcome quick_outcome(const Packing& packing);

// The weight of a color's heaviest edge, or 0; and the sum of those.
[[nodiscard]] Weight heaviest_in_color(const Instance& instance, std::span<const Weight> weights, std::uint32_t color);
[[nodiscard]] Weight bound_by_colors(const Instance& instance);

// Takes free items in descending order of an LP's values.
[[nodiscard]] ItemList round_values(const Packing& packing, std::span<const double> values);

// Multipliers by row that spread each item's weight evenly over its rows.
[[nodiscard]] std::vector<double> even_duals(const Packing& packing);

}  // namespace rainbow
