// Floating-point steps that never fall below the exact result, and are exact where they can be.
#pragma once

#include <cmath>

#include "rainbow/instance.hpp"

namespace rainbow {

[[nodiscard]] inline double next_up(double number) { return std::nextafter(number, INFINITY); }

[[nodiscard]] inline double rounded_up(__int128_t whole) {
  const auto nearest = static_cast<double>(whole);
  return static_cast<__int128_t>(nearest) < whole ? next_up(nearest) : nearest;
}

// Of numbers that are not negative. Subtracting the larger from their rounded sum is exact.
[[nodiscard]] inline double sum_rounded_up(double a, double b) {
  const double sum = a + b;
  return sum - std::fmax(a, b) < std::fmin(a, b) ? next_up(sum) : sum;
}

}  // namespace rainbow
