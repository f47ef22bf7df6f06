// What is known of a packing's heaviest matching so far. Every solver improves one of these in place.
//
// The weights of a unit packing are positive. For a capacitated one with equalities, the value may be `no_matching`.
// The cutoff then starts below what any matching weighs, so an outcome that is settled there shows that none exists.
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
  Weight cutoff = 0;  // The caller has no use for a matching of this weight or less. It may rise, but never fall.

  [[nodiscard]] bool found() const { return value != no_matching; }
  [[nodiscard]] Weight to_beat() const { return std::max(value, cutoff); }
  [[nodiscard]] bool settled() const { return bound <= to_beat(); }

  void offer(const Packing& packing, ItemList matching) {
    const Weight weight = total_weight(packing, matching);
    if (weight <= value || !meets_equalities(packing, matching)) return;
    assert(is_matching(packing, matching));
    assert(weight <= bound);
    value = weight;
    items = std::move(matching);
  }
  void tighten(Weight proved) {
    assert(proved >= value);
    bound = std::min(bound, proved);
  }
  void raise_cutoff(Weight useless) { cutoff = std::max(cutoff, useless); }
};

using BestMatching = Incumbent<std::greater<>>;

}  // namespace rainbow
