// The color sets of the obstructions found so far, each once. Any bound on hitting them is a bound on κ.
#pragma once

#include <unordered_map>

#include "deletion/cover/set_system.hpp"

namespace rainbow {

class ObstructionPool {
 public:
  explicit ObstructionPool(std::uint32_t color_count) : sets_(color_count), sets_of_(color_count) {}

  // `colors` ascend. False if the pool has them already.
  bool add(std::span<const std::uint32_t> colors);

  [[nodiscard]] const SetSystem& sets() const { return sets_; }
  [[nodiscard]] std::span<const std::uint32_t> sets_of(std::uint32_t color) const { return sets_of_[color]; }

 private:
  SetSystem sets_;
  std::vector<std::vector<std::uint32_t>> sets_of_;
  std::unordered_multimap<std::uint64_t, std::uint32_t> by_hash_;
};

}  // namespace rainbow
