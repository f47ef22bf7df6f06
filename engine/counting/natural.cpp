#include "counting/natural.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

namespace rainbow {

Natural::Natural(__uint128_t value) {
  for (; value > 0; value /= base) limbs_.push_back(static_cast<std::uint64_t>(value % base));
}

std::string Natural::text() const {
  if (is_zero()) return "0";
  std::string digits = std::to_string(limbs_.back());
  for (std::size_t at = limbs_.size() - 1; at-- > 0;) fmt::format_to(std::back_inserter(digits), "{:018}", limbs_[at]);
  return digits;
}

void Natural::trim() {
  while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
}

void Natural::add_shifted(const Natural& other, std::size_t limbs) {
  if (other.is_zero()) return;
  limbs_.resize(std::max(limbs_.size(), limbs + other.limbs_.size()));
  std::uint64_t carry = 0;
  std::size_t at = limbs;
  const auto add = [&](std::uint64_t amount) {
    const std::uint64_t sum = limbs_[at] + amount + carry;
    carry = sum >= base ? 1 : 0;
    limbs_[at++] = sum - (base & -carry);
  };
  std::ranges::for_each(other.limbs_, add);
  while (carry != 0 && at < limbs_.size()) add(0);
  if (carry != 0) limbs_.push_back(1);
}

void Natural::subtract(const Natural& smaller) {
  std::uint64_t borrow = 0;
  for (std::size_t at = 0; at < limbs_.size(); ++at) {
    const std::uint64_t amount = borrow + (at < smaller.limbs_.size() ? smaller.limbs_[at] : 0);
    borrow = limbs_[at] < amount ? 1 : 0;
    limbs_[at] += (base & -borrow) - amount;
  }
  assert(borrow == 0);
  trim();
}

Natural Natural::slice(std::size_t first, std::size_t end) const {
  Natural part;
  for (std::size_t at = first; at < std::min(end, limbs_.size()); ++at) part.limbs_.push_back(limbs_[at]);
  part.trim();
  return part;
}

// Column by column. One factor is short, so a column's sum fits 128 bits.
Natural Natural::times_short(const Natural& other) const {
  Natural product;
  product.limbs_.resize(limbs_.size() + other.limbs_.size());
  __uint128_t sum = 0;
  for (std::size_t column = 0; column < product.limbs_.size(); ++column) {
    const std::size_t first = column < limbs_.size() ? 0 : column - limbs_.size() + 1;
    for (std::size_t at = first; at < std::min(column + 1, other.limbs_.size()); ++at)
      sum += static_cast<__uint128_t>(limbs_[column - at]) * other.limbs_[at];
    const __uint128_t carry = sum / base;
    product.limbs_[column] = static_cast<std::uint64_t>(sum - carry * base);
    sum = carry;
  }
  product.trim();
  return product;
}

Natural Natural::operator*(const Natural& other) const {
  constexpr std::size_t short_factor = 96;  // limbs
  if (std::min(limb_count(), other.limb_count()) <= short_factor) return times_short(other);
  const std::size_t end = std::max(limb_count(), other.limb_count());
  const std::size_t half = end / 2;
  Natural low = slice(0, half);
  Natural other_low = other.slice(0, half);
  const Natural high = slice(half, end);
  const Natural other_high = other.slice(half, end);
  Natural product = low * other_low;
  const Natural highs = high * other_high;
  Natural middle = (low += high) * (other_low += other_high);
  middle.subtract(product);
  middle.subtract(highs);
  product.add_shifted(middle, half);
  product.add_shifted(highs, 2 * half);
  return product;
}

}  // namespace rainbow
