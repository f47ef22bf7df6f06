#include "search/search.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "heuristics/greedy.hpp"
#include "model/size_row.hpp"
#include "model/tuning.hpp"
#include "proof/reasons.hpp"
#include "relax/blossom/priced_matching.hpp"
#include "search/by_flow.hpp"
#include "search/components.hpp"
#include "search/plan.hpp"

namespace rainbow {
namespace {

// A proof needs each component's optimum as its cutoff, which the methods that it cannot follow find far sooner. Only
// the last component has its cutoff from the others.
Steps prove_component(const Model& model, const Frame& whole, const Model& component, bool is_last,
                      Techniques techniques, const Context& context, Outcome& best) {
  if (!is_last) {
    Search search(component, {}, context);
    while (!search.ended()) co_yield search.advance();
    best.offer(component, search.best().items);
    techniques.descending_targets = false;
  }
  Model part = component;
  refer_to_origins_of(model, part);
  const FramePointer frame = frame_of_part(whole, part, context);
  part = {};
  if (!best.settled()) co_yield search_component(component, techniques, context, best, frame);
}

Steps search_model(const Model& model, Techniques techniques, const Context& context, Outcome& best, FramePointer frame,
                   FirstTry first_try) {
  if (first_try) co_yield first_try(model, best);
  // A network or an ordinary graph is solved sooner than it is presolved and split.
  std::optional<OrdinaryView> view =
      techniques.ordinary_matching && !frame ? ordinary_view_of(model, 0, context) : std::nullopt;
  const bool is_dense = view && model.size() > tuning::least_items_a_vertex_for_flow * view->vertices;
  if (techniques.flow && !frame && (is_dense || !model.is_unit()) && size_row_of(model) == no_row) {
    if (std::optional<Network> network = network_of(model, context)) {
      view.reset();
      co_yield solve_by_flow(model, std::move(*network), context, best);
      co_return;
    }
  }
  if (view) co_yield solve_ordinary(model, std::move(*view), context, best);
  const ComponentSolver solve = [&](const Model& component, bool is_last, Outcome& own) {
    return frame ? prove_component(model, *frame, component, is_last, techniques, context, own)
                 : search_component(component, techniques, context, own);
  };
  co_yield solve_by_components(
      model, frame ? PresolveRules::for_a_proof() : PresolveRules::all_if(techniques.reductions), solve, context, best);
}

}  // namespace

Search::Search(Model model, const Techniques& techniques, const Context& context, const FramePointer& frame,
               FirstTry first_try)
    : model_(std::move(model)),
      context_(context),
      best_(frame ? unproved_outcome(model_) : quick_outcome(model_)),
      steps_(search_model(model_, techniques, context, best_, frame, std::move(first_try))) {}

ItemList Search::chosen_origins() const {
  ItemList items = best_.items;
  to_origins(model_, items);
  return items;
}

Weight Search::optimum() {
  while (!ended()) advance();
  if (!best_.settled()) throw Stopped();
  return best_.value;
}

Steps search_instead(const Model& model, Subproblem subproblem, Techniques techniques, const Context& context,
                     Outcome& best) {
  const Weight beaten = std::max(best.to_beat() + 1, subproblem.target) - 1;
  const Weight shift = subproblem.shift;
  Search rest(std::move(subproblem.model), techniques, context, subproblem.frame, subproblem.first_try);
  Outcome& own = rest.best();
  Weight offered = no_solution;
  do {
    own.raise_cutoff(std::max(best.to_beat(), beaten) - shift);
    if (!subproblem.is_relaxed) own.tighten(std::max(std::max(best.bound, beaten) - shift, no_solution));
    const Work work = rest.ended() ? 0 : rest.advance();
    if (own.value > offered && own.value + shift > best.value) {
      offered = own.value;
      ItemList items = subproblem.postsolve ? subproblem.postsolve(rest.chosen_origins()) : rest.chosen_origins();
      best.offer(model, std::move(items));
    }
    const bool impossible = !own.found() && own.settled();
    const Weight bound =
        impossible ? std::max(best.to_beat(), beaten) : std::max({own.bound + shift, beaten, best.value});
    if (bound < best.bound) best.tighten(bound, subproblem.lift ? subproblem.lift(own.reason) : Reason());
    co_yield work;
  } while (!rest.ended());
}

}  // namespace rainbow
