// The exact search on one part, over a pool of obstructions that grows as it is needed.
#pragma once

#include "deletion/deletion.hpp"
#include "deletion/hitting/standing.hpp"
#include "deletion/hitting/workbench.hpp"
#include "deletion/obstructions/obstruction_finder.hpp"

namespace rainbow {

class LazySearch {
 public:
  LazySearch(const Oracle& oracle, const ObstructionPool& pool, ObstructionFinder& finder, Standing& standing,
             const DeletionTechniques& techniques, const Context& context)
      : oracle_(oracle),
        pool_(pool),
        finder_(finder),
        standing_(standing),
        techniques_(techniques),
        context_(context) {}

  // Does ahead what the other calls begin with, and leaves the standing alone. May throw Stopped.
  void reduce_pool() { static_cast<void>(kernel()); }
  // Raises the bound to what the pool shows without a search. May throw Stopped.
  void bound_by_pool(const DeletionTechniques& techniques);
  [[nodiscard]] bool pool_reduces_to_pairs() const { return kernel_->sets.only_pairs(); }
  // Whether moreover the last proposal missed no obstruction.
  [[nodiscard]] bool pool_seems_complete() const { return last_proposal_passed_ && pool_reduces_to_pairs(); }
  // Only the walk, for a short while.
  [[nodiscard]] Steps improve();
  // Until the part is settled.
  [[nodiscard]] Steps prove();

 private:
  // The methods that take turns while a size is in question.
  enum Method : std::size_t { tree, cores, walk, method_count };

  [[nodiscard]] const std::shared_ptr<const CoverKernel>& kernel();
  [[nodiscard]] Workbench& workbench();
  [[nodiscard]] Work take_work();
  [[nodiscard]] Work least_effort();
  void propose(const Cover& cover);
  [[nodiscard]] Finding walk_on(Workbench& bench, std::uint32_t below, Work effort) const;
  [[nodiscard]] Steps walk_below(std::uint32_t size, Work effort);

  [[nodiscard]] std::uint32_t next_size(std::int64_t stride, bool searched_before) const;
  [[nodiscard]] std::array<double, method_count> shares() const;
  [[nodiscard]] std::vector<Method> methods_due();
  [[nodiscard]] Steps decide(std::uint32_t size, CoverRace& race);

  const Oracle& oracle_;
  const ObstructionPool& pool_;
  ObstructionFinder& finder_;
  Standing& standing_;
  const DeletionTechniques& techniques_;
  const Context& context_;
  std::shared_ptr<const CoverKernel> kernel_;
  std::uint32_t sets_in_kernel_ = 0;  // how many the pool had then
  std::optional<Workbench> workbench_;
  int kernels_tried_ = 0;
  std::uint64_t proposals_ = 0;
  bool last_proposal_passed_ = false;
  Work work_ = 0;

  std::uint32_t first_bound_ = 0;  // before any search
  std::int64_t core_bound_ = 0;
  Work core_work_ = 0;
  Work walk_work_ = 0;
  Work walk_work_at_gain_ = 0;
  Work decided_work_ = 0;
  std::array<Work, method_count> credits_{shortest_slice};
};

}  // namespace rainbow
