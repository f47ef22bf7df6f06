// A whole number of any size. GMP does the arithmetic, but the limbs are in a vector, which throws where GMP's own
// numbers would end the process for lack of memory.
#pragma once

#include <gmp.h>

#include <string>
#include <vector>

namespace rainbow {

class Natural {
 public:
  Natural() = default;
  explicit Natural(__uint128_t value);

  [[nodiscard]] bool is_zero() const { return limbs_.empty(); }
  [[nodiscard]] std::size_t limb_count() const { return limbs_.size(); }
  [[nodiscard]] std::string text() const;

  Natural& operator+=(const Natural& other);
  [[nodiscard]] Natural operator*(const Natural& other) const;

 private:
  std::vector<mp_limb_t> limbs_;  // the lowest first; the last is not zero
};

}  // namespace rainbow
