#include "matching/search/search.hpp"

#include <cmath>
#include <optional>

#include "lp/dual_bound.hpp"
#include "lp/pricing.hpp"
#include "matching/components.hpp"
#include "matching/greedy.hpp"
#include "matching/search/bitset_search.hpp"
#include "matching/search/dive.hpp"
#include "matching/search/local_search.hpp"
#include "matching/search/near_chordal.hpp"
#include "matching/search/parity.hpp"
#include "matching/search/tree.hpp"
#include "matching/search/zero_half.hpp"

namespace rainbow {
namespace {

// The steps for one connected, reduced packing. Each returns true if it leaves nothing more to do.
class RootSearch {
 public:
  RootSearch(const Packing& packing, const Goal& goal, const Techniques& techniques, const Budget& budget,
             Outcome& best)
      : packing_(packing),
        goal_(goal),
        techniques_(techniques),
        budget_(budget),
        best_(best),
        rows_(packing, budget),
        local_(packing, rows_, packing.size(), budget) {}

  void run() {
    local_.start_from(best_.items);
    if (use_duals(even_duals(packing_)) || search_locally(4) || refute()) return;
    model_.emplace(packing_, cuts_, budget_);
    point_ = LpPoint::origin(*model_);
    if (relax(12) || round(8) || restart(0.8) || plunge() || restart(0.8)) return;
    if (techniques_.simplex && solve_exactly()) return;
    if (techniques_.cuts && cut()) return;
    if (plunge() || round(32) || restart(0.5)) return;
    search_tree(*model_, point_, techniques_.local_search ? &local_ : nullptr, goal_, techniques_, budget_, best_);
  }

 private:
  [[nodiscard]] Weight to_beat() const { return best_.to_beat(goal_); }
  // What the LP would still have to lose for the best matching to be proved.
  [[nodiscard]] double gap() const { return estimate_ - static_cast<double>(to_beat()) - 1; }

  bool settled() {
    if (goal_.report) goal_.report(best_.value, best_.bound);
    return best_.settles(goal_) || budget_.exhausted();
  }

  bool use_duals(const std::vector<double>& duals) {
    bound_.compute(packing_, cuts_, duals);
    best_.tighten(bound_.value());
    return settled();
  }

  // Descends until the bound has about met the estimate.
  bool relax(int most_rounds) {
    Descent program(*model_, budget_);
    program.load(point_);
    for (int round = 1; round <= most_rounds && !(program.bound() < static_cast<double>(to_beat()) + 0.999); ++round) {
      program.improve();
      estimate_ = program.estimate();
      if (round >= 3 && std::abs(program.bound() - estimate_) < 0.02 * gap()) break;
    }
    program.store(point_, 0);
    const std::vector<double> duals = program.duals();
    if (cuts_.empty()) local_.focus(duals);
    return use_duals(duals);
  }

  // Where the gap is within what the descent leaves open, the simplex method may close it. Its digits are enough for
  // small totals.
  bool solve_exactly() {
    if (gap() > bound_.fractional_value() - estimate_) return false;
    if (relax(24)) return true;
    if (gap() > 1e-5 * estimate_ + bound_.fractional_value() - estimate_ || to_beat() < 10000) return false;
    const Relaxation relaxation =
        solve_relaxation(packing_, {point_.duals.begin(), point_.duals.end()}, best_.items, budget_);
    best_.offer(packing_, round_values(packing_, relaxation.values));
    return use_duals(relaxation.duals) || restart(0.9);
  }

  // Goes on in rounds of `passes` over the items for as long as they improve.
  bool search_locally(std::uint64_t passes) {
    for (Weight before = -1; techniques_.local_search && before < local_.best_value() && !settled();) {
      before = local_.best_value();
      local_.run(passes * packing_.size(), best_.bound);
      if (local_.best_value() > best_.value) best_.offer(packing_, local_.best_matching());
    }
    return settled();
  }

  bool round(std::uint64_t passes) {
    const ItemList rounded = round_values(packing_, point_.values(packing_));
    best_.offer(packing_, rounded);
    local_.start_from(rounded);
    return search_locally(passes);
  }

  bool plunge() {
    if (!techniques_.diving) return false;
    Descent program(*model_, budget_);
    best_.offer(packing_, dive(program, packing_, point_, to_beat(), random_));
    return settled();
  }

  bool refute() {
    if (techniques_.parity && parity_refutes(packing_, bound_, best_.bound, budget_)) {
      best_.tighten(best_.bound - 1);
      return search_locally(8);
    }
    return false;
  }

  // Starts over without the items that the bound rules out, if no more than `share` of them are left.
  bool restart(double share) {
    if (!techniques_.fixing) return false;
    const Weight threshold = to_beat();
    const DualBound::Fine slack = bound_.slack(threshold + 1);
    ItemList usable;
    for (std::uint32_t item = 0; item < packing_.size(); ++item) {
      if (-bound_.gain(item) <= slack) usable.push_back(item);
    }
    if (static_cast<double>(usable.size()) > share * packing_.size()) return false;
    const Packing rest = subpacking(packing_, usable, budget_);
    Goal goal{threshold, best_.bound, {}};
    if (goal_.report)
      goal.report = [&](Weight value, Weight bound) { goal_.report(value, std::max(bound, threshold)); };
    Outcome outcome = search_packing(rest, goal, techniques_, budget_);
    to_origins(rest, outcome.items);
    best_.offer(packing_, std::move(outcome.items));
    best_.tighten(std::max(outcome.bound, threshold));
    return true;
  }

  // Keeps the cuts that have a price, and adds others.
  void replace_cuts(std::vector<Cut> fresh) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
      if (point_.duals[packing_.row_end + i] == 0) continue;
      point_.duals[packing_.row_end + kept] = point_.duals[packing_.row_end + i];
      std::swap(cuts_[kept++], cuts_[i]);
    }
    cuts_.resize(kept);
    point_.duals.resize(packing_.row_end + kept);
    std::ranges::move(fresh, std::back_inserter(cuts_));
    model_.emplace(packing_, cuts_, budget_);
    point_.duals.resize(model_->row_end());
  }

  // Rounds of cuts, for as long as they close a fair share of the gap.
  bool cut() {
    for (int pass = 0, weak = 0; pass < 60 && weak < 2; ++pass) {
      const double before = gap();
      const double estimate = estimate_;
      std::vector<Cut> fresh =
          separate_zero_half(packing_, rows_, cuts_, point_.values(packing_), 10 + packing_.row_end / 8, pass, budget_);
      if (fresh.empty()) break;
      budget_.tally().add(Counter::cuts, fresh.size());
      replace_cuts(std::move(fresh));
      if (relax(10) || (pass % 4 == 1 && (plunge() || restart(0.3)))) return true;
      weak = estimate - estimate_ <= 0.02 * std::abs(before) + 1e-3 ? weak + 1 : 0;
    }
    replace_cuts({});
    return relax(16);
  }

  const Packing& packing_;
  const Goal& goal_;
  const Techniques& techniques_;
  const Budget& budget_;
  Outcome& best_;
  RowIndex rows_;
  LocalSearch local_;
  Random random_{3};
  std::optional<LpModel> model_;
  LpPoint point_;
  double estimate_ = 0;
  std::vector<Cut> cuts_;
  DualBound bound_;
};

template <std::size_t Words>
void try_bitset(const Packing& packing, const Goal& goal, std::uint64_t nodes, const Budget& budget, Outcome& best) {
  BitsetSearch<Words> search(budget);
  search.assign(packing);
  search.run(best, goal, {}, nodes);
}

Outcome search_component(const Packing& packing, const Goal& goal, const Techniques& techniques, const Budget& budget) {
  Outcome best = quick_outcome(packing);
  best.tighten(goal.ceiling);
  budget.attempt([&] {
    if (best.settles(goal)) return;
    // A bitset search gets about the time that a first LP would take.
    if (techniques.bitset && packing.size() <= 64) {
      try_bitset<1>(packing, goal, 20'000, budget, best);
    } else if (techniques.bitset && packing.size() <= 128) {
      try_bitset<2>(packing, goal, 2'000, budget, best);
    }
    if (techniques.branch && !best.settles(goal)) branch_if_near_chordal(packing, goal, budget, best);
    if (!best.settles(goal)) RootSearch(packing, goal, techniques, budget, best).run();
  });
  return best;
}

}  // namespace

Outcome search_packing(const Packing& packing, const Goal& goal, const Techniques& techniques, const Budget& budget) {
  return solve_by_components(packing, goal, techniques.reductions, budget,
                             [&](const Packing& component, const Goal& part) {
                               return search_component(component, part, techniques, budget);
                             });
}

}  // namespace rainbow
