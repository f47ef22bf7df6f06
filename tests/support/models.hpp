// Small models and all their solutions, for testing one piece of a solver on its own.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "core/steps.hpp"
#include "model/outcome.hpp"

namespace rainbow::testing {

// The edges of positive weight.
[[nodiscard]] Model model_for(const Instance& instance);

// Calls visit(items, weight) once for every solution, with the items ascending.
void for_each_solution(const Model& model, const std::function<void(const ItemList&, Weight)>& visit);

// `no_solution` if there is none.
[[nodiscard]] Weight brute_force_optimum(const Model& model);

// For each size that a solution has.
[[nodiscard]] std::map<std::size_t, Weight> brute_force_optima_by_size(const Model& model);

// What is wrong with an outcome, stopped or not, for a model of this optimum; or an empty string.
[[nodiscard]] std::string fault_in(const Model& model, const Outcome& outcome, Weight optimum);

// Items in 1 to 8 rows, and weights of any sign. By the seed it is unit, has only upper limits, has a size, or has
// ranges and fixed items. Most of those have a solution, around which they were made. Every item has a row, and every
// row an item.
[[nodiscard]] Model random_model(std::uint64_t seed, std::uint32_t items);

// The same ranges and weights, on rows that fall into two families, each nested or disjoint.
[[nodiscard]] Model random_network(std::uint64_t seed, std::uint32_t items);
// And on items in one or two rows.
[[nodiscard]] Model random_b_matching(std::uint64_t seed, std::uint32_t items);

// With an optimum as its known solution, if it has any.
[[nodiscard]] Model with_known_optimum(Model model);

// Starts steps for a fresh outcome.
using Method = std::function<Steps(const Context& context, Outcome& best)>;

// Runs the method at 1, 2 and 8 threads, and checks its outcome after every step. It must end at the optimum.
[[nodiscard]] std::string fault_in_steps(const Model& model, Weight optimum, const Method& method);
// The same with a stop at the first poll, then at the second, and so on until the method gets to its end.
[[nodiscard]] std::string fault_at_stops(const Model& model, Weight optimum, const Method& method);

}  // namespace rainbow::testing
