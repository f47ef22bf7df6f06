#include "matching/search/search.hpp"

#include "matching/components.hpp"
#include "matching/greedy.hpp"
#include "matching/ordinary/side_search.hpp"
#include "matching/search/component_search.hpp"

namespace rainbow {
namespace {

Steps search_packing(const Packing& packing, Techniques techniques, const Context& context, Outcome& best) {
  // An ordinary graph is matched sooner than it is reduced and split.
  const bool may_be_ordinary = techniques.ordinary_matching && !packing.capacitated();
  if (std::optional<OrdinaryView> view = may_be_ordinary ? ordinary_view_of(packing, 0, context) : std::nullopt)
    co_yield solve_ordinary(packing, std::move(*view), context, best);
  const ComponentSolver solve = [&](const Packing& component, Outcome& own) {
    // A unit component of a capacitated packing has yet to meet the reductions for its kind.
    const bool changed_kind = packing.capacitated() && !component.capacitated();
    return changed_kind ? search_packing(component, techniques, context, own)
                        : search_component(component, techniques, context, own);
  };
  co_yield solve_by_components(packing, techniques.reductions, solve, context, best);
}

}  // namespace

Search::Search(Packing packing, const Techniques& techniques, const Context& context)
    : packing_(std::move(packing)),
      context_(context),
      best_(quick_outcome(packing_)),
      steps_(search_packing(packing_, techniques, context, best_)) {}

ItemList Search::chosen_origins() const {
  ItemList items = best_.items;
  to_origins(packing_, items);
  return items;
}

Weight Search::optimum() {
  while (!ended()) advance();
  if (best_.value < best_.bound) throw Stopped();
  return best_.value;
}

Steps follow_relaxation(const Packing& packing, Search& relaxation, Weight slack, Outcome& best) {
  do {
    relaxation.best().raise_cutoff(best.to_beat() - slack);
    const Work work = relaxation.ended() ? 0 : relaxation.advance();
    best.offer(packing, relaxation.chosen_origins());
    best.tighten(relaxation.best().bound + slack);
    co_yield work;
  } while (!relaxation.ended());
}

Steps search_instead(const Packing& packing, Subproblem subproblem, Techniques techniques, const Context& context,
                     Outcome& best) {
  const Weight beaten = best.to_beat();
  const Weight shift = subproblem.shift;
  Search rest(std::move(subproblem.packing), techniques, context);
  do {
    rest.best().raise_cutoff(best.to_beat() - shift);
    rest.best().tighten(std::max(std::max(best.bound, beaten) - shift, no_matching));
    const Work work = rest.ended() ? 0 : rest.advance();
    if (rest.best().found() && rest.best().value + shift > best.value) {
      ItemList matching = rest.chosen_origins();
      matching.insert(matching.end(), subproblem.taken.begin(), subproblem.taken.end());
      best.offer(packing, std::move(matching));
    }
    const bool impossible = !rest.best().found() && rest.best().settled();
    best.tighten(impossible ? best.to_beat() : std::max({rest.best().bound + shift, beaten, best.value}));
    co_yield work;
  } while (!rest.ended());
}

}  // namespace rainbow
