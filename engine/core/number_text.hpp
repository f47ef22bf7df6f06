// Reads a number that fills a text, whatever the locale. libc++ has std::from_chars for doubles only from release 20.
#pragma once

#include <charconv>
#include <optional>
#include <string_view>
#include <type_traits>

namespace rainbow {

// A decimal or hexadecimal number, rounded to the nearest double. Nothing unless it is finite and fills the text.
[[nodiscard]] std::optional<double> parse_double(std::string_view text);

// The same for a double or an integer type, which takes only decimal digits and a minus.
template <class Number>
[[nodiscard]] std::optional<Number> parse_number(std::string_view text) {
  if constexpr (std::is_floating_point_v<Number>) {
    return parse_double(text);
  } else {
    Number number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
  }
}

}  // namespace rainbow
