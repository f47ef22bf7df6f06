// The steps of a proof for each way in which the root of the search lowers its bound.
//
// Nothing here searches or chooses. Each function writes down what the search has found.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "cuts/parity.hpp"
#include "model/outcome.hpp"
#include "proof/sum.hpp"

namespace rainbow {

// Duals as the least whole multipliers of a frame's constraints.
struct Multipliers {
  Multipliers(const Model& model, const CutPool& cuts, const Duals& duals);

  // Makes `sum` the goal and the constraints. An item's coefficient is then what taking it would lose, and the slack is
  // what a solution that meets the goal may lose in all.
  void add_up(const Frame& frame, const Inequality& goal, Sum& sum) const;

  Exact unit = 1;  // what stands for a dual of 1
  std::vector<std::pair<std::uint32_t, Exact>> terms;
};

// What a search that writes a proof starts from: each item gives at most its weight.
[[nodiscard]] Outcome unproved_outcome(const Model& model);

// Writes the cuts, which are about to join the pool, and gives them their places in the frame.
void derive_cuts(Frame& frame, const Model& model, const CutPool& pool, std::span<Cut> fresh);

[[nodiscard]] Reason by_duals(const FramePointer& frame, Multipliers duals, Weight bound);
// The obstacle was found with these duals, for a target of `bound` + 1.
[[nodiscard]] Reason by_parity(const FramePointer& frame, Multipliers duals, ParityObstacle obstacle, Weight bound);
// A restart for the solutions above `beaten`. It lacks the items that the duals rule out, and its weights are less by
// the shifts. `of_parts` gives lemmas about parts of the frame.
[[nodiscard]] Reason by_restart(const FramePointer& frame, Multipliers duals, Multipliers shifts, Weight beaten,
                                Reason of_parts);
// A step that is written already.
[[nodiscard]] Reason as_reason(const Lemma& lemma);

// Writes what the reason has left to write, and adds up its lemmas to the bound of the frame.
[[nodiscard]] ProvedBound bound_from(const FramePointer& frame, const Reason& reason);

}  // namespace rainbow
