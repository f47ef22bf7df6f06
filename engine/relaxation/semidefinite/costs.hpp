// Rough seconds on one core, fitted to measurements. They choose a method, so only their ratios matter.
#pragma once

#include <cstddef>

namespace rainbow {

// Of one matrix, by its eigenvectors.
[[nodiscard]] inline double projection_seconds(std::size_t order) {
  const auto n = static_cast<double>(order);
  return 1e-5 + 2.5e-7 * n * n + 4e-10 * n * n * n;
}

// `projections` is the sum of projection_seconds() over the matrices.
[[nodiscard]] inline double first_order_seconds(double projections) {
  constexpr double usual_iterations = 1000;
  return usual_iterations * projections;
}

// Each of some twenty steps fills a dense matrix of the variables from the pairs of terms in a block, and factors it.
[[nodiscard]] inline double csdp_seconds(double variables, double term_pairs, double projections) {
  return 20 * (4e-11 * variables * variables * variables + 4e-9 * term_pairs + 8 * projections);
}

[[nodiscard]] inline double conflict_side_seconds(double items, double conflicts) {
  return 16 *
         (1.2e-11 * conflicts * conflicts * conflicts + 4e-9 * conflicts * conflicts + 5e-10 * items * items * items);
}

}  // namespace rainbow
