#include "matching/search/root.hpp"

#include <cmath>
#include <numeric>

#include "matching/capacitated/exchange_search.hpp"
#include "matching/greedy.hpp"
#include "matching/search/chain_search.hpp"
#include "matching/search/dive.hpp"
#include "matching/search/parity.hpp"
#include "matching/search/tree.hpp"
#include "matching/tuning.hpp"
#include "matching/weights/objective_shift.hpp"

namespace rainbow {
namespace {

// What a step costs.
constexpr Work bound_work_an_item = 20;
constexpr Work separation_work_an_item = 200;

std::unique_ptr<LocalSearch> local_search_for(const Packing& packing, const RowIndex& rows, const Context& context) {
  if (packing.capacitated()) return std::make_unique<ExchangeSearch>(packing, rows, packing.size(), context);
  return std::make_unique<ChainSearch>(packing, rows, packing.size(), context);
}

Cut size_equation(const Packing& packing) {
  Cut cut{std::vector<int>(packing.size()), std::vector<double>(packing.size(), 1),
          static_cast<std::int32_t>(packing.exact_size.value_or(0)), true};
  std::iota(cut.items.begin(), cut.items.end(), 0);
  return cut;
}

}  // namespace

Root::Root(const Packing& packing, const RowIndex& rows, const Techniques& techniques, const Context& context,
           Outcome& best)
    : packing_(packing),
      rows_(rows),
      techniques_(techniques),
      context_(context),
      best_(best),
      local_(local_search_for(packing, rows, context)) {
  if (packing.exact_size) cuts_.push_back(size_equation(packing));
}

Work Root::use_duals(std::vector<double> duals) {
  duals_ = std::move(duals);
  duals_.resize(packing_.row_end + cuts_.size());
  bound_.compute(packing_, cuts_, duals_);
  best_.tighten(bound_.value());
  return bound_work_an_item * packing_.size();
}

Steps Root::search_locally(std::uint64_t passes) {
  for (bool pays = techniques_.local_search; pays;) {
    const Weight before = local_->best_value();
    const Work work = local_->run(passes * packing_.size(), best_.bound);
    if (local_->best_value() > best_.value) best_.offer(packing_, local_->best_matching());
    pays = static_cast<double>(local_->best_value() - before) >
           tuning::least_local_gain * static_cast<double>(best_.bound - before);
    co_yield work;
  }
}

Steps Root::try_simple_bound() {
  co_yield use_duals(even_duals(packing_));
  local_->start_from(best_.items);
  co_yield search_locally(tuning::passes_at_first);
  co_yield test_parity();
}

Steps Root::test_parity() {
  Work work = 0;
  const bool refuted = techniques_.parity && parity_refutes(packing_, bound_, best_.bound, context_, work);
  if (refuted) best_.tighten(best_.bound - 1);
  co_yield work;
  if (refuted) co_yield search_locally(tuning::passes_with_a_better_bound);
}

Steps Root::relax(int most_rounds) {
  Descent descent(*model_, context_);
  descent.load(point_);
  for (int round = 1; round <= most_rounds; ++round) {
    descent.improve();
    estimate_ = descent.estimate();
    best_.tighten(descent.whole_bound());
    co_yield descent.take_work();
    if (is_solved(descent, round, gap())) break;
  }
  descent.store(point_, no_matching);
  if (has_only_rows()) local_->focus(descent.duals());
  co_yield use_duals(descent.duals());
}

Steps Root::round(std::uint64_t passes) {
  const ItemList rounded = round_values(packing_, values());
  best_.offer(packing_, rounded);
  local_->start_from(rounded);
  co_yield bound_work_an_item* packing_.size();
  co_yield search_locally(passes);
}

Steps Root::relax_and_round() {
  model_.emplace(packing_, cuts_, context_);
  point_ = LpPoint::origin(*model_);
  co_yield relax(tuning::rounds_at_first);
  co_yield round(tuning::passes_with_a_better_bound);
}

Steps Root::dive_once() {
  if (!techniques_.diving) co_return;
  Descent descent(*model_, context_);
  for (LpPoint point = point_; !point.open.empty();) {
    dive_deeper(descent, packing_, point, best_.to_beat(), random_);
    if (point.open.empty()) best_.offer(packing_, point.taken);
    co_yield descent.take_work();
  }
}

// Keeps the cuts that have a dual, and adds others.
void Root::replace_cuts(std::vector<Cut> fresh) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < cuts_.size(); ++i) {
    if (point_.duals[packing_.row_end + i] == 0 && !cuts_[i].exact) continue;
    point_.duals[packing_.row_end + kept] = point_.duals[packing_.row_end + i];
    std::swap(cuts_[kept++], cuts_[i]);
  }
  cuts_.resize(kept);
  point_.duals.resize(packing_.row_end + kept);
  std::ranges::move(fresh, std::back_inserter(cuts_));
  model_.emplace(packing_, cuts_, context_);
  point_.duals.resize(model_->row_end());
}

bool Root::cuts_still_pay() const { return techniques_.cuts && cut_rounds_.still_pay(); }

Steps Root::cut() {
  const double gap_before = gap();
  const double estimate_before = estimate_;
  Work work = separation_work_an_item * packing_.size();
  std::vector<Cut> fresh = cut_rounds_.separate(packing_, rows_, cuts_, values(), context_, work);
  co_yield work;
  if (fresh.empty()) co_return;
  context_.tally().add(Counter::cuts, fresh.size());
  replace_cuts(std::move(fresh));
  co_yield relax(tuning::rounds_after_cuts);
  cut_rounds_.judge(packing_, gap_before, estimate_before - estimate_);
}

Steps Root::finish() {
  replace_cuts({});
  co_yield relax(tuning::rounds_before_tree);
  co_yield dive_once();
  co_yield round(tuning::passes_before_tree);
  co_yield test_parity();
}

Steps Root::search_tree() {
  return branch_and_bound(*model_, point_, techniques_.local_search ? local_.get() : nullptr, techniques_, context_,
                          best_);
}

Subproblem Root::subproblem() const {
  return subproblem_reaching(best_.to_beat() + 1, packing_, cuts_, bound_, context_);
}

}  // namespace rainbow
