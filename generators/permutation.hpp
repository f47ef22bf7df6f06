// A random permutation that needs no table, so that any thread can ask for any entry.
//
// It is a Feistel network on the next power of four, applied again until the result is in range.
#pragma once

#include <bit>

#include "core/random.hpp"

namespace rainbow {

class Permutation {
 public:
  Permutation(std::uint64_t size, Random random)
      : size_(size), half_bits_((std::bit_width(size) + 1) / 2), key_(random.next()) {}

  // For an index below the size.
  [[nodiscard]] std::uint64_t operator()(std::uint64_t index) const {
    const std::uint64_t mask = (std::uint64_t{1} << half_bits_) - 1;
    do {
      std::uint64_t left = index >> half_bits_;
      std::uint64_t right = index & mask;
      for (std::uint64_t round = 0; round < 4; ++round)
        left = std::exchange(right, left ^ (Random::mix(key_ + 4 * right + round) & mask));
      index = left << half_bits_ | right;
    } while (index >= size_);
    return index;
  }

 private:
  std::uint64_t size_;
  std::uint64_t half_bits_;
  std::uint64_t key_;
};

[[nodiscard]] constexpr std::uint64_t pair_count(std::uint64_t vertices) { return vertices * (vertices - 1) / 2; }

// Numbers the pairs of distinct vertices, by their first vertex and their distance round a circle.
[[nodiscard]] inline std::pair<std::uint32_t, std::uint32_t> nth_pair(std::uint64_t number, std::uint64_t vertices) {
  const std::uint64_t first = number % vertices;
  return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>((first + 1 + number / vertices) % vertices)};
}

}  // namespace rainbow
