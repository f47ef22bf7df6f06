// Exact decimal weights, each with its own scale until an instance's common scale is known.
#pragma once

#include <cstdint>
#include <span>

#include "core/instance_tasks.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

inline constexpr int max_decimals = 18;

// The number digits / 10^decimals, with the fewest decimals that hold it.
struct Decimal {
  Weight digits;
  int decimals;

  friend bool operator==(const Decimal&, const Decimal&) = default;
};

inline constexpr Decimal unit_weight{1, 0};

// The number digits / 10^decimals, for decimals of either sign. Throws Error if it is too large or too fine.
[[nodiscard]] Decimal make_decimal(Weight digits, std::int64_t decimals);

[[nodiscard]] bool is_lighter(Decimal a, Decimal b);

// Brings weights[i] / 10^decimals[i] to the least common scale, and returns its decimals. Throws Error if the
// magnitudes then add up to more than max_total_weight.
[[nodiscard]] int scale_weights(std::span<Weight> weights, std::span<const std::uint8_t> decimals,
                                const BuildTasks& tasks);

}  // namespace rainbow
