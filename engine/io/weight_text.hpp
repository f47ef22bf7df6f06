// Reads a weight exactly, without passing through floating point.
#pragma once

#include <string_view>

#include "core/instance_weights.hpp"

namespace rainbow {

// Whether the text is an integer or decimal, perhaps with a sign and an exponent.
[[nodiscard]] bool is_number(std::string_view text);

// Throws Error if the text is not a number, or is one that cannot be held exactly.
[[nodiscard]] Decimal parse_weight(std::string_view text);

}  // namespace rainbow
