// Labels as 64-bit keys, so that the usual short label is compared, hashed and stored as one word.
//
// A label of one to eight bytes, none of them zero, is its own key. Any other is spilled to a text, behind its
// 32-bit length, and its key is its offset there times 256. The low byte tells the two apart.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "core/buffer.hpp"

namespace rainbow {

static_assert(std::endian::native == std::endian::little, "a key's bytes are read in place as its label");

using LabelKey = std::uint64_t;

[[nodiscard]] constexpr bool is_spilled(LabelKey key) { return (key & 0xFFU) == 0; }
[[nodiscard]] constexpr LabelKey spilled_key(std::size_t offset) { return LabelKey{offset} << 8U; }
[[nodiscard]] constexpr std::size_t spilled_offset(LabelKey key) { return key >> 8U; }
[[nodiscard]] constexpr std::size_t spilled_size(std::string_view label) {
  return sizeof(std::uint32_t) + label.size();
}

// The key of a label that is its own key, and otherwise zero.
[[nodiscard]] inline LabelKey inline_key(std::string_view label) {
  const std::size_t size = label.size();
  if (size == 0 || size > sizeof(LabelKey)) return 0;
  LabelKey key = 0;
  if (size >= 4) {
    std::uint32_t head = 0;
    std::uint32_t tail = 0;
    std::memcpy(&head, label.data(), 4);
    std::memcpy(&tail, label.data() + size - 4, 4);
    key = head | LabelKey{tail} << (8 * (size - 4));
  } else {
    const auto byte = [&](std::size_t i) { return LabelKey{static_cast<unsigned char>(label[i])} << (8 * i); };
    key = byte(0) | byte(size / 2) | byte(size - 1);
  }
  constexpr LabelKey ones = 0x0101'0101'0101'0101;
  const LabelKey zero_bytes = (key - ones) & ~key & (ones << 7U);
  return zero_bytes << (64 - 8 * size) == 0 ? key : 0;
}

inline void spill(std::string_view label, char* place) {
  const auto size = static_cast<std::uint32_t>(label.size());
  std::memcpy(place, &size, sizeof size);
  label.copy(place + sizeof size, size);
}

[[nodiscard]] inline std::string_view spilled_label(LabelKey key, const char* text) {
  std::uint32_t size = 0;
  std::memcpy(&size, text + spilled_offset(key), sizeof size);
  return {text + spilled_offset(key) + sizeof size, size};
}

// A list of labels.
struct Labels {
  Buffer<LabelKey> keys;
  Buffer<char> text;

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(keys.size()); }
  [[nodiscard]] std::string_view operator[](std::uint32_t position) const {
    const LabelKey& key = keys[position];
    if (is_spilled(key)) return spilled_label(key, text.data());
    return {reinterpret_cast<const char*>(&key), sizeof key - static_cast<std::size_t>(std::countl_zero(key)) / 8};
  }
  // `key` is inline_key(label).
  void push_back(std::string_view label, LabelKey key) { keys.push_back(key != 0 ? key : append_text(label)); }
  [[gnu::noinline]] LabelKey append_text(std::string_view label) {
    const std::size_t offset = text.size();
    text.resize(offset + spilled_size(label));
    spill(label, &text[offset]);
    return spilled_key(offset);
  }
  void clear() {
    keys.clear();
    text.clear();
  }
};

}  // namespace rainbow
