// Random numbers that are the same on every machine, which the standard distributions are not (SplitMix64).
#pragma once

#include <cstdint>
#include <utility>

namespace rainbow {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  [[nodiscard]] static constexpr std::uint64_t mix(std::uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  std::uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15); }
  // From 0 to bound - 1.
  std::uint32_t below(std::uint64_t bound) {
    return static_cast<std::uint32_t>((static_cast<__uint128_t>(next()) * bound) >> 64);
  }
  // From 0 up to, but not including, 1.
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  template <class Range>
  void shuffle(Range& range) {
    for (auto i = range.size(); i > 1; --i) std::swap(range[i - 1], range[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace rainbow
