#include "io/weight_text.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "io/input_fault.hpp"

namespace rainbow {
namespace {

struct NumberText {
  bool negative = false;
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

Decimal exact_value(NumberText number) {
  while (number.fraction.ends_with('0')) number.fraction.remove_suffix(1);
  for (; number.fraction.empty() && number.whole.ends_with('0'); ++number.exponent) number.whole.remove_suffix(1);
  Weight digits = 0;
  for (const std::string_view part : {number.whole, number.fraction}) {
    for (const char c : part) {
      if (digits > max_total_weight / 10) throw Error("it has too many digits; round the weights");
      digits = 10 * digits + (c - '0');
    }
  }
  return make_decimal(number.negative ? -digits : digits,
                      static_cast<std::int64_t>(number.fraction.size()) - number.exponent);
}

}  // namespace

bool is_number(std::string_view text) { return split_number(text).has_value(); }

Decimal parse_weight(std::string_view text) {
  const std::optional<NumberText> number = split_number(text);
  if (!number) throw Error("the weight " + excerpt(text) + " is not a number such as 3, 2.5 or 1e3");
  try {
    return exact_value(*number);
  } catch (const Error& error) {
    throw Error("the weight " + excerpt(text) + " cannot be held exactly: " + error.what());
  }
}

}  // namespace rainbow
