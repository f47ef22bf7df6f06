// The LP of a frame before any branching, with cuts that enter the proof as they are found.
#pragma once

#include <cmath>

#include "lp/descent.hpp"
#include "matching/search/cut_rounds.hpp"
#include "proof/sum.hpp"

namespace rainbow {

// Every call may throw Stopped, and leaves duals() in step with the frame's constraints.
class FrameLp {
 public:
  // Keeps the references, and changes the frame's cuts. The aim is a bound below `target`.
  FrameLp(Frame& frame, Weight target, Sum& sum, const Context& context);

  // Goes on for longer while the aim looks within reach.
  void relax(int usual_rounds);
  // One round of cuts, and the LP after it.
  void cut();
  [[nodiscard]] bool cuts_still_pay() const;
  void drop_idle_cuts() { replace_cuts({}); }

  // The best since the last cuts came.
  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] const LpModel& model() const { return *model_; }
  [[nodiscard]] const LpPoint& point() const { return point_; }

 private:
  [[nodiscard]] double gap() const { return estimate_ - static_cast<double>(target_); }
  void replace_cuts(std::vector<Inequality> fresh);

  Frame& frame_;
  Weight target_;
  Sum& sum_;
  const Context& context_;
  std::optional<RowIndex> rows_;
  std::unique_ptr<LpModel> model_;
  LpPoint point_;
  std::vector<double> duals_;
  double bound_ = INFINITY;
  double estimate_ = 0;
  CutRounds cut_rounds_;
};

}  // namespace rainbow
