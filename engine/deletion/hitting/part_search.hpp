// κ of one part that cannot be split further: a quick set and bound first, and then three methods by turns.
#pragma once

#include "deletion/growth/growth.hpp"
#include "deletion/hitting/lazy_search.hpp"

namespace rainbow {

class PartSearch {
 public:
  // Every item must have its color's row. Keeps the references.
  PartSearch(Packing packing, const TargetClass& target, const DeletionGoal& goal, const Context& context);
  PartSearch(const PartSearch&) = delete;
  PartSearch& operator=(const PartSearch&) = delete;
  ~PartSearch();

  // The first step takes near-linear time. Does not throw at a limit.
  Work advance() { return steps_.advance(context_); }
  // Settled, stopped, or as good as a quick effort gets.
  [[nodiscard]] bool ended() const { return steps_.ended(); }

  [[nodiscard]] Standing& standing() { return standing_; }
  [[nodiscard]] const Standing& standing() const { return standing_; }
  [[nodiscard]] const SetSystem& obstructions() const { return pool_.sets(); }

 private:
  [[nodiscard]] Steps run();
  void start_small();
  void start_large();
  void grow();
  [[nodiscard]] bool is_far_from_proof() const;
  void seed();
  void bound_by_class();
  void bound_by_pool();
  void test_whole();
  [[nodiscard]] Steps take_turns();
  [[nodiscard]] Steps regrow();
  [[nodiscard]] Steps add_up_groups(bool& promising);
  void enumerate();

  Packing packing_;
  const DeletionGoal& goal_;
  const Context& context_;
  Oracle oracle_;
  Standing standing_;
  ObstructionPool pool_;
  ObstructionFinder finder_;
  LazySearch lazy_;
  std::unique_ptr<Growth> growth_;
  ColorFlags grown_;  // a deletion set whose rest fits growth_
  Steps steps_;
};

}  // namespace rainbow
