#include "tests/support/set_systems.hpp"

#include <bit>
#include <set>

#include "core/random.hpp"

namespace rainbow::testing {
namespace {

// The first set that is not hit is hit by each of its elements in turn, with the earlier ones spared.
int fewest_to_hit(std::span<const std::uint64_t> masks, std::uint64_t taken, std::uint64_t spared, int best) {
  while (!masks.empty() && (masks[0] & taken) != 0) masks = masks.subspan(1);
  if (masks.empty()) return std::min(best, std::popcount(taken));
  for (std::uint64_t rest = masks[0] & ~spared; rest != 0 && std::popcount(taken) + 1 < best; rest &= rest - 1) {
    best = fewest_to_hit(masks, taken | (rest & -rest), spared, best);
    spared |= rest & -rest;
  }
  return best;
}

}  // namespace

SetSystem random_system(std::uint64_t seed, std::uint32_t elements, std::uint32_t count, std::uint32_t largest) {
  Random random(seed);
  SetSystem sets(elements);
  while (sets.size() < count) {
    std::set<std::uint32_t> members;
    for (const std::uint32_t size = 2 + random.below(largest - 1); members.size() < size;)
      members.insert(random.below(elements));
    sets.add(std::vector(members.begin(), members.end()));
  }
  return sets;
}

std::int64_t brute_force_cover(const SetSystem& sets) {
  std::vector<std::uint64_t> masks(sets.size());
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    for (const std::uint32_t element : sets[set]) masks[set] |= std::uint64_t{1} << element;
  }
  std::ranges::sort(masks);
  return fewest_to_hit(masks, 0, 0, static_cast<int>(sets.element_count()));
}

bool is_cover(const SetSystem& sets, const Cover& cover) {
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    if (std::ranges::find_first_of(sets[set], cover) == sets[set].end()) return false;
  }
  return std::set(cover.begin(), cover.end()).size() == cover.size();
}

}  // namespace rainbow::testing
