#include "deletion/obstructions/obstruction_pool.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <utility>

#include "core/bits.hpp"

namespace rainbow {

ObstructionPool::Slot& ObstructionPool::slot_for(std::uint32_t hash, std::span<const std::uint32_t> colors) {
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.set == none || (slot.hash == hash && std::ranges::equal(sets_[slot.set], colors))) return slot;
  }
}

void ObstructionPool::widen() {
  constexpr std::size_t fewest_slots = 64;
  const std::size_t size = std::max(fewest_slots, 4 * slots_.size());
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size))) {
    if (slot.set != none) slot_for(slot.hash, sets_[slot.set]) = slot;
  }
}

bool ObstructionPool::add(std::span<const std::uint32_t> colors) {
  if (slots_.size() <= std::size_t{2} * sets_.size()) widen();
  const auto hash = static_cast<std::uint32_t>(XXH3_64bits(colors.data(), colors.size_bytes()));
  Slot& slot = slot_for(hash, colors);
  if (slot.set != none) return false;
  sets_.add(colors);
  slot = {hash, sets_.size() - 1};
  for (const std::uint32_t color : colors) ++degrees_[color];
  return true;
}

}  // namespace rainbow
