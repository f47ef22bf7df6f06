#include "deletion/blocks/small_block.hpp"

#include <bit>

namespace rainbow {

void SmallBlockSearch::reset() { obstructions_.clear(); }

void SmallBlockSearch::add_counts_to(Tally& tally) const {
  tally.add(Counter::subsets, tests_);
  tally.add(Counter::obstructions, found_);
}

ColorList SmallBlockSearch::test(ColorMask deleted) {
  ++tests_;
  kept_colors_.clear();
  for (std::uint32_t color = 0; color < oracle_.color_count(); ++color) {
    if ((deleted >> color & 1) == 0) kept_colors_.push_back(color);
  }
  return oracle_.find(kept_colors_);
}

std::optional<ColorMask> SmallBlockSearch::branch(ColorMask deleted, ColorMask kept, int allowance) {
  ColorMask choices = 0;
  ColorMask packed = 0;
  int disjoint = 0;
  for (const ColorMask obstruction : obstructions_) {
    if ((obstruction & deleted) != 0) continue;
    const ColorMask open = obstruction & ~kept;
    if ((open & packed) == 0) {
      if (open == 0 || ++disjoint > allowance) return std::nullopt;
      packed |= open;
    }
    if (choices == 0 || std::popcount(open) < std::popcount(choices)) choices = open;
  }
  if (choices == 0) {
    ColorList colors = test(deleted);
    if (colors.empty()) return deleted;
    for (const std::uint32_t color : oracle_.shrink(std::move(colors))) choices |= ColorMask{1} << color;
    obstructions_.push_back(choices);
    ++found_;
    choices = allowance == 0 ? 0 : choices & ~kept;
  }
  for (; choices != 0; choices &= choices - 1) {
    const ColorMask color = choices & -choices;
    if (const auto found = branch(deleted | color, kept, allowance - 1)) return found;
    kept |= color;
  }
  return std::nullopt;
}

std::optional<ColorMask> SmallBlockSearch::enumerate(ColorMask gone, ColorMask kept) {
  const ColorMask all = oracle_.color_count() == 64 ? ~ColorMask{0} : (ColorMask{1} << oracle_.color_count()) - 1;
  const ColorMask open = all & ~gone & ~kept;
  std::optional<ColorMask> best;
  for (ColorMask subset = open;; subset = (subset - 1) & open) {
    if (test(gone | subset).empty() && (!best || std::popcount(subset) <= std::popcount(*best))) best = subset;
    if (subset == 0) return best;
  }
}

std::optional<ColorMask> SmallBlockSearch::of_size(ColorMask gone, ColorMask kept, int size) {
  const auto found = prune_ ? branch(gone, kept, size) : enumerate(gone, kept);
  if (!found || std::popcount(*found & ~gone) > size) return std::nullopt;
  return *found & ~gone;
}

ColorMask SmallBlockSearch::smallest(ColorMask gone) {
  // Deleting every color always works.
  if (!prune_) return enumerate(gone, 0).value_or(0);
  for (int size = 0;; ++size) {
    if (const auto found = of_size(gone, 0, size)) return *found;
  }
}

}  // namespace rainbow
