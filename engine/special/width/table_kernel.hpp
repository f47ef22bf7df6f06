// The one loop of the tables: for each set S that holds `taken`, compare target[S] with source[S - taken] + gain.
//
// A set is the bits of an index. The source may lack some of the target's rows, and then does not depend on them. The
// lowest bits select within one vector, where a shuffle does what addresses do for the others.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/word_kernels.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

// The entries of one vector. Every table has room for one more vector than it needs.
template <class Entry>
inline constexpr std::uint32_t lanes = 32 / sizeof(Entry);

// The entries of a table differ by at most one item for each of its rows, so with such weights 32 bits hold them.
[[nodiscard]] constexpr bool fits_narrow_tables(Weight heaviest) { return heaviest < 1 << 25; }

template <class Entry>
struct TablePass {
  Entry* target;
  std::uint32_t width;  // of the target
  const Entry* source;
  std::uint32_t source_rows;  // in the target's bits
  std::uint32_t taken;
  Entry gain;
  // Gets a byte for each vector, with a bit for each entry that rose. If null, the target is overwritten instead.
  std::uint8_t* rose;

  [[nodiscard]] std::size_t vectors() const;
  // Runs some of those.
  void run(std::size_t first, std::size_t end, InstructionSet instructions) const;
  // Whether the pass raised the entry of this set. It reads only `width`, `taken` and `rose`.
  [[nodiscard]] bool raised(std::uint32_t set) const;
};

extern template struct TablePass<std::int32_t>;
extern template struct TablePass<std::int64_t>;

// The bits of `set` that `rows` selects, moved together.
[[nodiscard]] constexpr std::uint32_t restricted(std::uint32_t set, std::uint32_t rows) {
  std::uint32_t result = 0;
  for (std::uint32_t bit = 1; rows != 0; rows &= rows - 1, bit <<= 1) result |= (set & rows & -rows) != 0 ? bit : 0;
  return result;
}

// The reverse: the lowest bits of `set`, spread over `rows`.
[[nodiscard]] constexpr std::uint32_t spread_over(std::uint32_t set, std::uint32_t rows) {
  std::uint32_t result = 0;
  for (; set != 0; rows &= rows - 1, set >>= 1) result |= (set & 1) != 0 ? rows & -rows : 0;
  return result;
}

}  // namespace rainbow
