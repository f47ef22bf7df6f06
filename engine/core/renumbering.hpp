// Numbers sparse 32-bit keys 1, 2, 3, ... in order of first sight, in memory proportional to their count.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace rainbow {

class Renumbering {
 public:
  // Forgets everything, and makes room for `capacity` keys.
  void reset(std::size_t capacity) {
    slots_.assign(std::bit_ceil(capacity + capacity / 2 + 2), Slot{});
    shift_ = 64 - std::countr_zero(slots_.size());
    keys_.clear();
  }

  std::uint32_t number(std::uint32_t key) {
    Slot& slot = slots_[locate(key)];
    if (slot.number == 0) {
      keys_.push_back(key);
      slot = {key, static_cast<std::uint32_t>(keys_.size())};
    }
    return slot.number;
  }

  // 0 for a key that has no number.
  [[nodiscard]] std::uint32_t find(std::uint32_t key) const { return slots_[locate(key)].number; }
  // The key numbered n is at n - 1.
  [[nodiscard]] std::span<const std::uint32_t> keys() const { return keys_; }

 private:
  struct Slot {
    std::uint32_t key = 0;
    std::uint32_t number = 0;
  };

  [[nodiscard]] std::size_t locate(std::uint32_t key) const {
    std::size_t at = (key * 0x9e3779b97f4a7c15) >> shift_;
    while (slots_[at].number != 0 && slots_[at].key != key) at = (at + 1) & (slots_.size() - 1);
    return at;
  }

  std::vector<Slot> slots_;
  std::vector<std::uint32_t> keys_;
  int shift_ = 0;
};

}  // namespace rainbow
