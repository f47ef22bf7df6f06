#include "matching/search/component_search.hpp"

#include "core/race.hpp"
#include "matching/capacitated/cut_rows.hpp"
#include "matching/capacitated/hot_rows.hpp"
#include "matching/ordinary/side_search.hpp"
#include "matching/search/bitset_search.hpp"
#include "matching/search/regions.hpp"
#include "matching/search/root.hpp"
#include "matching/search/search.hpp"
#include "matching/weights/lexicographic.hpp"
#include "matching/width/load_tables.hpp"
#include "matching/width/tables.hpp"

namespace rainbow {
namespace {

// The bitset search is the fastest on few items, but its nodes grow so steeply that it soon gets only a short try.
struct BitsetTry {
  std::uint32_t most_items;
  std::uint64_t nodes;
};
constexpr std::array<BitsetTry, 3> bitset_tries = {{{64, 20'000}, {84, 1'500}, {128, 100}}};
// With a greater share of the items in three binding rows, prices on those rows take longer to settle than the LP does.
constexpr double most_in_three_rows = 0.5;
// Branching on those rows suits a few of them. With more than this it gets less and less of the work.
constexpr double side_constraints_for_an_even_share = 100;
// Tables that cost no more than a first LP and its rounding are filled at once.
constexpr Work cheap_tables_an_item = 3 * microsecond;
// A small capacitated packing has no bitset search, and its LP costs about this much more.
constexpr Work cheap_load_tables = 300 * microsecond;
// A sparse packing is more likely to be narrow than to meet a simple bound, and a dense one the other way round.
constexpr std::uint64_t most_items_a_row_if_sparse = 2;
// A very dense one is seldom narrow, and costly to look at.
constexpr std::uint64_t most_items_a_row_for_cheap_tables = 6;
// Dearer ones wait until the other methods have had this share of their work, which bounds the loss either way.
constexpr double wait_for_tables = 0.25;
constexpr Work dearest_tables = 60'000 * millisecond;
// A restart on fewer items repeats the root, so the further that has got, the more items must go for it to pay.
constexpr double most_left_after_lp = 0.8;
constexpr double most_left_during_cuts = 0.3;
constexpr double most_left_before_tree = 0.5;
// A region is solved again each time it grows, which pays only while it is a small share of a large packing.
constexpr double greatest_region_share = 0.125;
constexpr std::uint32_t least_items_for_regions = 400;
// Folding costs a few searches for each piece, which pays where the component is large and no block is most of it.
constexpr std::uint32_t least_items_for_folding = 200;
constexpr double greatest_unfolded_share = 0.6;
// Rounds of cuts between two dives.
constexpr int cut_rounds_a_dive = 4;
constexpr int capacitated_cut_rounds_a_dive = 2;  // Dives find more than its local search does.
// A method that suits the structure seen is the favorite: it starts ahead of the LP, and keeps most of the work.
constexpr double favorite_share = 6;
constexpr Work favorite_head_start_an_item = 20 * microsecond;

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
                                           ? ordinary_view_of(packing_, most_in_three_rows, context_)
                                           : std::nullopt;
    if (view && view->side_constraints.empty()) co_yield solve_ordinary(packing_, std::move(*view), context_, best_);
    Root root(packing_, rows_, techniques_, context_, best_);
    const bool sparse = packing_.size() <= most_items_a_row_if_sparse * packing_.row_end;
    if (sparse) co_yield try_tables(cheap_tables());
    co_yield root.try_simple_bound();
    if (!sparse && packing_.size() <= most_items_a_row_for_cheap_tables * packing_.row_end)
      co_yield try_tables(cheap_tables());
    co_yield try_folding();

    // Structure that the LP handles badly: weights that are nearly equal, and odd sets in a graph that is nearly
    // ordinary.
    co_yield try_lexicographic();
    if (view) co_yield price_ordinary_view(std::move(*view));

    // A bound and a matching. The closer they are, the more items are ruled out.
    co_yield root.relax_and_round();
    co_yield restart(root.subproblem(), most_left_after_lp);
    co_yield try_regions(root);
    co_yield root.dive_once();
    co_yield restart(root.subproblem(), most_left_after_lp);

    // Cuts, for as long as they close a fair share of the gap.
    for (int round = 0; root.cuts_still_pay(); ++round) {
      co_yield root.cut();
      if (round % (packing_.capacitated() ? capacitated_cut_rounds_a_dive : cut_rounds_a_dive) != 1) continue;
      co_yield root.dive_once();
      co_yield restart(root.subproblem(), most_left_during_cuts);
    }
    co_yield root.finish();
    co_yield restart(root.subproblem(), most_left_before_tree);

    // What is left is hard, and worth a search for dearer tables.
    co_yield try_tables(dearest_tables);
    co_yield root.search_tree();
  }

  void enter_favorite(Steps steps) {
    race_.enter(std::move(steps), favorite_share, favorite_head_start_an_item * packing_.size());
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
    co_yield restart(std::move(rest), most_left_after_lp);
    const double share = std::min(1.0, side_constraints_for_an_even_share / static_cast<double>(terms.prices.size()));
    race_.enter(branch_on_side_constraints(*ordinary_, std::move(terms), context_, best_), share);
  }

  [[nodiscard]] Work cheap_tables() const { return cheap_tables_an_item * packing_.size(); }

  // Looks hard for tables of that work, and takes dearer ones that turn up on the way.
  Steps try_tables(Work sought) {
    if (!techniques_.tables || packing_.exact_size) co_return;
    Work work = 0;
    std::optional<Decomposition> tree = find_decomposition(packing_, rows_, tables_to_beat_, sought, context_, work);
    if (tree) {
      tables_to_beat_ = tree->work / 2;
      const Work price = packing_.capacitated() ? load_tables_work(packing_, *tree) : tree->work;
      const Work cheap = cheap_tables() + (packing_.capacitated() ? cheap_load_tables : 0);
      const double wait = price <= cheap ? 0 : wait_for_tables * static_cast<double>(price);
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
    if (!techniques_.folding || packing_.exact_size || packing_.size() < least_items_for_folding) co_return;
    std::optional<CutRowTree> tree = cut_row_tree(packing_, rows_, greatest_unfolded_share, context_);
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
    if (!techniques_.regions || packing_.exact_size || packing_.size() < least_items_for_regions) co_return;
    const auto solve = packing_.capacitated() ? solve_by_hot_rows : solve_by_regions;
    enter_favorite(solve(packing_, root.duals(), root.values(), greatest_region_share, techniques_, context_, best_));
    co_yield Work{0};
  }

  const Packing& packing_;
  Techniques techniques_;
  const Context& context_;
  Outcome& best_;
  RowIndex rows_;
  std::optional<PricedMatching> ordinary_;
  Work tables_to_beat_ = dearest_tables;
  Race race_;  // last, since its runners use the rest
};

}  // namespace

Steps search_component(const Packing& packing, Techniques techniques, const Context& context, Outcome& best) {
  const auto* const fit = std::ranges::lower_bound(bitset_tries, packing.size(), {}, &BitsetTry::most_items);
  if (techniques.bitset && !packing.capacitated() && fit != bitset_tries.end()) {
    const auto search = packing.size() <= BitsetSearch<1>::capacity ? search_by_bitset<1> : search_by_bitset<2>;
    co_yield search(packing, fit->nodes, context, best);
  }
  const auto search = std::make_unique<ComponentSearch>(packing, techniques, context, best);
  while (!search->race().ended()) co_yield search->race().advance(context);
}

}  // namespace rainbow
