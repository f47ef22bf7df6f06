// Numbers, lists and small files as users write them, for programs that take the same options as ours.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "rainbow/limits.hpp"

namespace rainbow {

// A decimal or hexadecimal number, whatever the locale, rounded to the nearest double. Nothing unless it is finite and
// fills the text.
[[nodiscard]] std::optional<double> parse_double(std::string_view text);

// The same for a double or an integer type, which takes only decimal digits and a minus.
template <class Number>
[[nodiscard]] std::optional<Number> parse_number(std::string_view text) {
  if constexpr (std::is_floating_point_v<Number>) {
    return parse_double(text);  // libc++ has std::from_chars for doubles only from release 20
  } else {
    Number number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
  }
}

// Of text such as "4GiB", "500 MB" or "2g", where a letter alone is a power of 1024; or 0 if it is no size.
[[nodiscard]] std::uint64_t size_in_bytes(const std::string& text);

// Splits at commas. An item in double quotes may hold commas, and "" for a quote. Empty text has no items.
// Throws Error if a quote is never closed.
[[nodiscard]] std::vector<std::string> parse_list(std::string_view text);

// All of a small file, or of standard input for "-", as UTF-8. Throws Error, naming the file, also past `most` bytes;
// and Stopped at a limit.
[[nodiscard]] std::string read_text_file(const std::string& path, std::size_t most, const Limits& limits = {});

// A line ends at \n, \r or \r\n.
[[nodiscard]] inline std::string_view first_line(std::string_view text) {
  return text.substr(0, text.find_first_of("\r\n"));
}
[[nodiscard]] std::string_view after_first_line(std::string_view text);

// Whether a spreadsheet would take the cell for a formula, after any apostrophes that it starts with. Such a label is
// written with one more apostrophe in front, and read with one fewer.
[[nodiscard]] inline bool needs_formula_guard(std::string_view label) {
  const std::size_t first = label.find_first_not_of('\'');
  if (first == std::string_view::npos || std::string_view("=+-@\t\r").find(label[first]) == std::string_view::npos)
    return false;
  const bool negative_number =
      first == 0 && label[0] == '-' && label.find_first_not_of("0123456789", 1) == std::string_view::npos;
  return !negative_number;
}

}  // namespace rainbow
