#include "deletion/hitting/workbench.hpp"

namespace rainbow {

Finding Workbench::restored(std::optional<Cover> cover, std::int64_t lower_bound, Work work) const {
  if (cover && kernel_) cover = kernel_->postsolve(std::move(*cover));
  return {std::move(cover), cost() + lower_bound, work};
}

Finding Workbench::anneal(std::int64_t most, Work effort) {
  if (!annealing_) annealing_.emplace(system_, context_);
  Work left = effort;
  std::optional<Cover> cover = annealing_->find(most - cost(), left);
  annealed_ += effort - left;
  return restored(std::move(cover), 0, effort - left);
}

Finding Workbench::walk(std::int64_t least, std::int64_t most, Work effort) {
  // Annealing is far better on a large graph, and the walk where a small one hides its best cover. So the larger the
  // graph, the more of the work goes to annealing.
  constexpr std::int64_t vertices_for_equal_shares = 5000;
  if (kernel_ && annealed_ * vertices_for_equal_shares < walked_ * system_.element_count()) return anneal(most, effort);
  std::optional<Cover> best;
  Work left = effort;
  for (std::int64_t size = most - cost(); size >= 0 && walk_.find(static_cast<std::uint32_t>(size), left);) {
    best = walk_.chosen();
    size = std::ssize(*best) - 1;
    if (!kernel_ || size < least - cost()) break;
  }
  // A walk that can do nothing has spent its effort all the same.
  const Work work = effort - (best ? left : std::min<Work>(left, 0));
  walked_ += work;
  return restored(std::move(best), 0, work);
}

void Workbench::move_to(const Cover& cover) {
  if (!kernel_) walk_.move_to(cover);
}

Finding Workbench::seek_cores(Work effort) {
  if (!cores_) cores_.emplace(system_, context_);
  Work left = effort;
  std::optional<Cover> cover = cores_->advance(left);
  return restored(std::move(cover), cores_->lower_bound(), effort - left);
}

}  // namespace rainbow
