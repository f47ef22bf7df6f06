// Reductions for a system of pairs, that is, for vertex cover. Each keeps the size of a smallest cover.
//
//  - degree:     the neighbor of a vertex of degree one is taken, and a vertex of degree two is folded.
//  - unconfined: a vertex is taken if supposing that no smallest cover holds it leads to a contradiction. This includes
//                domination (Xiao and Nagamochi, "Confining sets and avoiding bottleneck cases", 2013).
//  - twins:      two vertices of degree three with the same neighbors are folded with them.
//  - funnels and desks: two sets of one size, of which some smallest cover holds one and misses the other, are
//                replaced by edges between their neighbors (the same paper).
#pragma once

#include "deletion/cover/cover_kernel.hpp"

namespace rainbow {

// Switches for testing a rule on its own.
struct PairRules {
  bool degree = true;
  bool unconfined = true;
  bool twins = true;
  bool funnels = true;
  bool desks = true;
};

// Applies the decisions and then the rules. Returns nothing if both ends of a pair are spared. May throw Stopped.
[[nodiscard]] std::optional<CoverKernel> reduce_pairs(const CoverKernel& kernel, const Decisions& decisions,
                                                      const PairRules& rules, const Context& context);

// Takes the elements of value 1 in an optimum of the LP relaxation.
[[nodiscard]] Decisions half_integral_decisions(const SetSystem& pairs, const Context& context);

}  // namespace rainbow
