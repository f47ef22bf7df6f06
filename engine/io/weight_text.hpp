// Reads a decimal weight without passing through floating point, or a hexadecimal float as its shortest decimal.
#pragma once

#include <string_view>

#include "core/decimal.hpp"

namespace rainbow {

// Whether the text is an integer or decimal, perhaps with a sign and an exponent, or a float such as 0x1.8p+1.
[[nodiscard]] bool is_number(std::string_view text);

// Whether it is `inf` or `infinity` in any letter case, or their symbol, perhaps with a sign.
[[nodiscard]] bool is_infinity(std::string_view text);

// Takes either. Throws Error on other text, and on a number that is larger than any double.
[[nodiscard]] Decimal parse_weight(std::string_view text);

}  // namespace rainbow
