// The search of a block that is too large for SmallBlockSearch, which can pause and always has an answer.
#pragma once

#include "deletion/hitting/hitting_set.hpp"

namespace rainbow {

// What a block needs of its parent color.
enum class Demand : std::uint8_t {
  nothing,
  for_now,  // the block's best set needs the color deleted, and a better set might not
  proved,   // keeping the color costs more than the block's lower bound
};

class LargeBlock {
 public:
  // The last `parent_items` items are those of the parent color. May throw Stopped.
  LargeBlock(Packing packing, std::uint32_t parent_items, const TargetClass& target, const DeletionGoal& goal,
             const Context& context);

  // Returns the work that it took. Does not throw at a limit.
  Work advance(Work effort);
  // Nothing more will change.
  [[nodiscard]] bool ended() const { return !own_search_ && !whole_search_; }

  // Of the block's own colors, by the order of their items; the lower bound holds without the parent color.
  [[nodiscard]] const Deletion& deletion() const { return deletion_; }
  [[nodiscard]] Demand demand() const { return demand_; }

 private:
  [[nodiscard]] Work advance_own(Work effort);
  [[nodiscard]] Work advance_whole(Work effort);
  [[nodiscard]] bool parent_fits() const;

  Packing packing_;  // empty if there is no parent color
  const TargetClass& target_;
  DeletionGoal goal_;
  const Context& context_;
  std::unique_ptr<HittingSetSearch> own_search_;    // without the parent color
  std::unique_ptr<HittingSetSearch> whole_search_;  // then with it, for a set of the same size
  Deletion deletion_;
  Demand demand_;
  bool tested_ = false;  // whether the parent color was tried beside deletion_
};

}  // namespace rainbow
