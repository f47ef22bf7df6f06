// What is known of a packing's heaviest matching so far. Every solver improves one of these in place.
//
// The solvers work on packings whose weights are positive.
#pragma once

#include <algorithm>
#include <cassert>
#include <functional>

#include "core/incumbent.hpp"
#include "structure/packing.hpp"

namespace rainbow {

struct Outcome {
  Weight value = 0;                 // of `items`
  Weight bound = max_total_weight;  // proved, at every moment
  ItemList items;
  Weight floor = 0;  // The caller has no use for a matching of this weight or less. It may rise, but never fall.

  [[nodiscard]] Weight to_beat() const { return std::max(value, floor); }
  [[nodiscard]] bool settled() const { return bound <= to_beat(); }

  void offer(const Packing& packing, ItemList matching) {
    const Weight weight = total_weight(packing, matching);
    if (weight <= value) return;
    assert(is_matching(packing, matching));
    assert(weight <= bound);
    value = weight;
    items = std::move(matching);
  }
  void tighten(Weight proved) {
    assert(proved >= value);
    bound = std::min(bound, proved);
  }
  void raise_floor(Weight useless) { floor = std::max(floor, useless); }
};

using BestMatching = Incumbent<std::greater<>>;

}  // namespace rainbow
