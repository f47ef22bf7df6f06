#include "deletion/cover/cover_walk.hpp"

#include <limits>
#include <tuple>

#include "core/bits.hpp"

namespace rainbow {
namespace {

constexpr Work work_a_touched_set = 4;
constexpr Work work_a_compared_element = 2;
constexpr Work work_a_swap = 40;
constexpr std::uint32_t swaps_between_polls = 16;

}  // namespace

CoverWalk::CoverWalk(const SetSystem& system, const Context& context)
    : system_(system), context_(context), elements_(system.element_count()), sets_of_(system.element_count()) {}

void CoverWalk::take_in_new_sets() {
  while (sets_.size() < system_.size()) {
    const auto id = static_cast<std::uint32_t>(sets_.size());
    context_.check_at(id);
    Set& set = sets_.emplace_back();
    for (const std::uint32_t element : system_[id]) {
      sets_of_[element].push_back(id);
      if (elements_[element].place == none) continue;
      ++set.hits;
      set.hitters ^= element;
    }
    if (set.hits == 1) elements_[set.hitters].score += set.weight;
    if (set.hits > 0) continue;
    set.place = static_cast<std::uint32_t>(unhit_.size());
    unhit_.push_back(id);
    for (const std::uint32_t element : system_[id]) elements_[element].score += set.weight;
  }
}

void CoverWalk::add(std::uint32_t element) {
  elements_[element].place = static_cast<std::uint32_t>(chosen_.size());
  elements_[element].changed = ++time_;
  chosen_.push_back(element);
  spent_ += work_a_touched_set * std::ssize(sets_of_[element]);
  for (const std::uint32_t id : sets_of_[element]) {
    Set& set = sets_[id];
    if (set.hits == 1) elements_[set.hitters].score -= set.weight;
    set.hitters ^= element;
    if (set.hits++ > 0) continue;
    for (const std::uint32_t other : system_[id]) {
      if (other == element) continue;
      elements_[other].score -= set.weight;
      elements_[other].may_return = true;
    }
    unhit_[set.place] = unhit_.back();
    sets_[unhit_.back()].place = set.place;
    unhit_.pop_back();
  }
}

void CoverWalk::remove(std::uint32_t element) {
  chosen_[elements_[element].place] = chosen_.back();
  elements_[chosen_.back()].place = elements_[element].place;
  chosen_.pop_back();
  elements_[element].place = none;
  elements_[element].changed = ++time_;
  elements_[element].may_return = false;
  spent_ += work_a_touched_set * std::ssize(sets_of_[element]);
  for (const std::uint32_t id : sets_of_[element]) {
    Set& set = sets_[id];
    set.hitters ^= element;
    if (--set.hits == 1) elements_[set.hitters].score += set.weight;
    if (set.hits > 0) continue;
    for (const std::uint32_t other : system_[id]) {
      if (other == element) continue;
      elements_[other].score += set.weight;
      elements_[other].may_return = true;
    }
    set.place = static_cast<std::uint32_t>(unhit_.size());
    unhit_.push_back(id);
  }
}

std::uint32_t CoverWalk::cheapest_chosen(std::uint32_t spared) {
  // The best of a sample is nearly as good as the best of all, and keeps a swap short on a large system.
  constexpr std::size_t most_compared = 2048;
  constexpr std::size_t sample = 64;
  const bool sampled = chosen_.size() > most_compared;
  const std::size_t count = sampled ? sample : chosen_.size();
  spent_ += (sampled ? 3 : 1) * work_a_compared_element * static_cast<Work>(count);
  std::uint32_t best = chosen_[0];
  std::pair<std::int64_t, std::uint64_t> least(std::numeric_limits<std::int64_t>::max(), 0);
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t element = chosen_[sampled ? random_.below(chosen_.size()) : i];
    if (elements_[element].score > least.first) continue;
    const std::pair rank(elements_[element].score, elements_[element].changed);
    if (element == spared || rank >= least) continue;
    least = rank;
    best = element;
  }
  return best;
}

std::uint32_t CoverWalk::best_of(std::uint32_t set) const {
  return *std::ranges::min_element(system_[set], {}, [&](std::uint32_t element) {
    return std::tuple(!elements_[element].may_return, -elements_[element].score, elements_[element].changed);
  });
}

void CoverWalk::weigh_unhit_sets() {
  spent_ += 2 * work_a_touched_set * std::ssize(unhit_);
  for (const std::uint32_t id : unhit_) {
    ++sets_[id].weight;
    for (const std::uint32_t element : system_[id]) ++elements_[element].score;
  }
}

void CoverWalk::move_to(const Cover& cover) {
  take_in_new_sets();
  std::vector<bool> wanted(elements_.size());
  for (const std::uint32_t element : cover) wanted[element] = true;
  for (std::uint32_t element = 0; element < elements_.size(); ++element) {
    if (wanted[element] && elements_[element].place == none) add(element);
    if (!wanted[element] && elements_[element].place != none) remove(element);
  }
}

bool CoverWalk::find(std::uint32_t size, Work& effort) {
  take_in_new_sets();
  spent_ = work_a_swap;
  while (chosen_.size() > size) {
    context_.check();
    remove(cheapest_chosen(none));
  }
  for (std::uint32_t swaps = 1; !unhit_.empty() && size > 0 && (spent_ < effort || chosen_.size() < size); ++swaps) {
    if (swaps % swaps_between_polls == 0) context_.check();
    spent_ += work_a_swap;
    const bool full = chosen_.size() == size;
    if (full) remove(cheapest_chosen(newest_));
    add(newest_ = best_of(unhit_[random_.below(unhit_.size())]));
    if (full) weigh_unhit_sets();
  }
  effort -= spent_;
  if (!unhit_.empty()) return false;
  for (std::size_t i = chosen_.size(); i-- > 0;) {
    if (elements_[chosen_[i]].score == 0) remove(chosen_[i]);
  }
  return true;
}

}  // namespace rainbow
