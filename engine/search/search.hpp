// The general search, which takes any model: presolve, and then for each component the plan in plan.hpp.
#pragma once

#include <functional>

#include "core/steps.hpp"
#include "model/outcome.hpp"
#include "proof/frame.hpp"
#include "search/techniques.hpp"

namespace rainbow {

// A method that goes before all others, and may settle the model.
using FirstTry = std::function<Steps(const Model&, Outcome&)>;

// Nothing here throws at a limit.
class Search {
 public:
  // Starts with a greedy solution and a simple bound. With a frame it writes a proof: the model's origins are then
  // items and rows of that frame, it has no lower limits, and the reasons of its bounds give lemmas about parts of the
  // frame.
  Search(Model model, const Techniques& techniques, const Context& context, const FramePointer& frame = {},
         FirstTry first_try = {});
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  [[nodiscard]] const Model& model() const { return model_; }
  // Between steps the caller may add what it knows.
  [[nodiscard]] Outcome& best() { return best_; }
  // The origins of the best solution's items.
  [[nodiscard]] ItemList chosen_origins() const;

  // Settled, or stopped by a limit.
  [[nodiscard]] bool ended() const { return best_.settled() || steps_.ended(); }
  Work advance() { return steps_.advance(context_); }
  // Advances to the end, and returns the optimum. Throws Stopped if a limit comes first.
  Weight optimum();

 private:
  Model model_;
  const Context& context_;
  Outcome best_;
  Steps steps_;
};

// Stands in for a model as far as the solutions that beat some outcome are concerned. For each of those it has one that
// is lighter by at most `shift`.
struct Subproblem {
  Model model;
  Weight shift = 0;
  // From the origins of a solution to the items of the other model. Without it they are the same.
  std::function<ItemList(ItemList)> postsolve = {};
  bool is_relaxed = false;  // Else it has no other solutions that weigh as much as those do.
  // In a proof: the other model's frame, and the reason for its bound from the reason for this one's.
  FramePointer frame = {};
  std::function<Reason(Reason)> lift = {};
  // If it stands in only for the solutions of this weight or more. Lighter ones that it finds are still offered.
  Weight target = no_solution;
  FirstTry first_try = {};
};

// Improves an outcome by searching the subproblem. Solutions and bounds go to `best` as they come. That settles it,
// unless the subproblem is relaxed.
[[nodiscard]] Steps search_instead(const Model& model, Subproblem subproblem, Techniques techniques,
                                   const Context& context, Outcome& best);

}  // namespace rainbow
