// A decimal number from a result, compared exactly with scaled integers.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace rainbow::verify {

// How `text` compares with scaled / 10^decimals, however many digits it has. Throws Error unless it is a number.
[[nodiscard]] std::strong_ordering compare_number(std::string_view text, std::int64_t scaled, int decimals = 0);

// The same for two texts.
[[nodiscard]] std::strong_ordering compare_numbers(std::string_view text, std::string_view other);

struct ApproximateNumber {
  long double value = 0;       // to about 18 digits
  long double last_digit = 0;  // what its last digit that is not zero counts; infinite for the number 0
};

[[nodiscard]] ApproximateNumber approximate_number(std::string_view text);

}  // namespace rainbow::verify
