#include "deletion/cover/cover_kernel.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/bits.hpp"

namespace rainbow {

// All numbers are elements of the system before the step.
struct CoverStep {
  struct Fold {
    std::uint32_t center;
    std::uint32_t kept;  // stands for both partners afterwards
    std::uint32_t merged;
  };

  std::shared_ptr<const CoverStep> before;
  std::vector<std::uint32_t> names;  // by element afterwards
  std::vector<std::uint32_t> taken;
  std::vector<Fold> folds;
};

namespace {

constexpr std::uint64_t steps_between_polls = 256;

// One pass of the rules, on a copy whose sets shrink in place.
class CoverReducer {
 public:
  CoverReducer(const SetSystem& sets, bool enabled, const Budget& budget)
      : sets_of_(sets.transposed()),
        enabled_(enabled),
        budget_(budget),
        sets_(sets.size()),
        elements_(sets.element_count()) {
    members_.reserve(sets.entries());
    for (std::uint32_t set = 0; set < sets.size(); ++set) {
      sets_[set] = {static_cast<std::uint32_t>(members_.size()), static_cast<std::uint32_t>(sets[set].size())};
      members_.insert(members_.end(), sets[set].begin(), sets[set].end());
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
      if (steps % steps_between_polls == steps_between_polls - 1) budget_.check();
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
  CoverKernel finish(const CoverKernel& before) {
    std::vector<std::uint32_t> number(elements_.size(), none);
    if (enabled_) fold();
    for (std::uint32_t element = 0; element < elements_.size(); ++element) {
      if (elements_[element].degree == 0) continue;
      number[element] = static_cast<std::uint32_t>(step_.names.size());
      step_.names.push_back(element);
    }
    for (const CoverStep::Fold& folded : step_.folds) number[folded.merged] = number[folded.kept];
    CoverKernel kernel{SetSystem(static_cast<std::uint32_t>(step_.names.size())), before.cost, nullptr};
    std::vector<std::uint32_t> renamed;
    for (std::uint32_t set = 0; set < sets_.size(); ++set) {
      if (!sets_[set].alive) continue;
      renamed.clear();
      for (const std::uint32_t element : members(set)) renamed.push_back(number[element]);
      if (!step_.folds.empty()) {
        std::ranges::sort(renamed);
        renamed.erase(std::unique(renamed.begin(), renamed.end()), renamed.end());
      }
      kernel.sets.add(renamed);
    }
    kernel.cost += static_cast<std::int64_t>(step_.taken.size() + step_.folds.size());
    step_.before = before.step;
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
    for (const std::uint32_t element : members(set)) {
      --elements_[element].degree;
      enqueue_element(element);
    }
  }

  void take(std::uint32_t element) {
    step_.taken.push_back(element);
    for (const std::uint32_t set : sets_of_[element]) drop(set);
  }

  void spare(std::uint32_t element) {
    for (const std::uint32_t set : sets_of_[element]) {
      if (!sets_[set].alive) continue;
      assert(std::ranges::count(members(set), element) == 1);
      *std::ranges::find(members(set), element) = members(set).back();
      if (--sets_[set].size == 0) feasible_ = false;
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
    if (!enabled_) return;
    ++mark_;
    for (const std::uint32_t element : members(set)) elements_[element].mark = mark_;
    const auto marked = [&](std::uint32_t element) { return elements_[element].mark == mark_; };
    const std::uint32_t rarest =
        *std::ranges::min_element(members(set), {}, [&](std::uint32_t e) { return sets_of_[e].size(); });
    for (const std::uint32_t other : sets_of_[rarest]) {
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
      step_.folds.push_back({center, partners[0], partners[1]});
    }
  }

  SetSystem sets_of_;
  bool enabled_;
  const Budget& budget_;
  std::vector<Set> sets_;
  std::vector<Element> elements_;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> set_queue_;
  std::vector<std::uint32_t> element_queue_;
  CoverStep step_;
  std::uint64_t mark_ = 0;
  bool feasible_ = true;
};

}  // namespace

Cover CoverKernel::lift(Cover cover) const {
  for (const CoverStep* at = step.get(); at != nullptr; at = at->before.get()) {
    for (std::uint32_t& element : cover) element = at->names[element];
    std::ranges::sort(cover);
    Cover added = at->taken;
    for (const CoverStep::Fold& fold : at->folds)
      added.push_back(std::ranges::binary_search(cover, fold.kept) ? fold.merged : fold.center);
    cover.insert(cover.end(), added.begin(), added.end());
  }
  return cover;
}

std::optional<CoverKernel> reduce_cover(const CoverKernel& kernel, const Decisions& decisions, bool enabled,
                                        const Budget& budget) {
  std::optional<CoverKernel> reduced;
  Decisions next = decisions;
  for (bool fresh = !kernel.step;;) {
    budget.check();
    const CoverKernel& current = reduced ? *reduced : kernel;
    CoverReducer reducer(current.sets, enabled, budget);
    if (!reducer.run(next, fresh)) return std::nullopt;
    reduced = reducer.finish(current);
    fresh = !reduced->step->folds.empty();
    next =
        !fresh && enabled && reduced->sets.only_pairs() ? half_integral_decisions(reduced->sets, budget) : Decisions();
    if (!fresh && next.taken.empty()) return reduced;
  }
}

}  // namespace rainbow
