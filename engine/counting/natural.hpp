// A whole number of any size, held in decimal so that printing it is linear.
#pragma once

#include <cstdint>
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

  Natural& operator+=(const Natural& other) {
    add_shifted(other, 0);
    return *this;
  }
  // By Karatsuba's method where both are long.
  [[nodiscard]] Natural operator*(const Natural& other) const;

 private:
  static constexpr std::uint64_t base = 1'000'000'000'000'000'000;

  void add_shifted(const Natural& other, std::size_t limbs);
  void subtract(const Natural& smaller);
  [[nodiscard]] Natural slice(std::size_t first, std::size_t end) const;
  [[nodiscard]] Natural times_short(const Natural& other) const;
  void trim();

  std::vector<std::uint64_t> limbs_;  // the lowest first; the last is not zero
};

}  // namespace rainbow
