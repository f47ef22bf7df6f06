// Proves a bound that the search has already found. Knowing the aim, it needs no matchings and no heuristics.
#pragma once

#include "matching/techniques.hpp"
#include "proof/sum.hpp"

namespace rainbow {

struct ProverPlan {
  Proof proof;
  Techniques techniques;  // It heeds `parity`, `ordinary_matching`, `folding`, `cuts` and `fixing`.
  // A limit is likely to come first, so the tree proves looser bounds on its way.
  bool by_stages = false;
  bool alone = true;  // No other frame is being proved meanwhile.
};

// No matching of the frame may weigh more than `aim`. After a limit the dual bound is higher, but nothing is thrown.
[[nodiscard]] ProvedBound prove_dual_bound(Frame frame, Weight aim, const ProverPlan& plan, const Context& context);

}  // namespace rainbow
