// Both sides become a sign, significant digits and an exponent, which compare without arithmetic or rounding.
#include "verify/claimed_number.hpp"

#include <algorithm>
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

}  // namespace

std::strong_ordering compare_number(std::string_view text, std::int64_t scaled, int decimals) {
  const Scientific a = to_scientific(text);
  Scientific b = to_scientific(std::to_string(scaled));
  b.exponent -= decimals;
  if (a.sign != b.sign || a.sign == 0) return a.sign <=> b.sign;
  const auto left = std::tie(a.exponent, a.digits);
  const auto right = std::tie(b.exponent, b.digits);
  return a.sign > 0 ? left <=> right : right <=> left;
}

}  // namespace rainbow::verify
