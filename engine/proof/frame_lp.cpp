#include "proof/frame_lp.hpp"

#include "matching/tuning.hpp"
#include "proof/rounding.hpp"

namespace rainbow {

FrameLp::FrameLp(Frame& frame, Weight target, Sum& sum, const Context& context)
    : frame_(frame),
      target_(target),
      sum_(sum),
      context_(context),
      model_(std::make_unique<LpModel>(frame.packing, frame.lp_cuts(), context)),
      point_(LpPoint::origin(*model_)),
      duals_(frame.constraints.size()) {
  if (frame.first_values.empty()) return;
  for (LpPoint::Open& entry : point_.open) entry.value = static_cast<float>(frame.first_values[entry.item]);
  std::ranges::transform(frame.first_duals, point_.duals.begin(), [](double dual) { return static_cast<float>(dual); });
}

void FrameLp::relax(int usual_rounds) {
  constexpr int patience_within_reach = 4;
  Descent descent(*model_, context_);
  descent.load(point_);
  double best = INFINITY;
  for (int round = 1;; ++round) {
    descent.improve();
    estimate_ = descent.estimate();
    if (descent.bound() < best) {
      bound_ = best = descent.bound();
      duals_ = descent.duals();
    }
    if (descent.rules_out(target_) || is_solved(descent, round, gap())) break;
    if (round >= (gap() < 0 ? patience_within_reach : 1) * usual_rounds) break;
  }
  descent.store_iterate(point_);
}

bool FrameLp::cuts_still_pay() const { return cut_rounds_.still_pay(); }

void FrameLp::cut() {
  const double gap_before = gap();
  if (!rows_) rows_.emplace(frame_.packing, context_);
  Work work = 0;
  std::vector<Inequality> fresh;
  for (const Cut& cut :
       cut_rounds_.separate(frame_.packing, *rows_, frame_.lp_cuts(), point_.values(frame_.packing), context_, work))
    fresh.push_back(derive_zero_half(frame_, cut, sum_));
  if (fresh.empty()) return;
  context_.tally().add(Counter::cuts, fresh.size());
  replace_cuts(std::move(fresh));
  relax(tuning::rounds_after_cuts);
  cut_rounds_.judge(frame_.packing, gap_before, gap_before - gap());
}

// Keeps the cuts that have a dual.
void FrameLp::replace_cuts(std::vector<Inequality> fresh) {
  std::vector<Inequality>& constraints = frame_.constraints;
  std::size_t kept = frame_.first_cut();
  for (std::size_t row = kept; row < constraints.size(); ++row) {
    if (point_.duals[row] == 0 && duals_[row] == 0) continue;
    point_.duals[kept] = point_.duals[row];
    duals_[kept] = duals_[row];
    std::swap(constraints[kept++], constraints[row]);
  }
  constraints.resize(kept);
  point_.duals.resize(kept);
  duals_.resize(kept);
  std::ranges::move(fresh, std::back_inserter(constraints));
  point_.duals.resize(constraints.size());
  duals_.resize(constraints.size());
  model_ = std::make_unique<LpModel>(frame_.packing, frame_.lp_cuts(), context_);
}

}  // namespace rainbow
