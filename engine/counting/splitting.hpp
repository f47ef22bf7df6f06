// Counts the matchings of one size, by tables or by meeting in the middle. What is too wide and too large for both is
// split by the item that one row takes, in parallel, and the LP cuts off the cases that cannot reach the size.
#pragma once

#include "counting/natural.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// Switches for measuring what each method is worth. None changes a count.
struct CountTechniques {
  bool tables = true;
  bool middle = true;
  bool fixing = true;
};

// For a unit packing with weights of 1 and three rows for each item, whose matchings have at most `greatest` items.
// After a limit it returns what it has counted, and sets `stopped`.
[[nodiscard]] Natural count_of_size(const Packing& packing, std::uint32_t size, std::int64_t greatest,
                                    const CountTechniques& techniques, const Context& context, bool& stopped);

}  // namespace rainbow
