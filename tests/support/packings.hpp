// Small packings and all their matchings, for testing one piece of a solver on its own.
#pragma once

#include <functional>

#include "structure/packing.hpp"

namespace rainbow::testing {

// The edges of positive weight.
[[nodiscard]] Packing packing_for(const Instance& instance);

// Calls visit(matching, weight) once for every matching, the empty one included.
void for_each_matching(const Packing& packing, const std::function<void(const ItemList&, Weight)>& visit);

[[nodiscard]] Weight brute_force_optimum(const Packing& packing);

}  // namespace rainbow::testing
