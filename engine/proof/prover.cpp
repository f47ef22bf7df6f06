#include "proof/prover.hpp"

#include "core/floor_divide.hpp"
#include "matching/tuning.hpp"
#include "proof/block_lemmas.hpp"
#include "proof/blossom_prices.hpp"
#include "proof/frame_lp.hpp"
#include "proof/narrowing.hpp"
#include "proof/proof_tree.hpp"
#include "proof/rounding.hpp"

namespace rainbow {
namespace {

// A new frame repeats some of the work, so the largest part may have at most such a share of the items. Before the
// tree even a small gain pays, since each node writes a number for every item of its frame.
constexpr double most_kept_after_lp = 0.7;
constexpr double most_kept_during_cuts = 0.5;
constexpr double most_kept_before_tree = 0.9;
// What rounding the prices may cost, in units of weight, where nothing says how much is to spare.
constexpr double usual_margin = 1.0 / 64;
// The tree's nodes grow steeply as the bound comes down, so the earlier stages cost little.
constexpr Weight stages = 6;

class FrameProver {
 public:
  FrameProver(Frame frame, const ProverPlan& plan, const Context& context)
      : frame_(std::move(frame)),
        plan_(plan),
        context_(context),
        sum_(frame_, plan.proof),
        above_zero_(frame_.on_weight(-1, 0)) {
    for (const Item& item : frame_.packing.items) least_weight_ += std::min<Weight>(item.weight, 0);
  }

  ProvedBound run(Weight aim) {
    Prices prices = simple_prices(aim);
    aim_ = std::min(aim, dual_bound_at(prices));
    if (aim_ < dual_bound_at(prices)) {
      goal_ = sum_.assume_above(aim_);
      context_.attempt([&] { search(prices); });
      if (best_ && best_->weight <= aim_) return *best_;
      if (lp_ && dual_bound_at(fine_prices()) < dual_bound_at(prices)) prices = fine_prices();
      if (best_ && best_->weight <= dual_bound_at(prices)) return *best_;
    }
    return dual_bound_by(prices);
  }

 private:
  // The plan. Each step says whether it has ended the work.
  void search(const Prices& simple) {
    if (try_parity(simple) || try_ordinary_graph()) return;
    FrameLp& lp = lp_.emplace(frame_, aim_ + 1, sum_, context_);
    lp.relax(tuning::rounds_at_first);
    if (try_lp_prices() || try_blocks() || try_lp_narrowing(most_kept_after_lp)) return;
    while (plan_.techniques.cuts && lp.cuts_still_pay()) {
      lp.cut();
      if (try_lp_prices() || try_lp_narrowing(most_kept_during_cuts)) return;
    }
    lp.drop_idle_cuts();
    lp.relax(tuning::rounds_before_tree);
    if (try_lp_prices() || try_parity(fine_prices()) || try_lp_narrowing(most_kept_before_tree)) return;
    search_tree();
  }

  // It is kept within what a matching can weigh, so that it fits a Weight.
  Weight dual_bound_at(const Prices& prices) {
    prices.add_up(frame_, above_zero_, sum_);
    const Exact slack = sum_.slack();
    sum_.clear();
    const Exact dual_bound = floor_divide(slack, prices.scale);
    return static_cast<Weight>(std::clamp<Exact>(dual_bound, least_weight_, max_total_weight));
  }

  ProvedBound dual_bound_by(const Prices& prices) {
    const Inequality goal = sum_.assume_above(dual_bound_at(prices));
    prices.add_up(frame_, goal, sum_);
    return sum_.discharge(goal, sum_.contradiction(), no_matching);
  }

  // Of equally good ones the last, which spreads over the most rows, as parity needs.
  Prices simple_prices(Weight aim) {
    Prices best(frame_, {}, 1);
    Weight least = max_total_weight;
    for (const std::vector<double>& duals : simple_duals(frame_)) {
      Prices prices(frame_, duals, coarse_scale);
      const Weight dual_bound = dual_bound_at(prices);
      if (dual_bound > least) continue;
      least = dual_bound;
      best = std::move(prices);
      if (least == aim) break;
    }
    best.by_constraint.resize(frame_.first_cut());  // The cuts will change.
    return best;
  }

  [[nodiscard]] Prices fine_prices() const {
    const double slack = std::abs(lp_->bound() - static_cast<double>(aim_ + 1));
    return {frame_, lp_->duals(), scale_for(lp_->duals(), std::min(usual_margin, slack / 8))};
  }

  bool end_with(ConstraintNumber contradiction) {
    best_ = sum_.discharge(goal_, contradiction, no_matching);
    return true;
  }

  bool try_prices(const Prices& prices) {
    prices.add_up(frame_, goal_, sum_);
    return sum_.slack() < 0 && end_with(sum_.contradiction());
  }

  // Coarse prices make a shorter step, and may land on the exact duals where the LP has only come near them.
  bool try_lp_prices() { return try_prices({frame_, lp_->duals(), coarse_scale}) || try_prices(fine_prices()); }

  bool try_ordinary_graph() {
    if (!plan_.techniques.ordinary_matching) return false;
    const std::optional<Prices> prices = price_as_ordinary_graph(frame_, aim_, sum_, context_);
    if (!prices) return false;
    if (try_prices(*prices)) return true;
    best_ = dual_bound_by(*prices);
    return try_narrowing(*prices, frame_.first_values, most_kept_after_lp);
  }

  bool try_parity(const Prices& prices) {
    if (!plan_.techniques.parity) return false;
    const std::optional<ConstraintNumber> contradiction = refute_by_parity(frame_, prices, goal_, sum_, context_);
    return contradiction && end_with(*contradiction);
  }

  // What a limit cuts short proves nothing, and may be long.
  template <class Step>
  void whole_or_not_at_all(const Step& step) {
    if (!plan_.alone) return step();
    const ProofFile::Mark mark = plan_.proof.file.mark();
    if (context_.attempt(step)) return;
    plan_.proof.file.go_back_to(mark);
    throw Stopped();
  }

  void keep_if_lower(const ProvedBound& dual_bound) {
    if (!best_ || dual_bound.weight < best_->weight) best_ = dual_bound;
  }

  bool try_blocks() {
    if (!plan_.techniques.folding || frame_.instance == nullptr || frame_.packing.capacitated()) return false;
    const BlockTree tree(*frame_.instance, context_);
    if (!blocks_pay(*frame_.instance, tree)) return false;
    sum_.clear();
    whole_or_not_at_all(
        [&] { keep_if_lower(prove_by_blocks(frame_, *frame_.instance, tree, aim_, plan_, sum_, context_)); });
    return true;
  }

  bool try_lp_narrowing(double share) {
    return try_narrowing(fine_prices(), lp_->point().values(frame_.packing), share);
  }

  bool try_narrowing(const Prices& prices, std::span<const double> values, double share) {
    if (!plan_.techniques.fixing) return false;
    Narrowing narrowing(frame_, prices, goal_, sum_, context_);
    if (!narrowing.gains(share)) return false;
    whole_or_not_at_all([&] {
      const ProvedBound if_met = narrowing.prove(plan_, values);
      keep_if_lower(sum_.discharge(goal_, if_met.number, if_met.weight));
    });
    return true;
  }

  void search_tree() {
    const Weight gap = dual_bound_at(fine_prices()) - aim_;
    Weight last = gap;
    for (Weight stage = plan_.by_stages ? stages - 1 : 0; stage >= 0; --stage) {
      const auto above_aim = static_cast<Weight>(Exact{gap} * stage / stages);
      if (std::exchange(last, above_aim) == above_aim) continue;
      whole_or_not_at_all([&] {
        const Inequality goal = above_aim == 0 ? goal_ : sum_.assume_above(aim_ + above_aim);
        const ConstraintNumber contradiction =
            refute_by_tree(frame_, lp_->model(), lp_->point(), goal, plan_.techniques.fixing, plan_.proof, context_);
        keep_if_lower(sum_.discharge(goal, contradiction, no_matching));
      });
    }
  }

  Frame frame_;
  const ProverPlan& plan_;
  const Context& context_;
  Sum sum_;
  Inequality above_zero_;  // A goal that is not in the file, for trying prices out.
  Weight least_weight_ = 0;
  Weight aim_ = 0;
  Inequality goal_;  // "The weight is above the aim."
  std::optional<FrameLp> lp_;
  std::optional<ProvedBound> best_;
};

}  // namespace

// Each frame has a tenth fewer items or far lighter weights than the one before, so the recursion is shallow.
ProvedBound prove_dual_bound(Frame frame, Weight aim, const ProverPlan& plan, const Context& context) {
  return std::make_unique<FrameProver>(std::move(frame), plan, context)->run(aim);
}

}  // namespace rainbow
