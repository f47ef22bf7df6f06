// The root of the search with LP bounds: the LP's state, and the steps that use it. plan.cpp gives their order.
#pragma once

#include <optional>
#include <vector>

#include "heuristics/local_search.hpp"
#include "proof/frame.hpp"
#include "relax/blossom/priced_matching.hpp"
#include "relax/descent.hpp"
#include "search/techniques.hpp"

namespace rainbow {

enum class LpMethod { descent, simplex };

class Root {
 public:
  // Keeps the references. With a frame, each bound gets its reason.
  Root(const Model& model, const RowIndex& rows, const Techniques& techniques, const Context& context, Outcome& best,
       FramePointer frame = {}, LpMethod method = LpMethod::descent);

  // Without the LP: a bound from even shares of the weights, a local search, and the parity test.
  Steps try_simple_bound();
  // Takes over the duals, with a cut for each blossom. The LP will start from them.
  void adopt(const PricedMatching& matching);
  // Solves the LP, and searches locally from its rounded point. Everything below needs this first.
  Steps relax_and_round();
  // Solves it to about a unit of weight, however large the gap is.
  Steps refine();
  Steps dive_once();
  // One round of cuts.
  Steps cut();
  [[nodiscard]] bool cuts_still_pay() const;
  // Drops the idle cuts, and tries harder for a solution.
  Steps finish();
  Steps search_tree();

  // The last bound, whose duals are numbered as the cuts are now.
  [[nodiscard]] const DualBound& bound() const { return bound_; }
  [[nodiscard]] const CutPool& cuts() const { return cuts_; }
  // The LP's last solution, by constraint and by item.
  [[nodiscard]] std::vector<double> duals() const { return duals_; }
  [[nodiscard]] std::vector<double> values() const { return point_.values(model_); }

  // Of the LP's value, and whether the LP has got near that, for the gap at hand.
  [[nodiscard]] double estimate() const { return estimate_; }
  [[nodiscard]] bool is_solved() const { return is_solved_; }

 private:
  // What the LP would still have to lose for the best solution to be proved.
  [[nodiscard]] double gap() const { return estimate_ - static_cast<double>(best_.to_beat()) - 1; }
  [[nodiscard]] std::unique_ptr<LinearRelaxation> make_relaxation() const;
  Work use_duals(Duals duals);
  Steps test_parity();
  Steps relax(int usual_rounds, double greatest_lag = max_total_weight);
  Steps search_locally(std::uint64_t passes);
  Steps round(std::uint64_t passes);
  void renew_cuts(std::vector<Cut> fresh);

  const Model& model_;
  const RowIndex& rows_;
  const Techniques& techniques_;
  const Context& context_;
  Outcome& best_;
  FramePointer frame_;
  LpMethod method_;
  std::optional<LocalSearch> local_;
  Random random_{3};
  CutPool cuts_;
  int cut_rounds_ = 0;
  int weak_cut_rounds_ = 0;  // in a row
  std::optional<DescentScales> scales_;
  Iterate point_;
  double estimate_ = 0;
  bool is_solved_ = false;
  std::vector<double> duals_;
  DualBound bound_;
};

}  // namespace rainbow
