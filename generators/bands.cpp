// The families `timeline` and `strip`: long and narrow, and so of small width, though nearly all in one block.
#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {

Plan plan_timeline(const Parameters& parameters) {
  constexpr std::uint64_t arrivals = 2;  // As many people leave after each slot, which is what one meeting uses up.
  const std::uint64_t slots = parameters.count("slots", 1);
  const std::uint64_t present = parameters.count("present", 2, 8);
  const std::uint64_t r = parameters.count("r", 1, std::min<std::uint64_t>(4, pair_count(present)));
  if (r > pair_count(present)) parameters.refuse("'r' may be at most the number of pairs of those 'present'");
  parameters.limit_edges({slots, r});
  return [=](const Drafter& drafter) {
    Draft draft{Buffer<DraftEdge>(slots * r), arrivals * slots + present, slots, 0, {}};
    drafter.for_each(slots, [&](std::uint64_t slot, Random& random) {
      const Permutation choice(pair_count(present), Random(random.next()));
      const auto first = static_cast<std::uint32_t>(arrivals * slot);
      for (std::uint64_t i = 0; i < r; ++i) {
        const auto [u, v] = nth_pair(choice(i), present);
        draft.edges[slot * r + i] = {first + u, first + v, static_cast<std::uint32_t>(slot)};
      }
    });
    return draft;
  };
}

Plan plan_strip(const Parameters& parameters) {
  const std::uint64_t length = parameters.count("length", 1);
  const std::uint64_t height = parameters.count("height", 1, 6);
  const std::uint64_t reach = parameters.count("reach", 1, 8);
  parameters.limit_edges({2, length, height});
  return [=](const Drafter& drafter) {
    // Vertices are numbered column by column. The edges along the strip come first, and then those across.
    const std::uint64_t along = (length - 1) * height;
    Draft draft{Buffer<DraftEdge>(along + length * (height - 1)), length * height, length * height + reach, 0, {}};
    drafter.for_each(draft.edges.size(), [&](std::uint64_t i, Random& random) {
      const std::uint64_t u = i < along ? i : (i - along) + (i - along) / (height - 1);
      draft.edges[i] = {static_cast<std::uint32_t>(u), static_cast<std::uint32_t>(u + (i < along ? height : 1)),
                        static_cast<std::uint32_t>(u + random.below(reach))};
    });
    return draft;
  };
}

}  // namespace rainbow
