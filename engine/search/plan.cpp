#include "search/plan.hpp"

#include <algorithm>
#include <atomic>
#include <memory>
#include <optional>

#include "core/race.hpp"
#include "heuristics/greedy.hpp"
#include "model/size_row.hpp"
#include "model/tuning.hpp"
#include "search/branch_and_bound.hpp"
#include "search/by_flow.hpp"
#include "search/decompose/cores.hpp"
#include "search/decompose/cut_rows.hpp"
#include "search/decompose/lexicographic.hpp"
#include "search/decompose/neighborhoods.hpp"
#include "search/decompose/regions.hpp"
#include "search/restart.hpp"
#include "search/root.hpp"
#include "search/search.hpp"
#include "special/b_matching.hpp"
#include "special/bitset_search.hpp"
#include "special/clause_learning.hpp"
#include "special/width/load_tables.hpp"
#include "special/width/tables.hpp"

namespace rainbow {
namespace {

template <std::size_t Words>
Work search_by_bitset(const Model& model, std::uint64_t nodes, const Context& context, Outcome& best) {
  constexpr Work work_of_a_node = 150 * Words * Words;
  BitsetSearch<Words> search(context);
  search.assign(model);
  search.run(best, {}, nodes);
  return work_of_a_node * static_cast<Work>(search.nodes());
}

class Plan {
 public:
  Plan(const Model& model, const Techniques& techniques, const Context& context, Outcome& best, FramePointer frame)
      : model_(model),
        techniques_(techniques),
        context_(context),
        best_(best),
        frame_(std::move(frame)),
        rows_(model, context),
        has_size_row_(size_row_of(model) != no_row),
        root_(model, rows_, techniques_, context, best, frame_) {
    race_.enter(steps());
  }

  [[nodiscard]] Race& race() { return race_; }

 private:
  Steps steps() {
    // Structure that gives the optimum outright.
    view_ = techniques_.ordinary_matching ? ordinary_view_of(model_, most_in_three_rows(), context_) : std::nullopt;
    if (view_ && view_->side_constraints.empty() && !frame_)
      co_yield solve_ordinary(model_, std::move(*view_), context_, best_);
    co_yield try_flow();
    co_yield try_b_matching();
    const bool sparse = model_.size() <= tuning::most_items_a_row_if_sparse * model_.row_end;
    if (sparse) co_yield try_tables(cheap_tables());
    co_yield root_.try_simple_bound();
    if (!sparse && model_.size() <= tuning::most_items_a_row_for_cheap_tables * model_.row_end)
      co_yield try_tables(cheap_tables());
    co_yield try_folding();

    // Structure that the LP handles badly: weights that are nearly equal, and odd sets in a graph that is nearly
    // ordinary.
    co_yield try_lexicographic();
    if (view_) co_yield try_ordinary_view();

    // A bound and a solution. The closer they are, the more items are ruled out.
    enter_clause_learning();
    co_yield root_.relax_and_round();
    if (techniques_.ends_after_lp) co_return;
    co_yield restart(root_, root_.bound(), tuning::most_left_after_lp);
    co_yield try_regions();
    enter_simplex();
    co_yield dive_and_restart(root_, tuning::most_left_after_lp);
    enter_search_without_weights();
    co_yield cut_and_branch(root_);
  }

  Steps cut_and_branch(Root& root) {
    // Cuts, for as long as they close a fair share of the gap.
    for (int round = 0; root.cuts_still_pay(); ++round) {
      co_yield root.cut();
      if (frame_) {
        co_yield restart(root, root.bound(), tuning::most_left_in_a_proof_during_cuts);
      } else if (round % (model_.is_unit() ? tuning::cut_rounds_a_dive : tuning::general_cut_rounds_a_dive) == 1) {
        co_yield dive_and_restart(root, tuning::most_left_during_cuts);
      }
    }
    if (&root == &root_) co_yield try_cores();
    co_yield root.finish();
    co_yield restart(root, root.bound(),
                     frame_ ? tuning::most_left_in_a_proof_before_tree : tuning::most_left_before_tree);

    // What is left is hard, and worth a search for dearer tables.
    if (&root == &root_) {
      enter_neighborhoods();
      co_yield try_tables(tuning::dearest_tables);
    }
    co_yield root.search_tree();
  }

  // With a size row a flow's searches are no longer local, so it has to race.
  Steps try_flow() {
    std::optional<Network> network =
        techniques_.flow && may_suit_flow(model_) ? network_of(model_, context_) : std::nullopt;
    if (!network) return {};
    Steps steps = solve_by_flow(model_, std::move(*network), context_, best_, frame_);
    if (!has_size_row_ || frame_) return steps;
    enter_favorite(std::move(steps));
    return {};
  }

  Steps try_b_matching() {
    if (!techniques_.b_matching || model_.is_unit() || !is_b_matching(model_, rows_)) return {};
    return solve_b_matching(model_, rows_, context_, best_);
  }

  [[nodiscard]] bool gap_is_beyond_the_descent() const {
    const std::vector<double> values = root_.values();
    double total = 0;
    for (std::uint32_t item = 0; item < model_.size(); ++item)
      total += values[item] * std::abs(static_cast<double>(model_.weight(item)));
    return root_.estimate() - static_cast<double>(best_.to_beat()) < tuning::gap_beyond_the_descent * total;
  }

  void enter_simplex() {
    if (!techniques_.simplex || model_.row_end > tuning::most_rows_for_simplex) return;
    if (techniques_.needs_exact_lp) return race_.enter(by_simplex(), tuning::favorite_share);
    if (!root_.is_solved())
      race_.enter(by_simplex(), tuning::simplex_share,
                  -static_cast<Work>(tuning::simplex_share * tuning::wait_for_simplex));
  }

  Steps by_simplex() {
    Root root(model_, rows_, techniques_, context_, best_, frame_, LpMethod::simplex);
    co_yield root.relax_and_round();
    co_yield restart(root, root.bound(), tuning::most_left_after_lp);
    co_yield dive_and_restart(root, tuning::most_left_after_lp);
    co_yield cut_and_branch(root);
  }

  Steps try_cores() {
    if (!techniques_.cores || !techniques_.fixing || model_.size() < tuning::least_items_for_cores ||
        !gap_is_beyond_the_descent())
      co_return;
    co_yield root_.refine();
    const auto is_fractional = [](double value) {
      return value > tuning::barely_fractional && value < 1 - tuning::barely_fractional;
    };
    CoreSource source{root_.cuts(), root_.bound(), root_.estimate(),
                      static_cast<std::size_t>(std::ranges::count_if(root_.values(), is_fractional))};
    enter_favorite(search_cores(model_, rows_, std::move(source), techniques_, context_, best_));
    co_yield Work{0};
  }

  void enter_neighborhoods() {
    if (!techniques_.neighborhoods || model_.size() < tuning::least_items_for_neighborhoods) return;
    std::vector<float> reduced_costs(model_.size());
    for (std::uint32_t item = 0; item < model_.size(); ++item)
      reduced_costs[item] = static_cast<float>(root_.bound().reduced_cost(item));
    race_.enter(search_neighborhoods(model_, rows_, std::move(reduced_costs), techniques_, context_, best_), 1,
                -tuning::wait_for_neighborhoods);
  }

  // For a model that has no solution yet, or one that can meet its simple bound only by filling every row of some set.
  void enter_clause_learning() {
    if (!techniques_.clause_learning || model_.size() < tuning::least_items_for_clause_learning) return;
    const DualBound& bound = root_.bound();
    const bool at_bound = best_.found();
    if (at_bound && (bound.slack(best_.bound) < 0 || bound.slack(best_.bound) >= fine_unit / coarse_unit)) return;
    race_.enter(by_clause_learning(at_bound ? bound : DualBound(), at_bound ? best_.bound : no_solution),
                tuning::clause_learning_share, -tuning::wait_for_clause_learning);
  }

  Steps by_clause_learning(DualBound bound, Weight target) {
    if (target == no_solution ? best_.found() : best_.bound < target) co_return;
    const CutPool no_cuts;
    Subproblem wanted =
        target == no_solution
            ? Subproblem{submodel(model_, all_items(model_), context_), 0, std::identity()}
            : subproblem_of({model_, rows_, no_cuts, bound, target, {}, true}, 1, context_).value_or(Subproblem());
    if (!wanted.postsolve || !suits_clause_learning(wanted.model, RowIndex(wanted.model, context_))) co_return;
    SatResult result;
    for (Steps steps = find_by_clause_learning(wanted.model, context_, result); !steps.ended();) {
      if (target == no_solution ? best_.found() : best_.bound < target) co_return;
      co_yield steps.advance(context_);
    }
    if (result.solution) {
      to_origins(wanted.model, *result.solution);
      best_.offer(model_, wanted.postsolve(std::move(*result.solution)));
    } else if (result.finished) {
      best_.tighten(std::max(best_.to_beat() + 1, target) - 1);
    }
  }

  // With weights the LP's bound has far to fall before it shows that there is no solution. Without, any fall does.
  void enter_search_without_weights() {
    if (frame_ || best_.found() || best_.cutoff > below_every_solution(model_)) return;
    bool weights_matter = false;
    for (std::uint32_t item = 0; item < model_.size(); ++item)
      weights_matter |= model_.weight(item) != model_.weight(0);
    for (std::uint32_t row = 1; row < model_.row_end; ++row)
      weights_matter |= model_.weight(0) != 0 && !model_.range(row).is_exact();
    if (weights_matter) race_.enter(search_without_weights());
  }

  Steps search_without_weights() {
    Model weightless = model_;
    weightless.known.clear();
    for (std::uint32_t item = 0; item < weightless.size(); ++item) weightless.set_weight(item, 0);
    Techniques techniques = techniques_;
    techniques.clause_learning = techniques.needs_exact_lp = false;
    Search search(std::move(weightless), techniques, context_);
    while (!search.ended() && !best_.found()) co_yield search.advance();
    if (search.best().found()) {
      best_.offer(model_, search.best().items);
    } else if (search.best().settled()) {
      best_.tighten(best_.to_beat());
    }
  }

  void enter_favorite(Steps steps) {
    race_.enter(std::move(steps), tuning::favorite_share, tuning::favorite_head_start_an_item * model_.size());
  }

  // Goes on with the subproblem alone, if it has far smaller weights or no more than `share` of the items.
  Steps restart(const Root& root, const DualBound& bound, double share) {
    if (!techniques_.fixing) return {};
    std::optional<Subproblem> rest = subproblem_of(
        {model_, rows_, root.cuts(), bound, best_.to_beat() + 1, frame_, techniques_.needs_exact_lp}, share, context_);
    Techniques to_the_end = techniques_;
    to_the_end.ends_after_lp = false;
    return rest ? search_instead(model_, std::move(*rest), to_the_end, context_, best_) : Steps();
  }

  Steps dive_and_restart(Root& root, double share) {
    if (frame_) co_return;
    co_yield root.dive_once();
    co_yield restart(root, root.bound(), share);
  }

  [[nodiscard]] double most_in_three_rows() const {
    if (!frame_) return tuning::most_in_three_rows;
    return model_.size() >= tuning::least_items_with_side_constraints_in_a_proof ? tuning::most_in_three_rows_in_a_proof
                                                                                 : 0;
  }

  Steps try_ordinary_view() {
    auto matching = std::make_unique<PricedMatching>(model_, *view_, context_);
    if (frame_) {
      Outcome unproved{0, max_total_weight, {}, best_.to_beat()};
      co_yield matching->find_duals(unproved);
      root_.adopt(*matching);
      co_yield Work{0};
      co_yield restart(root_, root_.bound(), tuning::most_left_after_lp);
      co_return;
    }
    co_yield matching->find_duals(best_);
    co_yield Work{0};
    const DualBound bound = matching->proved_bound();
    co_yield restart(root_, bound, tuning::most_left_after_lp);
    const auto start = std::make_shared<Iterate>(Iterate::origin(model_));
    matching->store(*start);
    // The first thread goes on from the matching at hand.
    spare_matching_ = std::move(matching);
    const auto make_matching = [this]() -> std::unique_ptr<Relaxation> {
      if (!spare_taken_.test_and_set()) return std::move(spare_matching_);
      return std::make_unique<PricedMatching>(model_, *view_, context_);
    };
    const double share =
        std::min(1.0, tuning::side_constraints_for_an_even_share / static_cast<double>(view_->side_constraints.size()));
    race_.enter(branch_and_bound({model_, rows_, make_matching, start, false}, {}, {.descending_targets = false},
                                 context_, best_),
                share);
  }

  [[nodiscard]] Work cheap_tables() const { return tuning::cheap_tables_an_item * model_.size(); }

  // Looks hard for tables of that work, and takes dearer ones that turn up on the way.
  Steps try_tables(Work sought) {
    if (!techniques_.tables || has_size_row_) co_return;
    Work work = 0;
    std::optional<Decomposition> tree = find_decomposition(model_, rows_, tables_to_beat_, sought, context_, work);
    if (tree) {
      tables_to_beat_ = tree->work / 2;
      const Work price = model_.is_unit() ? tree->work : load_tables_work(model_, *tree);
      const Work cheap = cheap_tables() + (model_.is_unit() ? 0 : tuning::cheap_load_tables);
      const double wait = price <= cheap ? 0 : tuning::wait_for_tables * static_cast<double>(price);
      // Dense tables are sure to end within their price, so once they have begun they keep nearly all the work.
      const double share = model_.is_unit() ? tuning::dense_tables_share : 1;
      race_.enter(fill_tables(std::move(*tree)), share, -static_cast<Work>(wait * share));
    }
    co_yield work;
  }

  Steps fill_tables(Decomposition tree) {
    Steps steps = model_.is_unit() ? solve_by_tables(model_, tree, context_, best_)
                                   : solve_by_load_tables(model_, tree, context_, best_);
    co_yield std::move(steps);
  }

  Steps try_folding() {
    if (!techniques_.folding || has_size_row_ || model_.size() < tuning::least_items_for_folding) co_return;
    std::optional<CutRowTree> tree = cut_row_tree(model_, rows_, tuning::greatest_unfolded_share, context_);
    if (!tree) co_return;
    // What is left after folding has nothing more to fold.
    techniques_.folding = false;
    enter_favorite(solve_by_cut_rows(model_, std::move(*tree), techniques_, context_, best_));
    co_yield Work{0};
  }

  Steps try_lexicographic() {
    const std::optional<LexicographicWeights> levels =
        techniques_.offsets && !model_.has_lower_limits() ? as_lexicographic(model_) : std::nullopt;
    if (!levels || levels->unit > techniques_.greatest_unit) co_return;
    enter_favorite(solve_lexicographically(model_, *levels, techniques_, context_, best_));
    techniques_.greatest_unit = levels->spread;  // for a restart
    co_yield Work{0};
  }

  Steps try_regions() {
    if (!techniques_.regions || has_size_row_ || model_.size() < tuning::least_items_for_regions) co_return;
    enter_favorite(solve_by_regions(model_, root_.duals(), root_.values(), tuning::greatest_region_share, techniques_,
                                    context_, best_));
    co_yield Work{0};
  }

  const Model& model_;
  Techniques techniques_;
  const Context& context_;
  Outcome& best_;
  FramePointer frame_;
  RowIndex rows_;
  bool has_size_row_;
  Root root_;
  std::optional<OrdinaryView> view_;
  std::unique_ptr<PricedMatching> spare_matching_;
  std::atomic_flag spare_taken_;
  Work tables_to_beat_ = tuning::dearest_tables;
  Race race_;  // last, since its runners use the rest
};

}  // namespace

Steps search_component(const Model& model, Techniques techniques, const Context& context, Outcome& best,
                       FramePointer frame) {
  if (frame) techniques = techniques.that_a_proof_can_follow();
  const auto* const fit =
      std::ranges::lower_bound(tuning::bitset_tries, model.size(), {}, &tuning::BitsetTry::most_items);
  if (techniques.bitset && model.is_unit() && fit != tuning::bitset_tries.end()) {
    const auto search = model.size() <= BitsetSearch<1>::capacity ? search_by_bitset<1> : search_by_bitset<2>;
    co_yield search(model, fit->nodes, context, best);
  }
  const auto plan = std::make_unique<Plan>(model, techniques, context, best, std::move(frame));
  while (!plan->race().ended()) co_yield plan->race().advance(context);
}

}  // namespace rainbow
