#include "core/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace rainbow {
namespace {

// 10 to this power exceeds the digits of every weight, and their product still fits a WideWeight.
constexpr int beyond_any_digits = 19;

constexpr auto powers_of_ten = [] {
  std::array<std::uint64_t, beyond_any_digits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

std::uint64_t power_of_ten(int exponent) {
  return powers_of_ten[static_cast<std::size_t>(std::min(exponent, beyond_any_digits))];
}

std::uint64_t magnitude_of(Weight digits) {
  const auto bits = static_cast<std::uint64_t>(digits);
  return digits < 0 ? 0 - bits : bits;
}

int digit_count(Weight digits) {
  return static_cast<int>(std::ranges::upper_bound(powers_of_ten, magnitude_of(digits)) - powers_of_ten.begin());
}

}  // namespace

Decimal make_decimal(Weight digits, std::int64_t decimals, bool floating, bool cut) {
  if (digits == 0) return {0, 0, floating, false};
  if (magnitude_of(digits) > max_total_weight) {
    cut = cut || digits % 10 != 0;
    digits /= 10;
    --decimals;
  }
  // A number that was cut keeps its zeros: they show how many of its digits are known.
  for (; !cut && decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  for (; !cut && decimals < 0 && magnitude_of(digits) <= max_total_weight / 10; ++decimals) digits *= 10;
  if (decimals < 0 && digit_count(digits) - decimals > std::numeric_limits<double>::max_exponent10 + 1)
    throw Error("a weight must be below 1e309, as every floating-point number is");
  // All that matters about a smaller number is its sign, and that it rounds to zero.
  if (decimals > max_decimals + beyond_any_digits) return {digits < 0 ? -1 : 1, max_decimals + 1, floating, true};
  return {digits, static_cast<std::int16_t>(decimals), floating, cut};
}

Decimal shortest_decimal(double value) {
  if (std::isnan(value)) throw Error("a weight must be a number, and not NaN");
  if (std::isinf(value)) return infinite_weight(value < 0);
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
  Weight digits = 0;
  int decimals = -1;
  const char* at = text.data();
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    digits = 10 * digits + (*at - '0');
    ++decimals;
  }
  int exponent = 0;
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
  return make_decimal(value < 0 ? -digits : digits, decimals - exponent, true);
}

bool is_lighter(Decimal a, Decimal b) {
  const int finer = std::max(a.decimals, b.decimals);
  return scaled(a, finer) < scaled(b, finer);
}

int whole_digits(Decimal number) { return digit_count(number.digits) - number.decimals; }

long double ten_to_the(int exponent) {
  constexpr int greatest = 2 * max_decimals;
  static const auto powers = [] {
    std::array<long double, 2 * greatest + 1> all{};
    for (int i = -greatest; i <= greatest; ++i) all[i + greatest] = std::pow(10.0L, i);
    return all;
  }();
  return powers.at(exponent + greatest);
}

long double approximate(Decimal number) {
  return static_cast<long double>(number.digits) * ten_to_the(-number.decimals);
}

WideWeight scaled(Decimal number, int decimals) {
  if (decimals >= number.decimals) return WideWeight{number.digits} * power_of_ten(decimals - number.decimals);
  // The digits that were cut cannot carry a number past a half.
  const std::uint64_t divisor = power_of_ten(number.decimals - decimals);
  const auto rounded = static_cast<Weight>((magnitude_of(number.digits) + divisor / 2) / divisor);
  return number.digits < 0 ? -rounded : rounded;
}

}  // namespace rainbow
