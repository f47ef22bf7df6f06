// A walk proposes sets that hit the pool, and each proposal either passes the class's test or adds obstructions. When
// the walk finds no set of some size, the exact search either proves that there is none or supplies one. That size
// climbs from the lower bound in steps that at least double the work, so a limit always finds a good bound proved.
#include "deletion/hitting/lazy_search.hpp"

#include <algorithm>
#include <numeric>

#include "deletion/cover/cover_search.hpp"
#include "deletion/cover/pool_walk.hpp"
#include "deletion/hitting/plain_branching.hpp"
#include "deletion/obstructions/obstruction_finder.hpp"

namespace rainbow {
namespace {

class LazySearch {
 public:
  LazySearch(const Oracle& oracle, const DeletionGoal& goal, const Budget& budget)
      : oracle_(oracle),
        goal_(goal),
        budget_(budget),
        pool_(oracle.color_count()),
        finder_(oracle, pool_, budget),
        walk_(pool_, budget),
        best_(oracle.color_count(), 1),
        best_size_(oracle.color_count()) {}

  Deletion run() {
    budget_.attempt([&] {
      start();
      if (goal_.effort == Effort::plain) return enumerate();
      if (settled()) return;
      improve(best_size_, least_effort() * (goal_.effort == Effort::quick ? 8 : 1));
      if (goal_.effort == Effort::exact) prove();
    });
    budget_.tally().add(Counter::obstructions, pool_.sets().size());
    Deletion deletion{{}, lower_bound_};
    for (std::uint32_t color = 0; color < best_.size(); ++color) {
      if (best_[color] != 0) deletion.colors.push_back(color);
    }
    for (std::uint32_t set = 0; goal_.list_obstructions && set < pool_.sets().size(); ++set) {
      deletion.obstructions.emplace_back(pool_.sets()[set].begin(), pool_.sets()[set].end());
    }
    return deletion;
  }

 private:
  [[nodiscard]] bool settled() const {
    return lower_bound_ >= best_size_ ||
           (goal_.at_most && (best_size_ <= *goal_.at_most || lower_bound_ > *goal_.at_most));
  }

  void report() const {
    if (goal_.report) goal_.report(best_size_, lower_bound_);
  }

  // Repairs a proposal, and keeps it if it is then the best.
  void propose(ColorFlags deleted) {
    const bool sufficient = finder_.repair(deleted) == 0;
    keep_if_best(deleted);
    // A repair deletes more than it must, and where obstructions are long, trimming is what finds the good sets.
    const bool affordable = std::uint64_t{best_size_} * oracle_.packing().size() <= 4'000'000;
    if (!sufficient && affordable && std::ranges::count(deleted, 1) <= best_size_ + 1) {
      finder_.trim(deleted);
      keep_if_best(deleted);
    }
  }

  void keep_if_best(const ColorFlags& deleted) {
    const auto size = static_cast<std::uint32_t>(std::ranges::count(deleted, 1));
    if (size >= best_size_) return;
    best_ = deleted;
    best_size_ = size;
    report();
  }

  [[nodiscard]] ColorFlags flags_of(const Cover& cover) const {
    ColorFlags flags(oracle_.color_count());
    for (const std::uint32_t color : cover) flags[color] = 1;
    return flags;
  }

  void raise_bound(std::int64_t proved) {
    lower_bound_ = std::max(lower_bound_, static_cast<std::uint32_t>(proved));
    report();
  }

  void start() {
    ColorList all(oracle_.color_count());
    std::iota(all.begin(), all.end(), 0U);
    if (oracle_.find(all).empty()) {
      std::ranges::fill(best_, 0);
      best_size_ = 0;
      return;
    }
    lower_bound_ = 1;
    if (goal_.effort == Effort::plain) return propose(ColorFlags(oracle_.color_count()));
    if (goal_.techniques.class_bound) raise_bound(oracle_.target().deletion_bound(oracle_.packing(), budget_));
    if (goal_.techniques.seeding) finder_.seed();
    std::int64_t no_effort = 0;
    walk_.find(oracle_.color_count(), no_effort);
    propose(walk_.chosen());
    raise_bound(least_cover(kernel(), goal_.techniques, budget_));
  }

  // The pool, reduced.
  const CoverKernel& kernel() {
    if (sets_in_kernel_ != pool_.sets().size()) {
      // Without decisions no set can run empty.
      kernel_ =
          reduce_cover({pool_.sets(), 0, nullptr}, {}, goal_.techniques.reductions, budget_).value_or(CoverKernel());
      sets_in_kernel_ = pool_.sets().size();
    }
    return kernel_;
  }

  // About the cost of reducing the pool a few times.
  [[nodiscard]] std::int64_t least_effort() const {
    return 5'000 + 100 * static_cast<std::int64_t>(pool_.sets().entries() + oracle_.packing().size());
  }

  // Walks towards sets of fewer than `below` colors until the effort is spent. Says whether it met none that hit the
  // pool.
  bool improve(std::uint32_t below, std::int64_t effort) {
    bool barren = true;
    while (goal_.techniques.local_search && !settled() && effort > 0 &&
           walk_.find(std::min(below, best_size_) - 1, effort)) {
      effort += finder_.spent();
      propose(walk_.chosen());
      effort -= finder_.spent();
      barren = false;
    }
    return barren;
  }

  void prove() {
    std::int64_t step = 1;
    for (std::int64_t effort = least_effort(), last_work = 0; !settled();) {
      auto size = static_cast<std::uint32_t>(std::min<std::int64_t>(lower_bound_ + step, best_size_) - 1);
      if (size + 2 == best_size_ && last_work > 0) ++size;
      size = goal_.at_most.value_or(size);
      const std::int64_t before = finder_.spent();
      const bool barren = improve(size + 1, effort);
      // The upper bound gets as much work as the lower one.
      if (size + 1 < best_size_) improve(best_size_, std::max(effort, finder_.spent() - before));
      if (!barren || size >= best_size_ || settled()) continue;

      CoverRace race(std::int64_t{size} + 1, size, budget_);
      search_covers(kernel(), goal_.techniques, race);
      const auto work = static_cast<std::int64_t>(race.spent());
      if (const std::optional<Cover> cover = race.best()) {
        walk_.move_to(flags_of(*cover));
        propose(flags_of(*cover));
        raise_bound(least_cover(kernel(), goal_.techniques, budget_));
      } else {
        raise_bound(size + 1);
        step = work < 3 * last_work || work < least_effort() ? 2 * step : (step + 1) / 2;
        last_work = work;
      }
      effort = std::max(least_effort(), work / 8);
    }
  }

  void enumerate() {
    for (std::uint32_t size = goal_.at_most.value_or(lower_bound_); !settled(); ++size) {
      if (const std::optional<Cover> cover = branch_plainly(oracle_, size, budget_)) {
        keep_if_best(flags_of(*cover));
      } else {
        raise_bound(size + 1);
      }
    }
  }

  const Oracle& oracle_;
  const DeletionGoal& goal_;
  const Budget& budget_;
  ObstructionPool pool_;
  ObstructionFinder finder_;
  PoolWalk walk_;
  ColorFlags best_;
  std::uint32_t best_size_;
  std::uint32_t lower_bound_ = 0;
  CoverKernel kernel_;
  std::uint32_t sets_in_kernel_ = 0;
};

}  // namespace

Deletion search_lazily(const Oracle& oracle, const DeletionGoal& goal, const Budget& budget) {
  return LazySearch(oracle, goal, budget).run();
}

}  // namespace rainbow
