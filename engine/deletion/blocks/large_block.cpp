#include "deletion/blocks/large_block.hpp"

#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

LargeBlock::LargeBlock(Packing packing, std::uint32_t parent_items, const TargetClass& target, const DeletionGoal& goal,
                       const Context& context)
    : target_(target),
      goal_{goal.effort, goal.techniques},
      context_(context),
      demand_(parent_items > 0 ? Demand::for_now : Demand::nothing) {
  if (parent_items > 0) packing_ = packing;
  packing.items.resize(packing.size() - parent_items);
  own_search_ = std::make_unique<HittingSetSearch>(packing, target, goal_, context);
  deletion_ = own_search_->deletion();
}

bool LargeBlock::parent_fits() const {
  const Oracle oracle(packing_, target_, context_);
  const ColorFlags deleted = oracle.flags_of(deletion_.colors);
  ColorList kept;
  for (std::uint32_t color = 0; color < deleted.size(); ++color) {
    if (deleted[color] == 0) kept.push_back(color);
  }
  return oracle.find(kept).empty();
}

Work LargeBlock::advance_own(Work effort) {
  const Work work = own_search_->advance(effort);
  Deletion latest = own_search_->deletion();
  const bool has_parent = packing_.size() > 0;
  const bool changed = latest.colors != deletion_.colors || !tested_;
  if (changed && has_parent) demand_ = Demand::for_now;
  deletion_ = std::move(latest);
  tested_ = true;
  if (changed && has_parent && parent_fits()) demand_ = Demand::nothing;
  if (!own_search_->ended()) return work;
  if (demand_ == Demand::for_now) {
    goal_.at_most = static_cast<std::uint32_t>(deletion_.colors.size());
    whole_search_ = std::make_unique<HittingSetSearch>(packing_, target_, goal_, context_);
  }
  own_search_.reset();
  return work;
}

Work LargeBlock::advance_whole(Work effort) {
  const Work work = whole_search_->advance(effort);
  if (!whole_search_->ended()) return work;
  Deletion whole = whole_search_->deletion();
  whole_search_.reset();
  const std::uint32_t parent = Oracle(packing_, target_, context_).color_count() - 1;
  if (whole.lower_bound > deletion_.lower_bound) demand_ = Demand::proved;
  if (whole.colors.size() <= deletion_.colors.size() && !std::ranges::binary_search(whole.colors, parent)) {
    deletion_.colors = std::move(whole.colors);
    demand_ = Demand::nothing;
  }
  return work;
}

Work LargeBlock::advance(Work effort) {
  Work spent = 0;
  context_.attempt([&] {
    if (own_search_) spent = advance_own(effort);
    if (whole_search_ && spent < effort) spent += advance_whole(effort - spent);
  });
  return spent;
}

}  // namespace rainbow
