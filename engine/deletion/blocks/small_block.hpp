// The fewest colors to delete from a block of at most 64, with sets of colors as machine words.
//
// Theorem 4 tests all 2^b subsets. Here a failed test yields an obstruction, which rules out every subset that misses
// its colors, so the search deepens by size and branches only on obstructions that are not yet hit.
#pragma once

#include <optional>

#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

using ColorMask = std::uint64_t;

class SmallBlockSearch {
 public:
  static constexpr std::uint32_t most_colors = 64;

  // Without `prune` it tests every subset, as the theorem does.
  SmallBlockSearch(const Oracle& oracle, bool prune) : oracle_(oracle), prune_(prune) {}

  // To be called after the oracle gets a new packing.
  void reset();

  // A smallest set that, with `gone`, leaves the block in the class.
  [[nodiscard]] ColorMask smallest(ColorMask gone);
  // Such a set of `size` colors, none of them in `kept`, given that there is no smaller one.
  [[nodiscard]] std::optional<ColorMask> of_size(ColorMask gone, ColorMask kept, int size);

  void add_counts_to(Tally& tally) const;

 private:
  [[nodiscard]] ColorList test(ColorMask deleted);
  [[nodiscard]] std::optional<ColorMask> branch(ColorMask deleted, ColorMask kept, int allowance);
  [[nodiscard]] std::optional<ColorMask> enumerate(ColorMask gone, ColorMask kept);

  const Oracle& oracle_;
  bool prune_;
  std::vector<ColorMask> obstructions_;
  ColorList kept_colors_;
  std::uint64_t tests_ = 0;
  std::uint64_t found_ = 0;
};

}  // namespace rainbow
