// What the solvers for a maximum weight matching take and give. They work on packings whose weights are positive.
#pragma once

#include <algorithm>
#include <cassert>
#include <functional>

#include "core/incumbent.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// Switches for measuring what each technique is worth. None changes a value.
struct Techniques {
  bool reductions = true;
  bool bitset = true;
  bool branch = true;  // for remainders that a few colors keep from being chordal
  bool local_search = true;
  bool simplex = true;
  bool parity = true;
  bool fixing = true;
  bool cuts = true;
  bool diving = true;
};

// Takes the weight of a matching that was found, and a proved bound.
using Reporter = std::function<void(Weight value, Weight bound)>;

struct Goal {
  Weight floor = 0;                   // matchings of this weight or less are of no interest
  Weight ceiling = max_total_weight;  // known to be a bound
  Reporter report;                    // may be empty
};

struct Outcome {
  Weight value = 0;
  Weight bound = max_total_weight;  // proved, even after a limit
  ItemList items;

  [[nodiscard]] Weight to_beat(const Goal& goal) const { return std::max(value, goal.floor); }
  [[nodiscard]] bool settles(const Goal& goal) const { return bound <= to_beat(goal); }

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
};

using BestMatching = Incumbent<std::greater<>>;

}  // namespace rainbow
