// The root of the search with LP bounds: the LP's state, and the steps that use it. component_search.cpp gives their
// order.
#pragma once

#include <optional>

#include "core/random.hpp"
#include "core/steps.hpp"
#include "lp/descent.hpp"
#include "lp/dual_bound.hpp"
#include "matching/search/cut_rounds.hpp"
#include "matching/search/local_search.hpp"
#include "matching/search/search.hpp"

namespace rainbow {

class Root {
 public:
  // Keeps the references.
  Root(const Packing& packing, const RowIndex& rows, const Techniques& techniques, const Context& context,
       Outcome& best);

  // Without the LP: a bound from even shares of the weights, a local search, and the parity test.
  Steps try_simple_bound();
  // Solves the LP, and searches locally from its rounded point. Everything below needs this first.
  Steps relax_and_round();
  Steps dive_once();
  // One round of cuts.
  Steps cut();
  [[nodiscard]] bool cuts_still_pay() const;
  // Drops the idle cuts, and tries harder for a matching.
  Steps finish();
  Steps search_tree();

  // What the last bound leaves for a better matching.
  [[nodiscard]] Subproblem subproblem() const;
  // The LP's last solution, by row and by item.
  [[nodiscard]] std::vector<double> duals() const { return duals_; }
  [[nodiscard]] std::vector<double> values() const { return point_.values(packing_); }

 private:
  // What the LP would still have to lose for the best matching to be proved.
  [[nodiscard]] double gap() const { return estimate_ - static_cast<double>(best_.to_beat()) - 1; }
  Work use_duals(std::vector<double> duals);
  Steps test_parity();
  Steps relax(int most_rounds);
  Steps search_locally(std::uint64_t passes);
  Steps round(std::uint64_t passes);
  [[nodiscard]] bool has_only_rows() const { return cuts_.size() == (packing_.exact_size ? 1 : 0); }
  void replace_cuts(std::vector<Cut> fresh);

  const Packing& packing_;
  const RowIndex& rows_;
  const Techniques& techniques_;
  const Context& context_;
  Outcome& best_;
  std::unique_ptr<LocalSearch> local_;
  Random random_{3};
  std::optional<LpModel> model_;
  LpPoint point_;
  double estimate_ = 0;
  std::vector<Cut> cuts_;  // An exact size is the first.
  CutRounds cut_rounds_;
  std::vector<double> duals_;
  DualBound bound_;
};

}  // namespace rainbow
