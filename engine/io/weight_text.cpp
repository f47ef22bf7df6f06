#include "io/weight_text.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "io/input_fault.hpp"
#include "io/label_text.hpp"
#include "rainbow/text.hpp"

namespace rainbow {
namespace {

struct NumberText {
  bool negative = false;
  bool floating = false;  // it has a point or an exponent
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;
};

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

std::optional<NumberText> split_number(std::string_view text) {
  NumberText number;
  number.negative = take_sign(text);
  number.whole = take_digits(text);
  number.floating = !text.empty();
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    number.fraction = take_digits(text);
  }
  if (number.whole.empty() && number.fraction.empty()) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    const bool negative = take_sign(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    constexpr std::int64_t beyond_any_row = std::int64_t{1} << 40U;
    for (const char c : digits) number.exponent = std::min(10 * number.exponent + (c - '0'), beyond_any_row);
    if (negative) number.exponent = -number.exponent;
  }
  if (!text.empty()) return std::nullopt;
  return number;
}

// Keeps as many digits as fit, which is 18 or 19.
Decimal decimal_value(NumberText number) {
  while (number.fraction.ends_with('0')) number.fraction.remove_suffix(1);
  std::int64_t decimals = std::ssize(number.fraction) - number.exponent;
  Weight digits = 0;
  bool cut = false;
  for (const std::string_view part : {number.whole, number.fraction}) {
    for (const char c : part) {
      if (digits <= max_total_weight / 10) {
        digits = 10 * digits + (c - '0');
      } else {
        cut = cut || c != '0';
        --decimals;
      }
    }
  }
  return make_decimal(number.negative ? -digits : digits, decimals, number.floating, cut);
}

// The exponent is required, as it is in C, so that a color such as 0xFF0000 is not taken for a number.
std::optional<double> hexadecimal_float(std::string_view text) {
  const bool negative = take_sign(text);
  if (!(text.starts_with("0x") || text.starts_with("0X")) || text.find_first_of("pP") == std::string_view::npos)
    return std::nullopt;
  const std::optional<double> value = parse_double(text);
  return value && negative ? -*value : value;
}

}  // namespace

bool is_number(std::string_view text) { return split_number(text) || hexadecimal_float(text); }

bool is_infinity(std::string_view text) {
  take_sign(text);
  if (!text.starts_with('i') && !text.starts_with('I')) return text == "\u221E";
  const std::string word = lower_case(text);
  return word == "inf" || word == "infinity";
}

Decimal parse_weight(std::string_view text) {
  try {
    if (const std::optional<NumberText> number = split_number(text)) return decimal_value(*number);
  } catch (const Error& error) {
    throw Error("the weight " + excerpt(text) + " is too large: " + error.diagnostic());
  }
  if (const std::optional<double> value = hexadecimal_float(text)) return shortest_decimal(*value);
  if (is_infinity(text)) return infinite_weight(text.starts_with('-'));
  throw Error("the weight " + excerpt(text) + " is not a number such as 3, 2.5 or 1e3");
}

}  // namespace rainbow
