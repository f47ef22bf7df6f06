// Goes on with only what a bound leaves open, and with weights shrunk by what it has already settled, so that the LP's
// few digits go to what is still open.
//
// A constraint whose dual is above the bound's slack is at its limit in every solution that reaches the target. A
// shift, taken off all items of that constraint, then costs each such solution the same. If it leaves the dual above
// the slack, the solutions that reach the target less all shifts are the same ones as before. An exact row gives up its
// whole dual.
//
// A proof would need a step for each fixed item to carry lower limits, or taken items, to a subproblem. So there an
// exact row keeps a dual that fills it and loses its lower limit, and a sure item stays, with a weight that makes it
// so.
#pragma once

#include <optional>

#include "relax/dual_bound.hpp"
#include "search/search.hpp"

namespace rainbow {

struct Restart {
  const Model& model;
  const RowIndex& rows;
  const CutPool& cuts;
  const DualBound& bound;
  Weight target;
  FramePointer frame = {};
  // Hands on the cuts that have a dual as rows, where their coefficients are all 1, and makes exact the rows that the
  // target takes to a limit. That fixes more items and keeps the bound, but a unit model is then no longer one.
  bool tightens = false;
};

// Nothing unless it has at most that share of the items, or far lighter weights.
[[nodiscard]] std::optional<Subproblem> subproblem_of(const Restart& restart, double share, const Context& context);

}  // namespace rainbow
