#include "counting/natural.hpp"

#include <algorithm>
#include <optional>

#include "core/gmp_memory.hpp"

namespace rainbow {
namespace {

// Up to this length, GMP's working space is on the stack.
constexpr std::size_t most_limbs_without_allocation = 256;
// Beyond it, a few times the product.
constexpr std::size_t working_bytes_a_limb = 6 * sizeof(mp_limb_t);

}  // namespace

Natural::Natural(__uint128_t value) {
  for (; value > 0; value >>= GMP_NUMB_BITS) limbs_.push_back(static_cast<mp_limb_t>(value));
}

Natural Natural::of_digits(std::span<const Natural> digits, std::size_t width) {
  Natural number;
  number.limbs_.resize(digits.size() * width);
  for (std::size_t place = 0; place < digits.size(); ++place)
    std::ranges::copy(digits[place].limbs_, &number.limbs_[place * width]);
  number.drop_leading_zeros();
  return number;
}

Natural Natural::digit(std::size_t place, std::size_t width) const {
  const std::span<const mp_limb_t> rest = std::span(limbs_).subspan(std::min(place * width, limb_count()));
  Natural number;
  number.limbs_.assign(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(std::min(width, rest.size())));
  number.drop_leading_zeros();
  return number;
}

void Natural::drop_leading_zeros() {
  while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
}

std::string Natural::text() const {
  if (is_zero()) return "0";
  std::optional<GmpMemory> memory;
  if (limb_count() > most_limbs_without_allocation) memory.emplace();
  mpz_t number;
  mpz_roinit_n(number, limbs_.data(), std::ssize(limbs_));
  std::string digits(mpz_sizeinbase(number, 10) + 2, '\0');
  mpz_get_str(digits.data(), 10, number);
  digits.resize(digits.find('\0'));
  return digits;
}

Natural& Natural::operator+=(const Natural& other) {
  if (other.is_zero()) return *this;
  if (limb_count() < other.limb_count()) limbs_.resize(other.limb_count());
  if (mpn_add(limbs_.data(), limbs_.data(), std::ssize(limbs_), other.limbs_.data(), std::ssize(other.limbs_)) != 0)
    limbs_.push_back(1);
  return *this;
}

Natural Natural::operator*(const Natural& other) const {
  if (limb_count() < other.limb_count()) return other * *this;
  Natural product;
  if (other.is_zero()) return product;
  std::optional<GmpMemory> memory;
  if (other.limb_count() > most_limbs_without_allocation)
    memory.emplace(working_bytes_a_limb * (limb_count() + other.limb_count()));
  product.limbs_.resize(limb_count() + other.limb_count());
  if (mpn_mul(product.limbs_.data(), limbs_.data(), std::ssize(limbs_), other.limbs_.data(),
              std::ssize(other.limbs_)) == 0)
    product.limbs_.pop_back();
  return product;
}

}  // namespace rainbow
