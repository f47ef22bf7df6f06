// Small packings and all their matchings, for testing one piece of a solver on its own.
#pragma once

#include <functional>
#include <string>

#include "core/steps.hpp"
#include "matching/outcome.hpp"

namespace rainbow::testing {

// The edges of positive weight.
[[nodiscard]] Packing packing_for(const Instance& instance);

// Calls visit(matching, weight) once for every matching that meets the equalities, the empty one included.
void for_each_matching(const Packing& packing, const std::function<void(const ItemList&, Weight)>& visit);

// `no_matching` if there is none.
[[nodiscard]] Weight brute_force_optimum(const Packing& packing);

// What is wrong with an outcome, stopped or not, for a packing of this optimum; or an empty string.
[[nodiscard]] std::string fault_in(const Packing& packing, const Outcome& outcome, Weight optimum);

// Starts steps for a fresh outcome.
using Method = std::function<Steps(const Context& context, Outcome& best)>;

// Runs the method at 1, 2 and 8 threads, and checks its outcome after every step. It must end at the optimum.
[[nodiscard]] std::string fault_in_steps(const Packing& packing, Weight optimum, const Method& method);
// The same with a stop at the first poll, then at the second, and so on until the method gets to its end.
[[nodiscard]] std::string fault_at_stops(const Packing& packing, Weight optimum, const Method& method);

}  // namespace rainbow::testing
