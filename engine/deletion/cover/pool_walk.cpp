#include "deletion/cover/pool_walk.hpp"

#include "core/bits.hpp"

namespace rainbow {

PoolWalk::PoolWalk(const ObstructionPool& pool, const Budget& budget)
    : pool_(pool), budget_(budget), colors_(pool.sets().element_count()) {}

void PoolWalk::take_in_new_sets() {
  while (sets_.size() < pool_.sets().size()) {
    const auto id = static_cast<std::uint32_t>(sets_.size());
    Set& set = sets_.emplace_back();
    for (const std::uint32_t color : pool_.sets()[id]) {
      if (colors_[color].place == none) continue;
      ++set.hits;
      set.hitters ^= color;
    }
    if (set.hits == 1) colors_[set.hitters].score += set.weight;
    if (set.hits > 0) continue;
    set.place = static_cast<std::uint32_t>(unhit_.size());
    unhit_.push_back(id);
    for (const std::uint32_t color : pool_.sets()[id]) colors_[color].score += set.weight;
  }
}

void PoolWalk::add(std::uint32_t color) {
  colors_[color].place = static_cast<std::uint32_t>(chosen_.size());
  colors_[color].changed = ++time_;
  chosen_.push_back(color);
  spent_ += static_cast<std::int64_t>(pool_.sets_of(color).size());
  for (const std::uint32_t id : pool_.sets_of(color)) {
    Set& set = sets_[id];
    if (set.hits == 1) colors_[set.hitters].score -= set.weight;
    set.hitters ^= color;
    if (set.hits++ > 0) continue;
    for (const std::uint32_t other : pool_.sets()[id]) colors_[other].score -= other != color ? set.weight : 0;
    unhit_[set.place] = unhit_.back();
    sets_[unhit_.back()].place = set.place;
    unhit_.pop_back();
  }
}

void PoolWalk::remove(std::uint32_t color) {
  chosen_[colors_[color].place] = chosen_.back();
  colors_[chosen_.back()].place = colors_[color].place;
  chosen_.pop_back();
  colors_[color].place = none;
  colors_[color].changed = ++time_;
  spent_ += static_cast<std::int64_t>(pool_.sets_of(color).size());
  for (const std::uint32_t id : pool_.sets_of(color)) {
    Set& set = sets_[id];
    set.hitters ^= color;
    if (--set.hits == 1) colors_[set.hitters].score += set.weight;
    if (set.hits > 0) continue;
    for (const std::uint32_t other : pool_.sets()[id]) colors_[other].score += other != color ? set.weight : 0;
    set.place = static_cast<std::uint32_t>(unhit_.size());
    unhit_.push_back(id);
  }
}

std::uint32_t PoolWalk::cheapest_chosen(std::uint32_t spared) {
  // The best of a sample is nearly as good as the best of all, and keeps a step short on a large system.
  constexpr std::size_t sample = 256;
  const std::size_t count = std::min(chosen_.size(), sample);
  spent_ += static_cast<std::int64_t>(count);
  std::uint32_t best = none;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t color = chosen_[count < chosen_.size() ? random_.below(chosen_.size()) : i];
    const auto rank = [&](std::uint32_t c) { return std::pair(colors_[c].score, colors_[c].changed); };
    if (color != spared && (best == none || rank(color) < rank(best))) best = color;
  }
  return best == none ? chosen_[0] : best;
}

std::uint32_t PoolWalk::best_of(std::uint32_t set, std::uint32_t spared) const {
  std::uint32_t best = none;
  for (const std::uint32_t color : pool_.sets()[set]) {
    const auto rank = [&](std::uint32_t c) { return std::pair(-colors_[c].score, colors_[c].changed); };
    if (color != spared && (best == none || rank(color) < rank(best))) best = color;
  }
  return best == none ? spared : best;
}

void PoolWalk::move_to(std::span<const std::uint8_t> chosen) {
  take_in_new_sets();
  for (std::uint32_t color = 0; color < colors_.size(); ++color) {
    if (chosen[color] != 0 && colors_[color].place == none) add(color);
    if (chosen[color] == 0 && colors_[color].place != none) remove(color);
  }
}

bool PoolWalk::find(std::uint32_t size, std::int64_t& effort) {
  take_in_new_sets();
  spent_ = 0;
  while (chosen_.size() > size) {
    budget_.check();
    remove(cheapest_chosen(none));
  }
  for (std::uint32_t added = none, steps = 0;
       !unhit_.empty() && size > 0 && (spent_ < effort || chosen_.size() < size);) {
    if (++steps % 16 == 0) budget_.check();
    std::uint32_t removed = none;
    if (chosen_.size() == size) remove(removed = cheapest_chosen(added));
    add(added = best_of(unhit_[random_.below(unhit_.size())], removed));
    if (removed == none) continue;
    spent_ += static_cast<std::int64_t>(4 * unhit_.size());
    for (const std::uint32_t id : unhit_) {
      ++sets_[id].weight;
      for (const std::uint32_t color : pool_.sets()[id]) ++colors_[color].score;
    }
  }
  effort -= spent_;
  if (!unhit_.empty()) return false;
  for (std::size_t i = chosen_.size(); i-- > 0;) {
    if (colors_[chosen_[i]].score == 0) remove(chosen_[i]);
  }
  return true;
}

std::vector<std::uint8_t> PoolWalk::chosen() const {
  std::vector<std::uint8_t> flags(colors_.size());
  for (const std::uint32_t color : chosen_) flags[color] = 1;
  return flags;
}

}  // namespace rainbow
