#include "search/root.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>

#include "cuts/zero_half.hpp"
#include "heuristics/dive.hpp"
#include "heuristics/greedy.hpp"
#include "model/tuning.hpp"
#include "relax/simple_duals.hpp"
#include "relax/simplex/simplex.hpp"
#include "search/branch_and_bound.hpp"

namespace rainbow {
namespace {

// What a step costs.
constexpr Work bound_work_an_item = 20;
constexpr Work separation_work_an_item = 200;

}  // namespace

Root::Root(const Model& model, const RowIndex& rows, const Techniques& techniques, const Context& context,
           Outcome& best, FramePointer frame, LpMethod method)
    : model_(model),
      rows_(rows),
      techniques_(techniques),
      context_(context),
      best_(best),
      frame_(std::move(frame)),
      method_(method) {}

std::unique_ptr<LinearRelaxation> Root::make_relaxation() const {
  if (method_ == LpMethod::simplex) return std::make_unique<Simplex>(model_, cuts_, context_);
  return std::make_unique<Descent>(*scales_, context_);
}

Work Root::use_duals(Duals duals) {
  bound_.compute(model_, cuts_, std::move(duals));
  const Weight bound = bound_.value();
  best_.tighten(bound,
                frame_ && bound < best_.bound ? by_duals(frame_, {model_, cuts_, bound_.duals()}, bound) : Reason());
  return bound_work_an_item * model_.size();
}

Steps Root::search_locally(std::uint64_t passes) {
  for (bool pays = local_.has_value(); pays;) {
    const Weight before = local_->best_value();
    const Work work = local_->run(passes * model_.size(), best_.bound);
    if (local_->best_value() > best_.value) best_.offer(model_, local_->best_solution());
    pays = static_cast<double>(local_->best_value() - before) >
           tuning::least_local_gain * static_cast<double>(best_.bound - before);
    co_yield work;
  }
}

Steps Root::try_simple_bound() {
  co_yield use_duals(in_fixed_point(simple_duals(model_, Spread::all_rows), frame_ ? tuning::usual_margin : 0));
  if (techniques_.local_search) local_.emplace(model_, rows_, model_.size(), context_).start_from(best_.items);
  co_yield search_locally(tuning::passes_at_first);
  co_yield test_parity();
}

Steps Root::test_parity() {
  const Weight target = best_.bound;
  if (!techniques_.parity || bound_.slack(target) < 0 || (frame_ && target > best_.to_beat() + 1)) co_return;
  ParityObstacle obstacle;
  co_yield find_parity_obstacle(model_, bound_, target, context_, obstacle);
  if (obstacle.modulus == 0) co_return;
  best_.tighten(target - 1, frame_ ? by_parity(frame_, {model_, cuts_, bound_.duals()}, std::move(obstacle), target - 1)
                                   : Reason());
  co_yield Work{0};
  co_yield search_locally(tuning::passes_with_a_better_bound);
}

void Root::adopt(const PricedMatching& matching) {
  assert(cuts_.size() == 0);
  Duals duals = matching.row_duals();
  std::vector<Cut> blossoms;
  std::vector<std::int32_t> counts(model_.size());
  for (const auto& [blossom, dual] : matching.blossom_duals()) {
    context_.check();
    blossoms.push_back(halve(model_, rows_, cuts_, matching.rows_of_blossom(blossom), {}, counts));
    duals.push_back(dual);
  }
  point_ = Iterate::origin(model_);
  matching.store(point_);
  renew_cuts(std::move(blossoms));
  use_duals(std::move(duals));
  std::ranges::transform(bound_.duals(), point_.duals.begin(),
                         [](Fine dual) { return static_cast<double>(dual) / fine_unit; });
}

Steps Root::refine() { return relax(tuning::rounds_to_refine, tuning::lag_after_refining); }

Steps Root::relax(int usual_rounds, double greatest_lag) {
  const std::unique_ptr<LinearRelaxation> lp = make_relaxation();
  lp->load(Domain(model_, rows_), point_);
  const bool is_exact = method_ == LpMethod::simplex;
  double least = HUGE_VAL;
  for (int round = 1;; ++round) {
    lp->improve(no_cutoff);
    estimate_ = lp->estimate();
    if (round == 1 || is_exact || lp->bound() < least) {
      least = lp->bound();
      duals_ = lp->duals();
    }
    co_yield lp->take_work();
    is_solved_ = is_exact
                     ? lp->has_converged()
                     : round >= tuning::least_rounds_at_the_root &&
                           std::abs(lp->bound() - estimate_) < std::min(tuning::close_enough * gap(), greatest_lag);
    const int most_rounds =
        is_exact ? tuning::most_simplex_rounds : (gap() < 0 ? tuning::patience_within_reach : 1) * usual_rounds;
    if (is_solved_ || (!is_exact && least < static_cast<double>(best_.to_beat()) + 1) || round >= most_rounds) break;
    if (model_.size() >= tuning::least_items_for_early_bounds && round % 3 == 1)
      co_yield use_duals(in_fixed_point(duals_));
  }
  lp->store(point_);
  if (local_ && cuts_.size() == 0) local_->focus(duals_);
  // Coarse duals may land on the exact ones where the LP has only come near them, and make for a shorter proof.
  if (gap() < 1) co_yield use_duals(in_fixed_point(duals_, HUGE_VAL));
  const double slack = std::abs(least - static_cast<double>(best_.to_beat()) - 1);
  co_yield use_duals(in_fixed_point(duals_, frame_ ? std::min(tuning::usual_margin, slack / 8) : 0));
}

Steps Root::round(std::uint64_t passes) {
  if (frame_) co_return;
  const ItemList rounded = round_values(model_, values());
  best_.offer(model_, rounded);
  if (local_) local_->start_from(rounded);
  co_yield bound_work_an_item* model_.size();
  co_yield search_locally(passes);
}

Steps Root::relax_and_round() {
  if (point_.open.empty()) point_ = Iterate::origin(model_);
  scales_.emplace(model_, rows_, cuts_, context_);
  co_yield relax(tuning::rounds_at_first);
  co_yield round(tuning::passes_with_a_better_bound);
}

Steps Root::dive_once() {
  if (!techniques_.diving) co_return;
  const std::unique_ptr<Relaxation> relaxation = make_relaxation();
  Domain domain(model_, rows_);
  Iterate point = point_;
  bool alive = domain.propagate();
  for (point.keep_open_items(domain); alive && !point.open.empty();) {
    alive = dive_deeper(*relaxation, domain, point, best_.to_beat(), random_);
    if (alive && point.open.empty()) best_.offer(model_, domain.taken());
    co_yield relaxation->take_work();
  }
}

void Root::renew_cuts(std::vector<Cut> fresh) {
  if (frame_ && !fresh.empty()) derive_cuts(*frame_, model_, cuts_, fresh);
  context_.tally().add(Counter::cuts, fresh.size());
  cuts_.renew(model_, std::move(fresh), point_.duals);
  scales_.emplace(model_, rows_, cuts_, context_);
}

bool Root::cuts_still_pay() const {
  return techniques_.cuts && cut_rounds_ < tuning::most_cut_rounds && weak_cut_rounds_ < tuning::most_weak_rounds;
}

Steps Root::cut() {
  const double gap_before = gap();
  const double estimate_before = estimate_;
  const std::vector<double> point = values();
  Separation separation{model_,
                        rows_,
                        cuts_,
                        point,
                        tuning::least_cuts + model_.row_end / tuning::rows_for_a_cut,
                        static_cast<std::uint64_t>(cut_rounds_++),
                        context_,
                        frame_ != nullptr};
  separate(separation);
  co_yield separation.work + separation_work_an_item* model_.size();
  if (separation.found.empty()) {
    weak_cut_rounds_ = tuning::most_weak_rounds;
    co_return;
  }
  renew_cuts(std::move(separation.found));
  co_yield relax(tuning::rounds_after_cuts);
  const double weak_share = model_.is_unit() ? tuning::unit_weak_share : tuning::general_weak_share;
  weak_cut_rounds_ =
      estimate_before - estimate_ <= weak_share * std::abs(gap_before) + tuning::weak_weight ? weak_cut_rounds_ + 1 : 0;
}

Steps Root::finish() {
  renew_cuts({});
  co_yield relax(tuning::rounds_before_tree);
  co_yield dive_once();
  co_yield round(tuning::passes_before_tree);
  co_yield test_parity();
}

Steps Root::search_tree() {
  TreeHelpers helpers{local_ ? &*local_ : nullptr, techniques_.diving, frame_, &cuts_};
  const auto make = [this] { return make_relaxation(); };
  TreeSetup setup{model_, rows_, make, std::make_shared<Iterate>(point_), techniques_.fixing};
  setup.cuts = &cuts_;
  setup.probes = method_ == LpMethod::simplex;
  return branch_and_bound(std::move(setup), std::move(helpers), techniques_, context_, best_);
}

}  // namespace rainbow
