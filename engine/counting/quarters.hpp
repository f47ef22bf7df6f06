// The partial matchings of a model with at most 64 vertices, as sets of vertices, in four lists.
//
// Each color goes to one list. So does the choice of the vertices that stay free, as if it were one more color. A
// matching of the given size is then one entry from each list, such that together they cover every vertex once.
#pragma once

#include <array>
#include <optional>

#include "model/model.hpp"

namespace rainbow {

struct Covering {
  std::uint64_t vertices;
  std::uint64_t ways;
};

struct Quarters {
  std::uint64_t all_vertices = 0;
  // The ways in each add up to less than 2^31.
  std::array<std::vector<Covering>, 4> lists;
};

// Every row counts as unit. An item's last row is its color, and the others are its vertices. Nothing if a row is both,
// the items differ in their number of rows, the vertices are too many, or a list would be too long.
[[nodiscard]] std::optional<Quarters> quarters_of(const Model& model, std::uint32_t size, const Context& context);

}  // namespace rainbow
