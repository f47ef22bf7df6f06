// Reductions for hitting set, each of which keeps the size of a smallest cover.
//
//  - A set of one element forces it, and a set that holds another is redundant.
//  - An element is spared if another lies in all of its sets.
//  - An element that lies only in two pairs is folded: a cover takes either it or both of its partners.
//
// When all sets are pairs, the stronger rules of pairs/pair_kernel.hpp take over.
#pragma once

#include <memory>

#include "deletion/cover/cover_race.hpp"

namespace rainbow {

// What is left of a system after some decisions. Every element lies in a set, unless it is the original.
struct CoverKernel {
  SetSystem sets;
  std::int64_t cost = 0;                  // of the decisions so far
  std::shared_ptr<const CoverStep> step;  // the last of them; empty for the original

  // A cover of the original system, `cost` larger.
  [[nodiscard]] Cover postsolve(Cover cover) const;
};

struct Decisions {
  std::vector<std::uint32_t> taken;
  std::vector<std::uint32_t> spared;
};

// Applies the decisions and then the rules, or only the first rule unless `enabled`. Returns nothing if a set can no
// longer be hit. May throw Stopped.
[[nodiscard]] std::optional<CoverKernel> reduce_cover(const CoverKernel& kernel, const Decisions& decisions,
                                                      bool enabled, const Context& context);

}  // namespace rainbow
