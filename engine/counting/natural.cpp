#include "counting/natural.hpp"

#include <optional>

#include "core/gmp_memory.hpp"

namespace rainbow {
namespace {

// Up to this length, GMP's working space is on the stack.
constexpr std::size_t most_limbs_without_allocation = 256;

}  // namespace

Natural::Natural(__uint128_t value) {
  for (; value > 0; value >>= GMP_NUMB_BITS) limbs_.push_back(static_cast<mp_limb_t>(value));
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
  if (other.limb_count() > most_limbs_without_allocation) memory.emplace();
  product.limbs_.resize(limb_count() + other.limb_count());
  if (mpn_mul(product.limbs_.data(), limbs_.data(), std::ssize(limbs_), other.limbs_.data(),
              std::ssize(other.limbs_)) == 0)
    product.limbs_.pop_back();
  return product;
}

}  // namespace rainbow
