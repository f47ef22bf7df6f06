// Holes of four items, listed in linear time.
#pragma once

#include <functional>

#include "structure/packing.hpp"

namespace rainbow {

using Square = std::array<std::uint32_t, 4>;  // in the order of the cycle

// Calls visit() for some squares through most items that lie in one, and returns a flag for each item that came in one.
// Does not list them all, which could be far more than the items. May throw Stopped.
std::vector<std::uint8_t> list_squares(const Packing& packing, const RowIndex& rows, const Context& context,
                                       const std::function<void(const Square&)>& visit);

}  // namespace rainbow
