// A walk proposes sets that hit the pool, and each proposal either passes the class's test or adds obstructions.
#include "deletion/lazy_search.hpp"

#include <algorithm>
#include <numeric>

#include "deletion/obstruction_finder.hpp"
#include "deletion/pool_walk.hpp"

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
      if (goal_.techniques.local_search) improve(best_size_, 2'000'000, 200);
    });
    budget_.tally().add(Counter::obstructions, pool_.sets().size());
    Deletion deletion{{}, lower_bound_};
    for (std::uint32_t color = 0; color < best_.size(); ++color) {
      if (best_[color] != 0) deletion.colors.push_back(color);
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

  // Repairs a proposal, and keeps it if it is then the best. Says whether it needed no repair.
  bool propose(ColorFlags deleted) {
    const bool sufficient = finder_.repair(deleted) == 0;
    const auto size = static_cast<std::uint32_t>(std::ranges::count(deleted, 1));
    if (size < best_size_) {
      best_ = std::move(deleted);
      best_size_ = size;
      report();
    }
    return sufficient;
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
    if (goal_.techniques.seeding) finder_.seed();
    std::int64_t no_effort = 0;
    walk_.find(oracle_.color_count(), no_effort);
    propose(walk_.chosen());
  }

  // Walks towards sets of fewer than `below` colors, until `effort` is spent or `proposals` are made.
  void improve(std::uint32_t below, std::int64_t effort, std::uint64_t proposals) {
    for (; !settled() && proposals > 0 && walk_.find(std::min(below, best_size_) - 1, effort); --proposals)
      propose(walk_.chosen());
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
};

}  // namespace

Deletion search_lazily(const Oracle& oracle, const DeletionGoal& goal, const Budget& budget) {
  return LazySearch(oracle, goal, budget).run();
}

}  // namespace rainbow
