// Shrinks a packing without changing its optimum, on the three-clique form.
//
//  - A simplicial item hands its weight to the total and takes it off its neighbors. On a chordal graph this rule alone
//    is Frank's algorithm.
//  - An item is taken if it outweighs the heaviest other items of its rows together. That rids the LP of outliers.
//  - An item goes if a neighbor weighs as much and conflicts with no more.
//  - A row whose items all share another row cannot bind, and is dropped.
// The kernel's conflict graph is an induced subgraph, so it stays in any hereditary class. A capacitated packing has
// rules of its own, in capacitated/rules.hpp.
#pragma once

#include "structure/packing.hpp"

namespace rainbow {

// Each rule is right without the others.
struct ReductionRules {
  bool simplicial = true;
  bool heavy = true;
  bool domination = true;
  bool implied_rows = true;

  [[nodiscard]] static ReductionRules all_if(bool enabled) { return {enabled, enabled, enabled, enabled}; }
};

class Reduction {
 public:
  // Keeps the reference.
  Reduction(const Packing& packing, ReductionRules rules, const Context& context);

  // Its origins are positions in the packing.
  [[nodiscard]] const Packing& kernel() const { return kernel_; }
  // The equalities cannot be met, and the rest means nothing.
  [[nodiscard]] bool impossible() const { return impossible_; }
  // The packing's optimum less the kernel's.
  [[nodiscard]] Weight offset() const { return offset_; }
  // From a matching of the kernel, one of the packing that weighs at least offset() more.
  [[nodiscard]] ItemList postsolve(ItemList matching) const;

 private:
  class Rules;

  const Packing& packing_;
  Packing kernel_;
  Weight offset_ = 0;
  ItemList taken_;
  ItemList simplicial_;
  bool impossible_ = false;
};

}  // namespace rainbow
