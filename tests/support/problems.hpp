// Seeded problems with budgets and equalities, and their answers by trying every set of edges.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rainbow/solve.hpp"
#include "structure/packing.hpp"

namespace rainbow::testing {

// The options come in so many mixes: three kinds of budget on or off, and nine ways to fix the size and the sense.
inline constexpr std::uint64_t problem_mixes = 72;

// The seed picks the mix, and the numbers in it.
[[nodiscard]] Problem random_problem(const Instance& instance, std::uint64_t seed);

// About so many edges on an even number of vertices, with weights of any sign. For some seeds they are huge.
[[nodiscard]] Instance signed_instance(std::uint64_t seed, std::uint32_t edges);

// The sets of edges that keep to the budgets, and to any exact size or perfection.
void for_each_feasible(const Instance& instance, const Problem& problem,
                       const std::function<void(std::span<const EdgeId>)>& visit);

// Nothing if the problem is infeasible.
[[nodiscard]] std::optional<Weight> brute_force_answer(const Instance& instance, const Problem& problem);

// What is wrong with a result, stopped or not; or an empty string.
[[nodiscard]] std::string fault_in_result(const Instance& instance, const Problem& problem, const SolveResult& result,
                                          std::optional<Weight> optimum);

// The number of rainbow matchings of each size, up to the greatest.
[[nodiscard]] std::vector<std::uint64_t> brute_force_counts(const Instance& instance);

}  // namespace rainbow::testing
