// A model seen as a network. That is possible if its binding rows fall into two families, in each of which any two rows
// are nested or disjoint: assignment, transport, or reviewers with a rule for each institute. Its LP is then integral.
//
// Each binding row is a node, and one more, the *ground*, closes the circulation. Flow runs from the ground down the
// first family, from each row to those within it, then along the items, and up the second family back to the ground.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "model/model.hpp"

namespace rainbow {

struct Network {
  static constexpr std::uint32_t ground = 0;

  struct Node {
    std::uint32_t row = no_row;
    std::uint32_t parent = ground;  // the least row of its family around it; it comes earlier
    std::int32_t length = 0;        // its items
    bool in_first_family = false;
  };

  std::vector<Node> nodes;
  // By item: the least row of each family that holds it, or the ground.
  Buffer<std::array<std::uint32_t, 2>> ends;
};

// The first family is the one from which paths are likely to be short.
[[nodiscard]] std::optional<Network> network_of(const Model& model, const Context& context);

}  // namespace rainbow
