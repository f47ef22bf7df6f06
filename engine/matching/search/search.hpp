// The general search, which takes any packing, unit or capacitated: reductions, and then for each component the plan
// in component_search.hpp.
#pragma once

#include "core/steps.hpp"
#include "matching/outcome.hpp"
#include "matching/techniques.hpp"

namespace rainbow {

// Nothing here throws at a limit.
class Search {
 public:
  // Starts with a greedy matching and a simple bound.
  Search(Packing packing, const Techniques& techniques, const Context& context);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  [[nodiscard]] const Packing& packing() const { return packing_; }
  // Between steps the caller may add what it knows.
  [[nodiscard]] Outcome& best() { return best_; }
  // The origins of the best matching's items.
  [[nodiscard]] ItemList chosen_origins() const;

  // Settled, or stopped by a limit.
  [[nodiscard]] bool ended() const { return best_.settled() || steps_.ended(); }
  Work advance() { return steps_.advance(context_); }
  // Advances to the end, and returns the optimum. Throws Stopped if a limit comes first.
  Weight optimum();

 private:
  Packing packing_;
  const Context& context_;
  Outcome best_;
  Steps steps_;
};

// Stands in for a packing as far as the matchings that beat some outcome are concerned. It has them all, each
// without `taken` and lighter by `shift`, and no other matching that weighs as much as they do.
struct Subproblem {
  Packing packing;  // Its origins are positions in the packing that it stands in for.
  Weight shift = 0;
  ItemList taken = {};
  bool far_lighter = false;  // Its weights are many times smaller.
};

// Runs a search that relaxes `packing`: its origins are positions there, and the optimum of `packing` is at most its
// own plus `slack`. Its matchings and bounds go to `best` as they come. It ends once it has nothing more to tell
// `best`.
[[nodiscard]] Steps follow_relaxation(const Packing& packing, Search& relaxation, Weight slack, Outcome& best);

// Improves an outcome by searching the subproblem that stands in for its packing.
[[nodiscard]] Steps search_instead(const Packing& packing, Subproblem subproblem, Techniques techniques,
                                   const Context& context, Outcome& best);

}  // namespace rainbow
