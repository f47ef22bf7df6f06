// Switches for measuring what each technique is worth. None changes a value.
#pragma once

#include "rainbow/instance.hpp"

namespace rainbow {

struct Techniques {
  bool reductions = true;
  bool bitset = true;
  bool ordinary_matching = true;
  bool tables = true;
  bool offsets = true;
  bool local_search = true;
  bool parity = true;
  bool fixing = true;
  bool regions = true;
  bool cuts = true;
  bool diving = true;
  bool folding = true;
  bool size_prices = true;
  bool flow = true;
  bool b_matching = true;
  bool simplex = true;
  bool cores = true;
  bool clause_learning = true;
  bool neighborhoods = true;
  bool exact_cover = true;

  // Not a switch. The tree's targets come down from the bound in steps, unless the cutoff is known to be the optimum.
  bool descending_targets = true;
  // Nor is this. A search for lexicographic weights lowers it for the searches that it starts, which then look only
  // for levels further down, and never repeat its work.
  Weight greatest_unit = max_total_weight;
  // Nor this: for a caller that has a better way if the first LP is not enough.
  bool ends_after_lp = false;

  // Nor this: the model is a core, whose gap only an exact LP can close.
  bool needs_exact_lp = false;

  // Nor this: the model is a relaxation, so its solutions are no progress.
  bool reports = true;

  // Heuristics have nothing to find in a proof, and the others have no short form there.
  [[nodiscard]] Techniques that_a_proof_can_follow() const {
    Techniques fewer = *this;
    fewer.local_search = fewer.diving = fewer.neighborhoods = fewer.cores = false;
    fewer.b_matching = fewer.exact_cover = fewer.clause_learning = false;
    fewer.bitset = fewer.tables = fewer.offsets = fewer.regions = fewer.folding = false;
    return fewer;
  }
};

}  // namespace rainbow
