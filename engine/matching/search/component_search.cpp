#include "matching/search/component_search.hpp"

#include "core/race.hpp"
#include "matching/capacitated/cut_rows.hpp"
#include "matching/capacitated/hot_rows.hpp"
#include "matching/ordinary/side_search.hpp"
#include "matching/search/bitset_search.hpp"
#include "matching/search/regions.hpp"
#include "matching/search/root.hpp"
#include "matching/search/search.hpp"
#include "matching/tuning.hpp"
#include "matching/weights/lexicographic.hpp"
#include "matching/width/load_tables.hpp"
#include "matching/width/tables.hpp"

namespace rainbow {
namespace {

template <std::size_t Words>
Work search_by_bitset(const Packing& packing, std::uint64_t nodes, const Context& context, Outcome& best) {
  constexpr Work work_of_a_node = 150 * Words * Words;
  BitsetSearch<Words> search(context);
  search.assign(packing);
  search.run(best, {}, nodes);
  return work_of_a_node * static_cast<Work>(search.nodes());
}

class ComponentSearch {
 public:
  ComponentSearch(const Packing& packing, const Techniques& techniques, const Context& context, Outcome& best)
      : packing_(packing), techniques_(techniques), context_(context), best_(best), rows_(packing, context) {
    race_.enter(plan());
  }

  [[nodiscard]] Race& race() { return race_; }

 private:
  Steps plan() {
    // Structure that gives the optimum outright.
    std::optional<OrdinaryView> view = techniques_.ordinary_matching && !packing_.capacitated()
                                           ? ordinary_view_of(packing_, tuning::most_in_three_rows, context_)
                                           : std::nullopt;
    if (view && view->side_constraints.empty()) co_yield solve_ordinary(packing_, std::move(*view), context_, best_);
    Root root(packing_, rows_, techniques_, context_, best_);
    const bool sparse = packing_.size() <= tuning::most_items_a_row_if_sparse * packing_.row_end;
    if (sparse) co_yield try_tables(cheap_tables());
    co_yield root.try_simple_bound();
    if (!sparse && packing_.size() <= tuning::most_items_a_row_for_cheap_tables * packing_.row_end)
      co_yield try_tables(cheap_tables());
    co_yield try_folding();

    // Structure that the LP handles badly: weights that are nearly equal, and odd sets in a graph that is nearly
    // ordinary.
    co_yield try_lexicographic();
    if (view) co_yield price_ordinary_view(std::move(*view));

    // A bound and a matching. The closer they are, the more items are ruled out.
    co_yield root.relax_and_round();
    co_yield restart(root.subproblem(), tuning::most_left_after_lp);
    co_yield try_regions(root);
    co_yield root.dive_once();
    co_yield restart(root.subproblem(), tuning::most_left_after_lp);

    // Cuts, for as long as they close a fair share of the gap.
    for (int round = 0; root.cuts_still_pay(); ++round) {
      co_yield root.cut();
      if (round % (packing_.capacitated() ? tuning::capacitated_cut_rounds_a_dive : tuning::cut_rounds_a_dive) != 1)
        continue;
      co_yield root.dive_once();
      co_yield restart(root.subproblem(), tuning::most_left_during_cuts);
    }
    co_yield root.finish();
    co_yield restart(root.subproblem(), tuning::most_left_before_tree);

    // What is left is hard, and worth a search for dearer tables.
    co_yield try_tables(tuning::dearest_tables);
    co_yield root.search_tree();
  }

  void enter_favorite(Steps steps) {
    race_.enter(std::move(steps), tuning::favorite_share, tuning::favorite_head_start_an_item * packing_.size());
  }

  // Goes on with the subproblem alone, if it has far smaller weights or no more than `share` of the items. That settles
  // the component.
  Steps restart(Subproblem rest, double share) {
    if (!techniques_.fixing || (!rest.far_lighter && rest.packing.size() > share * packing_.size())) return {};
    return search_instead(packing_, std::move(rest), techniques_, context_, best_);
  }

  Steps price_ordinary_view(OrdinaryView view) {
    ordinary_.emplace(packing_, std::move(view), context_);
    SideTerms terms;
    co_yield price_side_constraints(*ordinary_, terms, context_, best_);
    Subproblem rest{subpacking(packing_, ordinary_->usable_items(best_.to_beat() + 1), context_)};
    co_yield restart(std::move(rest), tuning::most_left_after_lp);
    const double share =
        std::min(1.0, tuning::side_constraints_for_an_even_share / static_cast<double>(terms.prices.size()));
    race_.enter(branch_on_side_constraints(*ordinary_, std::move(terms), context_, best_), share);
  }

  [[nodiscard]] Work cheap_tables() const { return tuning::cheap_tables_an_item * packing_.size(); }

  // Looks hard for tables of that work, and takes dearer ones that turn up on the way.
  Steps try_tables(Work sought) {
    if (!techniques_.tables || packing_.exact_size) co_return;
    Work work = 0;
    std::optional<Decomposition> tree = find_decomposition(packing_, rows_, tables_to_beat_, sought, context_, work);
    if (tree) {
      tables_to_beat_ = tree->work / 2;
      const Work price = packing_.capacitated() ? load_tables_work(packing_, *tree) : tree->work;
      const Work cheap = cheap_tables() + (packing_.capacitated() ? tuning::cheap_load_tables : 0);
      const double wait = price <= cheap ? 0 : tuning::wait_for_tables * static_cast<double>(price);
      race_.enter(fill_tables(std::move(*tree)), 1, -static_cast<Work>(wait));
    }
    co_yield work;
  }

  Steps fill_tables(Decomposition tree) {
    if (packing_.capacitated()) {
      co_yield solve_by_load_tables(packing_, tree, context_, best_);
    } else {
      solve_by_tables(packing_, tree, context_, best_);
      co_yield tree.work;
    }
  }

  Steps try_folding() {
    if (!techniques_.folding || packing_.exact_size || packing_.size() < tuning::least_items_for_folding) co_return;
    std::optional<CutRowTree> tree = cut_row_tree(packing_, rows_, tuning::greatest_unfolded_share, context_);
    if (!tree) co_return;
    // What is left after folding has nothing more to fold.
    techniques_.folding = false;
    enter_favorite(solve_by_cut_rows(packing_, std::move(*tree), techniques_, context_, best_));
    co_yield Work{0};
  }

  Steps try_lexicographic() {
    const std::optional<LexicographicWeights> levels =
        techniques_.offsets && !has_equalities(packing_) ? as_lexicographic(packing_) : std::nullopt;
    if (!levels || levels->unit > techniques_.greatest_unit) co_return;
    enter_favorite(solve_lexicographically(packing_, *levels, techniques_, context_, best_));
    techniques_.greatest_unit = levels->spread;  // for a restart
    co_yield Work{0};
  }

  Steps try_regions(const Root& root) {
    if (!techniques_.regions || packing_.exact_size || packing_.size() < tuning::least_items_for_regions) co_return;
    const auto solve = packing_.capacitated() ? solve_by_hot_rows : solve_by_regions;
    enter_favorite(
        solve(packing_, root.duals(), root.values(), tuning::greatest_region_share, techniques_, context_, best_));
    co_yield Work{0};
  }

  const Packing& packing_;
  Techniques techniques_;
  const Context& context_;
  Outcome& best_;
  RowIndex rows_;
  std::optional<PricedMatching> ordinary_;
  Work tables_to_beat_ = tuning::dearest_tables;
  Race race_;  // last, since its runners use the rest
};

}  // namespace

Steps search_component(const Packing& packing, Techniques techniques, const Context& context, Outcome& best) {
  const auto* const fit =
      std::ranges::lower_bound(tuning::bitset_tries, packing.size(), {}, &tuning::BitsetTry::most_items);
  if (techniques.bitset && !packing.capacitated() && fit != tuning::bitset_tries.end()) {
    const auto search = packing.size() <= BitsetSearch<1>::capacity ? search_by_bitset<1> : search_by_bitset<2>;
    co_yield search(packing, fit->nodes, context, best);
  }
  const auto search = std::make_unique<ComponentSearch>(packing, techniques, context, best);
  while (!search->race().ended()) co_yield search->race().advance(context);
}

}  // namespace rainbow
