// The two methods that go on from where they were as a system gains sets: the walk and the search by cores. They work
// either on the pool or on a kernel of it, and speak of the pool's colors in both cases.
#pragma once

#include "deletion/cores/core_search.hpp"
#include "deletion/cover/cover_kernel.hpp"
#include "deletion/cover/cover_walk.hpp"
#include "deletion/pairs/annealing.hpp"

namespace rainbow {

struct Finding {
  std::optional<Cover> cover = std::nullopt;
  std::int64_t lower_bound = 0;
  Work work = 0;
};

// walk() and seek_cores() may run side by side while the pool does not change. Both may throw Stopped.
class Workbench {
 public:
  // Keeps the references.
  Workbench(const SetSystem& pool, const Context& context) : system_(pool), context_(context), walk_(pool, context) {}
  Workbench(std::shared_ptr<const CoverKernel> kernel, const Context& context)
      : kernel_(std::move(kernel)), system_(kernel_->sets), context_(context), walk_(system_, context) {}

  // Null on the pool.
  [[nodiscard]] const CoverKernel* kernel() const { return kernel_.get(); }
  [[nodiscard]] const SetSystem& system() const { return system_; }

  // Looks for a cover of `least` to `most` colors. On the pool it returns the first, which probably misses an
  // obstruction. On a kernel it returns the smallest that the effort reaches, since a test of the whole costs far more.
  [[nodiscard]] Finding walk(std::int64_t least, std::int64_t most, Work effort);
  // Lets the walk on the pool go on from a cover that another method found.
  void move_to(const Cover& cover);

  [[nodiscard]] Finding seek_cores(Work effort);

 private:
  [[nodiscard]] Finding anneal(std::int64_t most, Work effort);
  [[nodiscard]] std::int64_t cost() const { return kernel_ ? kernel_->cost : 0; }
  [[nodiscard]] Finding restored(std::optional<Cover> cover, std::int64_t lower_bound, Work work) const;

  std::shared_ptr<const CoverKernel> kernel_;
  const SetSystem& system_;
  const Context& context_;
  CoverWalk walk_;
  std::optional<Annealing> annealing_;
  Work annealed_ = 0;
  Work walked_ = 0;
  std::optional<CoreSearch> cores_;
};

}  // namespace rainbow
