#pragma once

#include <cassert>
#include <type_traits>

namespace rainbow {

// The quotient rounded down, where `/` rounds towards zero.
template <class Integer>
[[nodiscard]] constexpr Integer floor_divide(Integer dividend, std::type_identity_t<Integer> divisor) {
  assert(divisor > 0);
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

}  // namespace rainbow
