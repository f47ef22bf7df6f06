#include "deletion/cover/cover_kernel.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "core/bits.hpp"
#include "deletion/pairs/pair_kernel.hpp"

namespace rainbow {

namespace {

constexpr std::uint64_t steps_between_polls = 256;

SetSystem larger_sets_by_element(const SetSystem& sets) {
  SetSystem larger(sets.element_count());
  for (std::uint32_t set = 0; set < sets.size(); ++set)
    larger.add(sets[set].first(sets[set].size() > 2 ? sets[set].size() : 0));
  return larger.transposed();
}

// One pass of the rules, on a copy whose sets shrink in place.
class CoverReducer {
 public:
  CoverReducer(const SetSystem& sets, std::shared_ptr<const CoverStep> before, bool enabled, const Context& context)
      : original_(sets),
        sets_of_(sets.transposed()),
        larger_of_(before ? std::nullopt : std::optional(larger_sets_by_element(sets))),
        enabled_(enabled),
        context_(context),
        sets_(sets.size()),
        elements_(sets.element_count()),
        step_(sets.element_count(), std::move(before)) {
    members_.reserve(sets.entries());
    for (std::uint32_t set = 0; set < sets.size(); ++set) {
      sets_[set] = {static_cast<std::uint32_t>(members_.size()), static_cast<std::uint32_t>(sets[set].size())};
      members_.insert(members_.end(), sets[set].begin(), sets[set].end());
      larger_sets_ += sets[set].size() > 2 ? 1 : 0;
    }
    for (std::uint32_t element = 0; element < elements_.size(); ++element) {
      elements_[element].degree = static_cast<std::uint32_t>(sets_of_[element].size());
      enqueue_element(element);
    }
  }

  // Unless `fresh`, no set holds another yet. False if a set runs empty.
  bool run(const Decisions& decisions, bool fresh) {
    for (const std::uint32_t element : decisions.taken) take(element);
    for (const std::uint32_t element : decisions.spared) spare(element);
    for (std::uint32_t set = 0; fresh && set < sets_.size(); ++set) enqueue_set(set);
    // Elements first, as sparing them is cheap and leaves fewer and smaller sets to compare.
    for (std::uint64_t steps = 0; feasible_; ++steps) {
      if (steps % steps_between_polls == steps_between_polls - 1) context_.check();
      if (!element_queue_.empty()) {
        const std::uint32_t element = pop(element_queue_);
        elements_[element].queued = false;
        if (enabled_ && elements_[element].degree > 0 && is_dominated(element)) spare(element);
      } else if (!set_queue_.empty()) {
        check_set(pop(set_queue_));
      } else {
        break;
      }
    }
    return feasible_;
  }

  // Numbers the elements that are left afresh, folding on the way.
  CoverKernel finish(std::int64_t cost_before) {
    std::vector<std::uint32_t> number(elements_.size(), none);
    if (enabled_) fold();
    for (std::uint32_t element = 0; element < elements_.size(); ++element) {
      if (elements_[element].degree > 0) number[element] = step_.pass_on(element);
    }
    for (const auto& [kept, merged] : merges_) number[merged] = number[kept];
    CoverKernel kernel{SetSystem(step_.passed_count()), cost_before + step_.cost(), nullptr};
    std::vector<std::uint32_t> renamed;
    for (std::uint32_t set = 0; set < sets_.size(); ++set) {
      if (!sets_[set].alive) continue;
      renamed.clear();
      for (const std::uint32_t element : members(set)) renamed.push_back(number[element]);
      if (!merges_.empty()) {
        std::ranges::sort(renamed);
        renamed.erase(std::unique(renamed.begin(), renamed.end()), renamed.end());
      }
      kernel.sets.add(renamed);
    }
    kernel.step = std::make_shared<const CoverStep>(std::move(step_));
    return kernel;
  }

 private:
  struct Set {
    std::uint32_t start = 0;
    std::uint32_t size = 0;
    bool alive = true;
    bool queued = false;
  };
  struct Element {
    std::uint32_t degree = 0;  // its live sets; 0 once it is decided
    std::uint64_t mark = 0;
    bool queued = false;
  };

  static std::uint32_t pop(std::vector<std::uint32_t>& queue) {
    const std::uint32_t last = queue.back();
    queue.pop_back();
    return last;
  }

  std::span<std::uint32_t> members(std::uint32_t set) { return {members_.data() + sets_[set].start, sets_[set].size}; }
  void enqueue_set(std::uint32_t set) {
    if (!std::exchange(sets_[set].queued, true)) set_queue_.push_back(set);
  }
  void enqueue_element(std::uint32_t element) {
    if (!std::exchange(elements_[element].queued, true)) element_queue_.push_back(element);
  }

  void drop(std::uint32_t set) {
    if (!std::exchange(sets_[set].alive, false)) return;
    larger_sets_ -= sets_[set].size > 2 ? 1 : 0;
    for (const std::uint32_t element : members(set)) {
      --elements_[element].degree;
      enqueue_element(element);
    }
  }

  void take(std::uint32_t element) {
    step_.take(element);
    for (const std::uint32_t set : sets_of_[element]) drop(set);
  }

  void spare(std::uint32_t element) {
    for (const std::uint32_t set : sets_of_[element]) {
      if (!sets_[set].alive) continue;
      assert(std::ranges::count(members(set), element) == 1);
      *std::ranges::find(members(set), element) = members(set).back();
      if (--sets_[set].size == 0) feasible_ = false;
      larger_sets_ -= sets_[set].size == 2 ? 1 : 0;
      enqueue_set(set);
    }
    elements_[element].degree = 0;
  }

  bool is_dominated(std::uint32_t element) {
    // An element keeps the newest mark for as long as it has been in every set so far.
    bool first = true;
    for (const std::uint32_t set : sets_of_[element]) {
      if (!sets_[set].alive) continue;
      std::uint32_t survivors = 0;
      ++mark_;
      for (const std::uint32_t other : members(set)) {
        if (other == element || elements_[other].degree < elements_[element].degree) continue;
        if (!first && elements_[other].mark != mark_ - 1) continue;
        elements_[other].mark = mark_;
        ++survivors;
      }
      if (survivors == 0) return false;
      first = false;
    }
    return true;
  }

  void check_set(std::uint32_t set) {
    sets_[set].queued = false;
    if (!sets_[set].alive) return;
    if (sets_[set].size == 1) return take(members(set)[0]);
    // Among pairs alone only repeats could be dropped, and the rules for pairs do that in linear time.
    if (!enabled_ || larger_sets_ == 0) return;
    ++mark_;
    for (const std::uint32_t element : members(set)) elements_[element].mark = mark_;
    const auto marked = [&](std::uint32_t element) { return elements_[element].mark == mark_; };
    const std::uint32_t rarest =
        *std::ranges::min_element(members(set), {}, [&](std::uint32_t e) { return sets_of_[e].size(); });
    // Among many pairs and few larger sets, most of the search would be for repeats.
    const bool is_original_pair = larger_of_ && sets_[set].size == 2 && original_[set].size() == 2;
    for (const std::uint32_t other : is_original_pair ? (*larger_of_)[rarest] : sets_of_[rarest]) {
      if (other == set || !sets_[other].alive || sets_[other].size < sets_[set].size) continue;
      if (std::ranges::count_if(members(other), marked) == sets_[set].size) drop(other);
    }
  }

  // Folds that share no element. The rules run again before any more.
  void fold() {
    ++mark_;
    for (std::uint32_t center = 0; center < elements_.size(); ++center) {
      if (elements_[center].degree != 2 || elements_[center].mark == mark_) continue;
      std::vector<std::uint32_t> partners;
      for (const std::uint32_t set : sets_of_[center]) {
        if (!sets_[set].alive || sets_[set].size != 2) continue;
        const std::uint32_t partner = other_end(members(set), center);
        if (elements_[partner].mark != mark_) partners.push_back(partner);
      }
      if (partners.size() != 2 || partners[0] == partners[1]) continue;
      for (const std::uint32_t element : {center, partners[0], partners[1]}) elements_[element].mark = mark_;
      for (const std::uint32_t set : sets_of_[center]) sets_[set].alive = false;
      elements_[center].degree = elements_[partners[1]].degree = 0;
      step_.defer(std::array{partners[0]}, std::array{partners[1]}, std::array{center});
      merges_.emplace_back(partners[0], partners[1]);
    }
  }

  const SetSystem& original_;
  SetSystem sets_of_;
  std::optional<SetSystem> larger_of_;  // only in the first pass, before folds make repeated pairs
  bool enabled_;
  const Context& context_;
  std::vector<Set> sets_;
  std::vector<Element> elements_;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> set_queue_;
  std::vector<std::uint32_t> element_queue_;
  CoverStep step_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> merges_;  // the first stands for both afterwards
  std::uint32_t larger_sets_ = 0;                                // live, and of more than two elements
  std::uint64_t mark_ = 0;
  bool feasible_ = true;
};

}  // namespace

Cover CoverKernel::postsolve(Cover cover) const {
  for (const CoverStep* at = step.get(); at != nullptr; at = at->before()) cover = at->postsolve(cover);
  return cover;
}

std::optional<CoverKernel> reduce_cover(const CoverKernel& kernel, const Decisions& decisions, bool enabled,
                                        const Context& context) {
  std::optional<CoverKernel> reduced;
  const CoverKernel* current = &kernel;
  Decisions next = decisions;
  for (bool fresh = !kernel.step; !enabled || !current->sets.only_pairs(); next = {}) {
    context.check();
    CoverReducer reducer(current->sets, current->step, enabled, context);
    if (!reducer.run(next, fresh)) return std::nullopt;
    current = &reduced.emplace(reducer.finish(current->cost));
    fresh = current->step->deferred_any();
    if (!fresh && !(enabled && current->sets.only_pairs())) return reduced;
  }
  do {
    context.check();
    reduced = reduce_pairs(*current, next, {}, context);
    if (!reduced) break;
    current = &*reduced;
    next = half_integral_decisions(current->sets, context);
  } while (!next.taken.empty());
  return reduced;
}

}  // namespace rainbow
