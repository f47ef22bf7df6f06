#include "deletion/obstructions/obstruction_pool.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>

namespace rainbow {

bool ObstructionPool::add(std::span<const std::uint32_t> colors) {
  const std::uint64_t hash = XXH3_64bits(colors.data(), colors.size_bytes());
  const auto [first, last] = by_hash_.equal_range(hash);
  if (std::any_of(first, last, [&](const auto& entry) { return std::ranges::equal(sets_[entry.second], colors); }))
    return false;
  by_hash_.emplace(hash, sets_.size());
  for (const std::uint32_t color : colors) sets_of_[color].push_back(sets_.size());
  sets_.add(colors);
  return true;
}

}  // namespace rainbow
