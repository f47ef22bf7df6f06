// Both sides become a sign, significant digits and an exponent, which compare without arithmetic or rounding.
#include "verify/claimed_number.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>

#include "rainbow/instance.hpp"

namespace rainbow::verify {
namespace {

// sign * 0.digits * 10^exponent, with no zero at either end of the digits.
struct Scientific {
  int sign = 0;
  std::int64_t exponent = 0;
  std::string digits;
};

Scientific to_scientific(std::string_view text) {
  std::string_view rest = text;
  const auto skip = [&](char c) {
    const bool found = rest.starts_with(c);
    if (found) rest.remove_prefix(1);
    return found;
  };
  const auto malformed = [&] { return Error(std::string("'").append(text).append("' is not a number")); };
  const auto take_digits = [&] {
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    if (digits.empty()) throw malformed();
    rest.remove_prefix(digits.size());
    return digits;
  };

  Scientific number;
  number.sign = skip('-') ? -1 : 1;
  number.digits = take_digits();
  number.exponent = std::ssize(number.digits);
  if (skip('.')) number.digits += take_digits();
  if (skip('e') || skip('E')) {
    const bool negative = !skip('+') && skip('-');
    std::int64_t power = 0;
    for (const char digit : take_digits()) power = std::min(power * 10 + (digit - '0'), std::int64_t{1} << 56);
    number.exponent += negative ? -power : power;
  }
  if (!rest.empty()) throw malformed();

  const std::size_t first = number.digits.find_first_not_of('0');
  if (first == std::string::npos) return {};
  number.digits = number.digits.substr(first, number.digits.find_last_not_of('0') + 1 - first);
  number.exponent -= static_cast<std::int64_t>(first);
  return number;
}

std::strong_ordering compare(const Scientific& a, const Scientific& b) {
  if (a.sign != b.sign || a.sign == 0) return a.sign <=> b.sign;
  const auto left = std::tie(a.exponent, a.digits);
  const auto right = std::tie(b.exponent, b.digits);
  return a.sign > 0 ? left <=> right : right <=> left;
}

}  // namespace

ApproximateNumber approximate_number(std::string_view text) {
  constexpr std::size_t telling_digits = 24;
  const Scientific number = to_scientific(text);
  if (number.sign == 0) return {0, HUGE_VALL};
  const std::string_view digits = std::string_view(number.digits).substr(0, telling_digits);
  long double whole = 0;
  for (const char digit : digits) whole = 10 * whole + (digit - '0');
  const long double last_digit = std::pow(10.0L, static_cast<long double>(number.exponent - std::ssize(digits)));
  return {number.sign * whole * last_digit, last_digit};
}

std::strong_ordering compare_number(std::string_view text, std::int64_t scaled, int decimals) {
  Scientific held = to_scientific(std::to_string(scaled));
  held.exponent -= decimals;
  return compare(to_scientific(text), held);
}

std::strong_ordering compare_numbers(std::string_view text, std::string_view other) {
  return compare(to_scientific(text), to_scientific(other));
}

}  // namespace rainbow::verify
