// A decimal number from a result, compared exactly with scaled integers.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace rainbow::verify {

// How `text` compares with scaled / 10^decimals, however many digits it has. Throws Error unless it is a number.
[[nodiscard]] std::strong_ordering compare_number(std::string_view text, std::int64_t scaled, int decimals = 0);

}  // namespace rainbow::verify
