#include "proof/prover.hpp"

#include "matching/search/search.hpp"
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
  FrameProver(Frame frame, const ProverPlan& plan, const Budget& budget)
      : frame_(std::move(frame)),
        plan_(plan),
        budget_(budget),
        sum_(frame_, plan.proof),
        above_zero_(frame_.on_weight(-1, 0)) {
    for (const Item& item : frame_.packing.items) least_weight_ += std::min<Weight>(item.weight, 0);
  }

  Ceiling run(Weight aim) {
    Prices prices = simple_prices(aim);
    aim_ = std::min(aim, ceiling_at(prices));
    if (aim_ < ceiling_at(prices)) {
      goal_ = sum_.assume_above(aim_);
      budget_.attempt([&] { search(prices); });
      if (best_ && best_->weight <= aim_) return *best_;
      if (lp_) keep_better(prices, fine_prices());
      if (best_ && best_->weight <= ceiling_at(prices)) return *best_;
    }
    const Inequality goal = sum_.assume_above(ceiling_at(prices));
    prices.add_up(frame_, goal, sum_);
    return sum_.discharge(goal, sum_.contradiction(), no_matching);
  }

 private:
  // The plan. Each step says whether it has ended the work.
  void search(const Prices& simple) {
    if (try_parity(simple)) return;
    FrameLp& lp = lp_.emplace(frame_, aim_ + 1, sum_, budget_);
    lp.relax(rounds_at_first);
    if (try_prices() || try_narrowing(most_kept_after_lp)) return;
    while (plan_.techniques.cuts && lp.cuts_still_pay()) {
      lp.cut();
      if (try_prices() || try_narrowing(most_kept_during_cuts)) return;
    }
    lp.drop_idle_cuts();
    lp.relax(rounds_before_tree);
    if (try_prices() || try_parity(fine_prices()) || try_narrowing(most_kept_before_tree)) return;
    search_tree();
  }

  // It is kept within what a matching can weigh, so that it fits a Weight.
  Weight ceiling_at(const Prices& prices) {
    prices.add_up(frame_, above_zero_, sum_);
    const Exact slack = sum_.slack();
    sum_.clear();
    const Exact ceiling = slack / prices.scale - (slack % prices.scale < 0 ? 1 : 0);
    return static_cast<Weight>(std::clamp<Exact>(ceiling, least_weight_, max_total_weight));
  }

  void keep_better(Prices& best, Prices other) {
    if (ceiling_at(other) < ceiling_at(best)) best = std::move(other);
    best.by_constraint.resize(frame_.constraints.size());
  }

  // Of equally good ones the last, which spreads over the most rows, as parity needs.
  Prices simple_prices(Weight aim) {
    Prices best(frame_, {}, 1);
    Weight least = max_total_weight;
    for (const std::vector<double>& duals : simple_duals(frame_)) {
      Prices prices(frame_, duals, coarse_scale);
      const Weight ceiling = ceiling_at(prices);
      if (ceiling > least) continue;
      least = ceiling;
      best = std::move(prices);
      if (least == aim) break;
    }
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

  // Coarse prices make a shorter step, and may land on the exact duals where the LP has only come near them.
  bool try_prices() {
    for (const Prices& prices : {Prices(frame_, lp_->duals(), coarse_scale), fine_prices()}) {
      prices.add_up(frame_, goal_, sum_);
      if (sum_.slack() < 0) return end_with(sum_.contradiction());
    }
    return false;
  }

  bool try_parity(const Prices& prices) {
    if (!plan_.techniques.parity) return false;
    const std::optional<ConstraintNumber> contradiction = refute_by_parity(frame_, prices, goal_, sum_, budget_);
    return contradiction && end_with(*contradiction);
  }

  // What a limit cuts short proves nothing, and may be long.
  template <class Step>
  void whole_or_not_at_all(const Step& step) {
    const ProofFile::Mark mark = plan_.proof.file.mark();
    if (budget_.attempt(step)) return;
    plan_.proof.file.go_back_to(mark);
    throw Stopped();
  }

  // The smaller parts are solved and proved one by one, and the largest must stay below what they leave of the aim.
  bool try_narrowing(double share) {
    if (!plan_.techniques.fixing) return false;
    const Prices prices = fine_prices();
    Narrowing narrowing(frame_, prices, goal_, sum_, budget_);
    if (!narrowing.gains(share)) return false;
    whole_or_not_at_all([&] {
      const std::vector<double> values = lp_->point().values(frame_.packing);
      Exact left = aim_ - narrowing.rebates();
      for (std::size_t part = 0; part < narrowing.part_count(); ++part) {
        budget_.check();
        Frame child = narrowing.frame_of(part, values);
        const Weight aim = part + 1 < narrowing.part_count()
                               ? Search(child.packing, {}, budget_).optimum()
                               : static_cast<Weight>(std::min<Exact>(left, max_total_weight));
        const Ceiling ceiling = prove_ceiling(std::move(child), aim, plan_, budget_);
        narrowing.record(part, ceiling);
        left -= ceiling.weight;
      }
      if (aim_ - left > max_total_weight) throw Stopped();
      const Ceiling lifted = narrowing.lift();
      best_ = sum_.discharge(goal_, lifted.number, lifted.weight);
    });
    return true;
  }

  void search_tree() {
    const Weight gap = ceiling_at(fine_prices()) - aim_;
    Weight last = gap;
    for (Weight stage = plan_.by_stages ? stages - 1 : 0; stage >= 0; --stage) {
      const auto above_aim = static_cast<Weight>(Exact{gap} * stage / stages);
      if (std::exchange(last, above_aim) == above_aim) continue;
      whole_or_not_at_all([&] {
        const Inequality goal = above_aim == 0 ? goal_ : sum_.assume_above(aim_ + above_aim);
        const ConstraintNumber contradiction =
            refute_by_tree(frame_, lp_->model(), lp_->point(), goal, plan_.techniques.fixing, plan_.proof, budget_);
        best_ = sum_.discharge(goal, contradiction, no_matching);
      });
    }
  }

  Frame frame_;
  const ProverPlan& plan_;
  const Budget& budget_;
  Sum sum_;
  Inequality above_zero_;  // A goal that is not in the file, for trying prices out.
  Weight least_weight_ = 0;
  Weight aim_ = 0;
  Inequality goal_;  // "The weight is above the aim."
  std::optional<FrameLp> lp_;
  std::optional<Ceiling> best_;
};

}  // namespace

// Each frame has a tenth fewer items or far lighter weights than the one before, so the recursion is shallow.
Ceiling prove_ceiling(Frame frame, Weight aim, const ProverPlan& plan, const Budget& budget) {
  return std::make_unique<FrameProver>(std::move(frame), plan, budget)->run(aim);
}

}  // namespace rainbow
