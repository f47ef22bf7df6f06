#include "search/by_flow.hpp"

#include <cassert>

#include "model/tuning.hpp"
#include "proof/reasons.hpp"

namespace rainbow {

Steps solve_by_flow(const Model& model, Network network, const Context& context, Outcome& best, FramePointer frame) {
  FlowResult result;
  co_yield solve_network(model, network, false, context, result);
  if (!result.finished) co_return;
  if (!result.feasible) co_return best.tighten(best.to_beat());
  const Weight optimum = total_weight(model, result.items);
  assert(DualBound::value_of(model, result.duals) == optimum);
  best.offer(optimum, std::move(result.items));
  best.tighten(optimum, frame ? by_duals(frame, {model, {}, result.duals}, optimum) : Reason());
}

bool may_suit_flow(const Model& model) { return !model.is_unit() || model.size() >= tuning::least_items_for_flow; }

}  // namespace rainbow
