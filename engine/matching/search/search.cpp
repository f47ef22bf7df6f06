#include "matching/search/search.hpp"

#include "matching/greedy.hpp"
#include "matching/parts.hpp"
#include "matching/plain/side_search.hpp"
#include "matching/search/part_search.hpp"

namespace rainbow {
namespace {

Steps search_packing(const Packing& packing, Techniques techniques, const Context& context, Outcome& best) {
  // A plain graph is matched sooner than it is reduced and split.
  const bool may_be_plain = techniques.plain_matching && !packing.bounded();
  if (std::optional<PlainView> view = may_be_plain ? plain_view_of(packing, 0, context) : std::nullopt)
    co_yield solve_plain(packing, std::move(*view), context, best);
  const PartSolver solve = [&](const Packing& part, Outcome& own) {
    // A unit part of a bounded packing has yet to meet the reductions for its kind.
    const bool changed_kind = packing.bounded() && !part.bounded();
    return changed_kind ? search_packing(part, techniques, context, own) : search_part(part, techniques, context, own);
  };
  co_yield solve_in_parts(packing, techniques.reductions, solve, context, best);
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
    relaxation.best().raise_floor(best.to_beat() - slack);
    const Work work = relaxation.ended() ? 0 : relaxation.advance();
    best.offer(packing, relaxation.chosen_origins());
    best.tighten(relaxation.best().bound + slack);
    co_yield work;
  } while (!relaxation.ended());
}

Steps search_instead(const Packing& packing, Subproblem subproblem, Techniques techniques, const Context& context,
                     Outcome& best) {
  const Weight beaten = best.to_beat();
  const Weight rebate = subproblem.rebate;
  Search rest(std::move(subproblem.packing), techniques, context);
  do {
    rest.best().raise_floor(best.to_beat() - rebate);
    rest.best().tighten(std::max(std::max(best.bound, beaten) - rebate, no_matching));
    const Work work = rest.ended() ? 0 : rest.advance();
    if (rest.best().found() && rest.best().value + rebate > best.value) {
      ItemList matching = rest.chosen_origins();
      matching.insert(matching.end(), subproblem.taken.begin(), subproblem.taken.end());
      best.offer(packing, std::move(matching));
    }
    const bool impossible = !rest.best().found() && rest.best().settled();
    best.tighten(impossible ? best.to_beat() : std::max({rest.best().bound + rebate, beaten, best.value}));
    co_yield work;
  } while (!rest.ended());
}

}  // namespace rainbow
