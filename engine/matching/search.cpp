#include "matching/search.hpp"

#include "lp/dual_bound.hpp"
#include "lp/pricing.hpp"
#include "matching/bitset_search.hpp"
#include "matching/components.hpp"
#include "matching/greedy.hpp"
#include "matching/lagrangian.hpp"
#include "matching/local_search.hpp"
#include "matching/lp_tree.hpp"
#include "matching/near_chordal.hpp"
#include "matching/parity.hpp"
#include "matching/zero_half.hpp"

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
        walk_(packing, rows_, packing.size(), budget) {}

  void run() {
    walk_.start_from(best_.items);
    duals_ = even_duals(packing_);
    bound_.compute(packing_, {}, duals_);
    best_.tighten(bound_.value());
    if (walk(8) || refute()) return;
    if (techniques_.lagrangian && packing_.size() > std::min(4 * packing_.row_end, 2000U)) {
      duals_ = lagrangian_duals(packing_, to_beat(), 100, budget_);
      if (use_duals() || walk(8) || restart()) return;
    }

    Relaxation relaxation = solve_relaxation(packing_, duals_, best_.items, budget_);
    duals_ = std::move(relaxation.duals);
    if (use_duals() || round(relaxation.values, 32) || restart()) return;

    LinearProgram program(packing_, budget_);
    program.add_columns(all_items(packing_));
    program.set_basis(relaxation.basis);
    program.solve_dual();
    if (techniques_.cuts && cut(program)) return;
    if (round(program.values(), 128) || restart()) return;
    search_lp_tree({packing_, rows_, cuts_, program}, goal_, techniques_, budget_, best_);
  }

 private:
  [[nodiscard]] Weight to_beat() const { return best_.to_beat(goal_); }

  bool settled() {
    if (goal_.report) goal_.report(best_.value, best_.bound);
    return best_.settles(goal_) || budget_.exhausted();
  }

  bool use_duals() {
    bound_.compute(packing_, cuts_, duals_);
    best_.tighten(bound_.value());
    if (cuts_.empty()) walk_.focus(duals_);
    return settled();
  }

  // Goes on in rounds of `passes` over the items for as long as they improve.
  bool walk(std::uint64_t passes) {
    for (Weight before = -1; techniques_.local_search && before < walk_.best_value() && !settled();) {
      before = walk_.best_value();
      walk_.run(passes * packing_.size(), best_.bound);
      if (walk_.best_value() > best_.value) best_.offer(packing_, walk_.best_matching());
    }
    return settled();
  }

  bool round(std::span<const double> values, std::uint64_t passes) {
    const ItemList rounded = round_values(packing_, values);
    best_.offer(packing_, rounded);
    walk_.start_from(rounded);
    return walk(passes);
  }

  bool refute() {
    if (techniques_.parity && parity_refutes(packing_, bound_, best_.bound, budget_)) {
      best_.tighten(best_.bound - 1);
      return walk(8);
    }
    return false;
  }

  // Starts over without the items that the bound rules out, if they are many.
  bool restart() {
    if (!techniques_.fixing) return false;
    const Weight threshold = to_beat();
    const DualBound::Fine slack = bound_.slack(threshold + 1);
    ItemList usable;
    for (std::uint32_t item = 0; item < packing_.size(); ++item) {
      if (-bound_.gain(item) <= slack) usable.push_back(item);
    }
    if (usable.size() >= packing_.size() - packing_.size() / 6) return false;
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

  void drop_slack_cuts(LinearProgram& program) {
    std::vector<int> slack_rows;
    std::vector<Cut> binding;
    for (std::size_t i = 0; i < cuts_.size(); ++i) {
      if (program.activities()[packing_.row_end + i] < cuts_[i].limit - 1e-3) {
        slack_rows.push_back(static_cast<int>(packing_.row_end + i));
      } else {
        binding.push_back(std::move(cuts_[i]));
      }
    }
    cuts_ = std::move(binding);
    program.remove_rows(slack_rows);
    program.solve_dual();
  }

  // Rounds of cuts, for as long as they close a fair share of the gap.
  bool cut(LinearProgram& program) {
    for (int pass = 0, weak = 0; pass < 60 && weak < 2; ++pass) {
      const double before = program.objective();
      const auto fresh = separate_zero_half(packing_, rows_, cuts_, program, 10 + packing_.row_end / 8, pass, budget_);
      if (fresh.empty()) break;
      budget_.tally().add(Counter::cuts, fresh.size());
      cuts_.insert(cuts_.end(), fresh.begin(), fresh.end());
      program.add_cuts(fresh);
      program.solve_dual();
      drop_slack_cuts(program);
      duals_ = program.duals();
      if (use_duals() || round(program.values(), 4)) return true;
      const double gap = before - static_cast<double>(to_beat()) - 1;
      weak = before - program.objective() <= 0.02 * gap + 1e-6 ? weak + 1 : 0;
    }
    return false;
  }

  const Packing& packing_;
  const Goal& goal_;
  const Techniques& techniques_;
  const Budget& budget_;
  Outcome& best_;
  RowIndex rows_;
  LocalSearch walk_;
  std::vector<double> duals_;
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
