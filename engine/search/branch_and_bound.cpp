#include "search/branch_and_bound.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <mutex>
#include <optional>

#include "heuristics/dive.hpp"
#include "heuristics/greedy.hpp"
#include "model/tuning.hpp"
#include "relax/descent.hpp"

namespace rainbow {
namespace {

class BestGoal final : public TreeGoal {
 public:
  // With `several`, the outcome's bound holds only for the solutions that are not in there.
  BestGoal(TreeSetup setup, TreeHelpers helpers, const Techniques& techniques, const Context& context, Outcome& outcome,
           BestSolutions* several = nullptr)
      : model_(setup.model),
        helpers_(std::move(helpers)),
        descends_(techniques.descending_targets),
        enumerates_(techniques.exact_cover && setup.cuts != nullptr),
        context_(context),
        outcome_(outcome),
        best_(several),
        keeps_several_(several != nullptr),
        tree_(std::move(setup), *this, context) {}

  Steps run() {
    Weight step = descends_ ? std::max<Weight>(1, (outcome_.bound - outcome_.to_beat()) / tuning::first_steps_in_gap)
                            : max_total_weight;
    for (std::uint64_t last_nodes = 0; !outcome_.settled(); last_nodes = tree_.nodes()) {
      const Weight gap = outcome_.bound - outcome_.to_beat();
      const bool last =
          !descends_ || static_cast<double>(gap - step) <= static_cast<double>(step) * tuning::least_last_step;
      target_ = last ? outcome_.to_beat() + 1 : outcome_.bound + 1 - step;
      if (helpers_.frame) log_.emplace(helpers_.frame, *helpers_.cuts, target_);
      tree_.start(log_ ? &*log_ : nullptr);
      while (!tree_.ended()) co_yield search_a_slice();
      step = next_step(step, static_cast<double>(tree_.nodes()) /
                                 static_cast<double>(std::max(last_nodes, tuning::least_telling_nodes)));
    }
  }

  [[nodiscard]] Weight target() const override { return log_ ? target_ : std::max(target_, best_->value() + 1); }
  // A log cannot follow a rising target, so its try ends at a solution, and another begins.
  [[nodiscard]] bool is_reached() const override { return best_->value() >= (log_ ? target_ : outcome_.bound); }
  [[nodiscard]] bool wants_bound(Domain& /*domain*/) override { return true; }

  [[nodiscard]] ItemList visit(OpenNode& node) override {
    const Domain& domain = node.domain();
    if (domain.open_count() == 0) {
      best_->offer(domain.taken_weight(), domain.taken());
      return {};
    }
    round(domain, node.point());
    if (enumerates_ && enumerate(node)) return {};
    const std::uint32_t item = node.most_telling_item();
    if ((helpers_.dives || helpers_.local != nullptr) && tree_.spent() > resting_until_) look_for_solutions(node, item);
    return {item};
  }

 private:
  static Weight next_step(Weight step, double growth) {
    const double wanted = growth < 2 ? tuning::greatest_step_change : std::log(tuning::aimed_growth) / std::log(growth);
    const double change = std::clamp(wanted, 1 / tuning::greatest_step_change, tuning::greatest_step_change);
    return std::max<Weight>(1, static_cast<Weight>(static_cast<double>(std::min(step, max_total_weight / 4)) * change));
  }

  Work search_a_slice() {
    // A solution that ended a logged try must go on ending it.
    if (!keeps_several_) best_ = &of_this_slice_.emplace(outcome_.to_beat());
    Work work = 0;
    const bool went_on = context_.attempt([&] { work = tree_.advance(); });
    if (keeps_several_) {
      outcome_.raise_cutoff(best_->value());
    } else if (best_->found()) {
      outcome_.offer(model_, best_->solution());
    }
    if (!went_on) throw Stopped();
    if (!log_ && tree_.ended()) outcome_.tighten(target() - 1);
    if (log_ && tree_.ended() && !is_reached()) outcome_.tighten(target_ - 1, log_->finish());
    return work;
  }

  // Leaves out any item that does not fit beside the earlier ones.
  void round(const Domain& domain, const Iterate& point) {
    ItemList whole = domain.taken();
    for (const auto [item, value] : point.open) {
      if (value > tuning::clearly_fractional && value < 1 - tuning::clearly_fractional) return;
      if (value > 0.5F) whole.push_back(item);
    }
    if (total_weight(model_, whole) <= best_->value()) return;
    RowRoom room(model_);
    std::erase_if(whole, [&](std::uint32_t item) { return !room.take_if_fits(item); });
    const Weight value = total_weight(model_, whole);
    if (!model_.has_lower_limits() || is_solution(model_, whole)) best_->offer(value, std::move(whole));
  }

  // Says whether it has dealt with the node. Tries that fail are paid for by those that succeed, which each save two
  // nodes, and by a small share of the tree's work.
  bool enumerate(OpenNode& node) {
    const Work spent = tree_.spent();
    if (static_cast<double>(lost_on_enumeration_) > tuning::share_of_failed_enumerations * static_cast<double>(spent) ||
        !ExactCover::may_suit(node.domain()))
      return false;
    float depth = 0;
    for (const Iterate::Open& entry : node.point().open) depth += entry.value;
    if (depth > tuning::most_items_to_enumerate) return false;
    const Domain& domain = node.domain();
    const Work usual = (spent - spent_on_enumeration_) / std::max<Work>(static_cast<Work>(tree_.all_nodes()), 1);
    const Work allowed = tuning::nodes_for_an_enumeration * usual;
    ItemList open;
    open.reserve(domain.open_count());
    for (const Iterate::Open& entry : node.point().open) open.push_back(entry.item);
    const auto offer = [&](ItemList items) {
      items.insert(items.end(), domain.taken().begin(), domain.taken().end());
      const Weight value = total_weight(model_, items);
      best_->offer(value, std::move(items));
      return target();
    };
    ExactCover& cover = node.exact_cover();
    const bool finished = cover.load(domain, open, &node.proved_bound(), target()) &&
                          cover.seems_within(allowed, node.random()) &&
                          cover.run(tuning::overrun_of_an_enumeration * allowed, context_, offer);
    node.charge(cover.work());
    spent_on_enumeration_ += cover.work();
    lost_on_enumeration_ += finished ? -2 * usual : cover.work();

    return finished;
  }

  void dive(OpenNode& node, std::uint32_t first_item) {
    Domain& domain = node.domain();
    const std::size_t before = domain.trail().size();
    domain.take(first_item);
    bool alive = domain.propagate();
    Iterate point = node.point();
    point.keep_open_items(domain);
    while (alive && !point.open.empty())
      alive = dive_deeper(node.relaxation(), domain, point, best_->value(), node.random());
    if (alive) best_->offer(domain.taken_weight(), domain.taken());
    domain.undo(before);
  }

  void look_for_solutions(OpenNode& node, std::uint32_t first_item) {
    const std::unique_lock lock(heuristics_mutex_, std::try_to_lock);
    if (!lock) return;
    const Weight known = best_->value();
    node.charge(node.relaxation().take_work());
    if (helpers_.dives) dive(node, first_item);
    const Work effort = node.relaxation().take_work() + tuning::local_work_an_item * model_.size();
    node.charge(2 * effort);
    if (LocalSearch* local = helpers_.local) {
      local->run(effort / LocalSearch::work_of_a_look, outcome_.bound);
      if (local->best_value() > best_->value()) best_->offer(local->best_value(), local->best_solution());
    }
    // Their share starts at a half and falls while they find nothing.
    failures_ = best_->value() > known ? 0 : failures_ + 1;
    resting_until_ = tree_.spent() + 2 * effort * std::min(1 + failures_ / 2, tuning::longest_rest);
  }

  const Model& model_;
  TreeHelpers helpers_;
  bool descends_;
  bool enumerates_;
  const Context& context_;
  Outcome& outcome_;  // changes only between slices
  std::optional<BestSolutions> of_this_slice_;
  BestSolutions* best_;
  bool keeps_several_;
  Weight target_ = 0;
  std::optional<TreeLog> log_;  // of this try
  std::atomic<Work> resting_until_ = -1;
  std::atomic<Work> spent_on_enumeration_ = 0;
  std::atomic<Work> lost_on_enumeration_ = 0;
  std::mutex heuristics_mutex_;  // for the local search, and what follows
  std::int64_t failures_ = 0;
  Tree tree_;
};

}  // namespace

Steps branch_and_bound(TreeSetup setup, TreeHelpers helpers, Techniques techniques, const Context& context,
                       Outcome& best) {
  const auto goal = std::make_unique<BestGoal>(std::move(setup), std::move(helpers), techniques, context, best);
  co_yield goal->run();
}

BestSeveral best_solutions(const Model& model, std::size_t count, const Context& context) {
  Outcome rest{no_solution, quick_outcome(model).bound, {}, -1};
  for (std::uint32_t item = 0; item < model.size(); ++item) rest.cutoff += std::min<Weight>(model.weight(item), 0);
  BestSolutions found(rest.cutoff, count);
  context.attempt([&] {
    const RowIndex rows(model, context);
    const CutPool cuts;
    const DescentScales scales(model, rows, cuts, context);
    TreeSetup setup{model, rows, [&] { return std::make_unique<Descent>(scales, context); },
                    std::make_shared<Iterate>(Iterate::origin(model))};
    setup.keeps_every_solution = true;
    BestGoal goal(std::move(setup), {}, {}, context, rest, &found);
    for (Steps steps = goal.run(); !steps.ended() && !rest.settled();) steps.advance(context);
  });
  return {found.solutions(), rest.settled()};
}

}  // namespace rainbow
