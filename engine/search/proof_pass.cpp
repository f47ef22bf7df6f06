#include "search/proof_pass.hpp"

#include <optional>
#include <utility>

#include "model/known_solution.hpp"
#include "model/tuning.hpp"
#include "proof/reasons.hpp"
#include "relax/simple_duals.hpp"
#include "search/plan.hpp"

namespace rainbow {

ProvedBound prove_bound(const Model& model, const FramePointer& frame, Weight aim, const ProofPass& pass,
                        const Context& context) {
  Outcome best = unproved_outcome(model);
  best.known = known_weight(model);
  best.raise_cutoff(aim);
  // These need no poll, so even a pass that is stopped at once proves what a search that was has claimed.
  for (const Spread spread : {Spread::last_row, Spread::other_rows}) {
    if (best.settled() && spread != Spread::last_row) break;
    DualBound bound;
    bound.compute(model, {}, in_fixed_point(simple_duals(model, spread), tuning::usual_margin));
    best.tighten(bound.value(), by_duals(frame, {model, {}, bound.duals()}, bound.value()));
  }
  ProofFile& file = frame->proof.file;
  std::optional<ProofFile::Mark> useful_end;
  Weight marked = no_solution;
  for (Steps steps = search_component(model, pass.techniques, context, best, frame); !best.settled();
       steps.advance(context)) {
    if (!pass.shares_file && std::exchange(marked, best.bound) != best.bound) useful_end = file.mark();
    if (steps.ended()) break;
  }
  if (useful_end && !best.settled()) file.go_back_to(*useful_end);
  return bound_from(frame, best.reason);
}

}  // namespace rainbow
