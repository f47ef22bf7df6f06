// What is known of a model's optimum so far. Every method improves one of these in place.
//
// With lower limits, the value may be `no_solution`. The cutoff then starts below what any solution weighs, so an
// outcome that is settled there shows that none exists.
#pragma once

#include <algorithm>
#include <cassert>
#include <functional>
#include <vector>

#include "core/incumbent.hpp"
#include "model/model.hpp"

namespace rainbow {

struct Lemma;

// Writes the steps that prove a bound, and adds the lemmas that they end in. It is called at most once for each bound
// that is needed in the end, so those that are overtaken cost the proof nothing. It never polls.
using Reason = std::function<void(std::vector<Lemma>&)>;

struct Outcome {
  Weight value = 0;                 // of `items`
  Weight bound = max_total_weight;  // proved, at every moment
  ItemList items;
  Weight cutoff = 0;  // The caller has no use for a solution of this weight or less. It may rise, but never fall.
  // Of the bound, if the search writes a proof. A bound that comes without one is then passed over.
  Reason reason = {};
  Weight known = no_solution;  // See known_solution.hpp.

  [[nodiscard]] bool found() const { return value != no_solution; }
  [[nodiscard]] Weight to_beat() const { return std::max(value, cutoff); }
  [[nodiscard]] bool settled() const { return bound <= to_beat(); }

  // The items must keep to the upper limits, unless the model has lower ones: they are then checked for both.
  void offer(const Model& model, ItemList chosen) {
    const Weight weight = total_weight(model, chosen);
    if (weight <= value || (model.has_lower_limits() && !is_solution(model, chosen))) return;
    assert(is_solution(model, chosen));
    offer(weight, std::move(chosen));
  }
  void offer(Weight weight, ItemList solution) {
    if (weight <= value) return;
    assert(weight <= bound);
    value = weight;
    items = std::move(solution);
  }
  void tighten(Weight proved, Reason why = {}) {
    assert(proved >= value && proved >= known);
    if (proved >= bound || (reason && !why)) return;
    bound = proved;
    reason = std::move(why);
  }
  void raise_cutoff(Weight useless) { cutoff = std::max(cutoff, useless); }
};

using BestSolutions = Incumbent<std::greater<>>;

}  // namespace rainbow
