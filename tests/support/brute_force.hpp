// Answers by exhaustive search, which share no code with the solvers.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "rainbow/solve.hpp"

namespace rainbow::testing {

[[nodiscard]] Weight brute_force_optimum(const Instance& instance);

// By the independent checker.
[[nodiscard]] bool is_sufficient(const Instance& instance, GraphClass graph_class, std::span<const ColorId> deleted);
[[nodiscard]] std::uint32_t brute_force_kappa(const Instance& instance, GraphClass graph_class);

// What is wrong with a result, stopped or not, for an instance of this optimum; or an empty string.
[[nodiscard]] std::string fault_in(const Instance& instance, const SolveResult& result, Weight optimum);
[[nodiscard]] std::string fault_in(const Instance& instance, GraphClass graph_class, const KappaResult& result,
                                   std::uint32_t optimum);

// The instance with just these edges.
[[nodiscard]] Instance restricted_to(const Instance& instance, std::span<const EdgeId> edges);

}  // namespace rainbow::testing
