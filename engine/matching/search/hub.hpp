// Solves a packing by the choice in one row, the hub, that spoils what would otherwise be easy: a color shared by parts
// that have nothing else in common, or one that ties the ends of a narrow instance together.
//
// The packing is solved once without the hub. Its items are then tried from the heaviest down, while they could still
// gain, and each needs only the parts that it touches solved again.
#pragma once

#include <optional>

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

struct Hub {
  std::uint32_t row = no_row;
  bool splits = false;  // Without it the packing falls into sizable parts. Otherwise it is only unusually long.
};

[[nodiscard]] std::optional<Hub> find_hub(const Packing& packing, const RowIndex& rows, const Budget& budget);

// Any row will do.
[[nodiscard]] Steps solve_around_hub(const Packing& packing, std::uint32_t hub, Techniques techniques,
                                     const Budget& budget, Outcome& best);

}  // namespace rainbow
