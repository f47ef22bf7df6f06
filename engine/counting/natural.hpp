// A whole number of any size. GMP does the arithmetic, but the limbs are in a vector, which throws where GMP's own
// numbers would end the process for lack of memory.
#pragma once

#include <gmp.h>

#include <span>
#include <string>
#include <vector>

namespace rainbow {

class Natural {
 public:
  Natural() = default;
  explicit Natural(__uint128_t value);
  // The number whose digits these are, the lowest first, where each digit has `width` limbs; and one such digit.
  [[nodiscard]] static Natural of_digits(std::span<const Natural> digits, std::size_t width);
  [[nodiscard]] Natural digit(std::size_t place, std::size_t width) const;

  [[nodiscard]] bool is_zero() const { return limbs_.empty(); }
  [[nodiscard]] std::size_t limb_count() const { return limbs_.size(); }
  [[nodiscard]] std::string text() const;

  Natural& operator+=(const Natural& other);
  [[nodiscard]] Natural operator*(const Natural& other) const;

 private:
  void drop_leading_zeros();

  std::vector<mp_limb_t> limbs_;  // the lowest first; the last is not zero
};

}  // namespace rainbow
