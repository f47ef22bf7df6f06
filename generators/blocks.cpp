// The family `blocks`: a tree of blocks of exactly b colors.
//
// Each block has vertices of its own and shares one color with an earlier block. The first edges of its colors form a
// ring, which makes them one block whatever the other edges are.
#include "generators/draft.hpp"
#include "generators/permutation.hpp"

namespace rainbow {

Plan plan_blocks(const Parameters& parameters) {
  const std::uint64_t blocks = parameters.count("blocks", 1);
  const std::uint64_t b = parameters.count("b", 2);
  const std::uint64_t r = parameters.count("r", 1, 3);
  const std::string shape = parameters.word("shape", {"random", "path", "star"});
  parameters.limit_edges({blocks, b, r});
  const std::uint64_t vertices = std::max(b + 1, b * r * 7 / 12 + 1);
  return [=, path = shape == "path", star = shape == "star"](const Drafter& drafter) {
    Draft draft{Buffer<DraftEdge>(blocks * b * r), blocks * vertices, blocks * (b - 1) + 1, 0, {}};
    drafter.for_each(blocks * b, [&](std::uint64_t i, Random& random) {
      const std::uint64_t block = i / b;
      const std::uint64_t place = i % b;
      const std::uint64_t last_color = block * (b - 1);
      const auto color = static_cast<std::uint32_t>(place > 0 ? last_color + place
                                                    : path    ? last_color
                                                    : star    ? 0
                                                              : random.below(last_color + 1));
      const auto first = static_cast<std::uint32_t>(block * vertices);
      const auto ring =
          std::minmax<std::uint32_t>({static_cast<std::uint32_t>(place), static_cast<std::uint32_t>((place + 1) % b)});
      DraftEdge* edge = &draft.edges[i * r];
      *edge++ = {first + ring.first, first + ring.second, color};
      const Permutation choice(pair_count(vertices), Random(random.next()));
      for (std::uint64_t number = 0; edge != &draft.edges[i * r] + r; ++number) {
        const auto [u, v] = nth_pair(choice(number), vertices);
        if (std::minmax({u, v}) != ring) *edge++ = {first + u, first + v, color};
      }
    });
    draft.known.blocks = blocks;
    draft.known.largest_block = b;
    return draft;
  };
}

}  // namespace rainbow
