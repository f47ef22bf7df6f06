// A weight as it was written, with a scale of its own until an instance's common scale is known.
#pragma once

#include <cstdint>

#include "rainbow/instance.hpp"

namespace rainbow {

// The number digits / 10^decimals. It has the fewest decimals that hold it, and fewer than none only where its digits
// would otherwise exceed max_total_weight.
struct Decimal {
  Weight digits;
  std::int16_t decimals;
  bool floating;  // written with a decimal mark or an exponent, so that it may be rounded without being asked
  bool cut;       // it had more digits, which were dropped

  [[nodiscard]] bool is_one() const { return digits == 1 && decimals == 0 && !cut; }
  // The digits are then its sign. Such a number only ever drops its row, so nothing below takes one.
  [[nodiscard]] bool is_infinite() const { return decimals == INT16_MIN; }
};

inline constexpr Decimal unit_weight{1, 0, false, false};

[[nodiscard]] constexpr Decimal infinite_weight(bool negative) { return {negative ? -1 : 1, INT16_MIN, true, false}; }

// The number digits / 10^decimals, for decimals of either sign. Throws Error if it reaches 10^309, past all doubles.
[[nodiscard]] Decimal make_decimal(Weight digits, std::int64_t decimals, bool floating, bool cut = false);
// The shortest decimal that reads back as the double, which is what Python prints. Throws Error on a NaN.
[[nodiscard]] Decimal shortest_decimal(double value);

[[nodiscard]] bool is_lighter(Decimal a, Decimal b);
// The digits before the point: 2 for 50, 0 for 0.5 and -1 for 0.05. The number must not be zero.
[[nodiscard]] int whole_digits(Decimal number);

// Any power that a weight's decimals can call for, from a table.
[[nodiscard]] long double ten_to_the(int exponent);
// To about 18 digits.
[[nodiscard]] long double approximate(Decimal number);

using WideWeight = __int128_t;

// The number times 10^decimals, with a half rounded away from zero. It is exact up to max_total_weight in magnitude,
// and otherwise only sure to be beyond that.
[[nodiscard]] WideWeight scaled(Decimal number, int decimals);
// Whether scaled() loses nothing.
[[nodiscard]] inline bool is_exact_at(Decimal number, int decimals) {
  if (number.cut) return false;
  int needed = number.decimals;
  for (Weight digits = number.digits; needed > decimals && digits % 10 == 0; digits /= 10) --needed;
  return needed <= decimals;
}

}  // namespace rainbow
