// The color sets of the obstructions found so far, each once. Any bound on hitting them is a bound on κ.
#pragma once

#include "deletion/cover/set_system.hpp"

namespace rainbow {

class ObstructionPool {
 public:
  explicit ObstructionPool(std::uint32_t color_count) : sets_(color_count), degrees_(color_count) {}

  // `colors` ascend. False if the pool has them already.
  bool add(std::span<const std::uint32_t> colors);

  [[nodiscard]] const SetSystem& sets() const { return sets_; }
  // The number of sets that hold the color.
  [[nodiscard]] std::uint32_t degree(std::uint32_t color) const { return degrees_[color]; }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t set = ~0U;
  };

  // The slot that holds these colors, or the free one where they belong.
  [[nodiscard]] Slot& slot_for(std::uint32_t hash, std::span<const std::uint32_t> colors);
  void widen();

  SetSystem sets_;
  std::vector<std::uint32_t> degrees_;
  std::vector<Slot> slots_;  // open addressing, at most half full
};

}  // namespace rainbow
