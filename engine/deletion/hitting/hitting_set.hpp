// Fewest colors whose deletion leaves a packing in the target class, as a hitting set of its obstructions (Theorem 6).
//
// The obstructions are found lazily. A bound holds for the pool as it stands, and a set is accepted only once the
// class's own test has passed it, so any reduction that is right for the pool is safe.
//
// The packing is split into parts that do not affect each other. Each gets a quick set and bound before any gets more,
// and then work in proportion to its size.
#pragma once

#include "classes/target_class.hpp"
#include "core/steps.hpp"
#include "deletion/deletion.hpp"
#include "deletion/early_tries.hpp"

namespace rainbow {

// Colors are numbered from 0 in the order of their items.
class HittingSetSearch {
 public:
  // Every item must have its color's row. May throw Stopped.
  HittingSetSearch(const Packing& packing, const TargetClass& target, const DeletionGoal& goal, const Context& context);
  HittingSetSearch(const HittingSetSearch&) = delete;
  HittingSetSearch& operator=(const HittingSetSearch&) = delete;
  ~HittingSetSearch();

  // Shares about this much work among the open parts, and returns how much it was. Does not throw at a limit.
  Work advance(Work effort);
  // The goal is met, or a limit has come.
  [[nodiscard]] bool ended() const;

  [[nodiscard]] std::uint32_t size() const;
  [[nodiscard]] std::uint32_t lower_bound() const;
  [[nodiscard]] Deletion deletion() const;

 private:
  struct Part;

  Work advance(Part& part);

  const TargetClass& target_;
  DeletionGoal goal_;
  const Context& context_;
  std::vector<Part> open_;
  EarlyTries early_tries_;
  Deletion retired_;  // of all the other parts, with its colors in no order
};

// The whole search, with a report to the context now and then. Does not throw at a limit.
[[nodiscard]] Deletion delete_by_hitting_set(const Instance& instance, const TargetClass& target,
                                             const DeletionGoal& goal, const Context& context);

}  // namespace rainbow
