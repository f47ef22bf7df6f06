#include "search/tree.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "core/backwards.hpp"
#include "core/depth_first.hpp"
#include "model/known_solution.hpp"
#include "model/tuning.hpp"

namespace rainbow {

// One thread's domain and relaxation. The domain follows the nodes by undoing what their paths do not share.
class Tree::Worker final : public OpenNode {
 public:
  Worker(Tree& tree, std::uint64_t seed)
      : tree_(tree),
        setup_(tree.setup_),
        domain_(setup_.model, setup_.rows,
                tree.log_ != nullptr ? Domain::Propagation::upper_limits : Domain::Propagation::both_limits),
        root_holds_(domain_.propagate()),
        random_(seed) {}

  void start() { tree_.log_ != nullptr ? void(log_.emplace(*tree_.log_)) : log_.reset(); }

  void expand(Node node, std::vector<Node>& stack) {
    if (tree_.goal_.is_reached()) return stack.clear();
    tree_.context_.check();
    bounded_ = false;
    if (stays_open(node)) branch(node, tree_.goal_.visit(*this), stack);
    ++tree_.nodes_;
    charge(work_of_a_node + (relaxation_ ? relaxation_->take_work() : 0));
  }

  [[nodiscard]] Domain& domain() override { return domain_; }
  [[nodiscard]] const Iterate& point() const override { return point_; }
  [[nodiscard]] Relaxation& relaxation() override { return *relaxation_; }
  [[nodiscard]] const DualBound& proved_bound() override {
    bound_.compute(domain_, point_.open, *setup_.cuts, in_fixed_point(point_.duals));
    return bound_;
  }
  [[nodiscard]] ExactCover& exact_cover() override { return exact_cover_; }
  [[nodiscard]] Random& random() override { return random_; }
  void charge(Work work) override { tree_.spent_ += work; }

  [[nodiscard]] std::uint32_t most_telling_item() override {
    if (choices_++ % tuning::nodes_between_priors == 0) prior_ = tree_.pseudocosts_.prior();
    ranked_.clear();
    // With huge weights a whole solution may still not meet the bound; an item at 1 then serves.
    Iterate::Open choice = point_.open[0];
    for (const Iterate::Open& entry : point_.open) {
      if (entry.value > tuning::barely_fractional && entry.value < 1 - tuning::barely_fractional)
        ranked_.emplace_back(tree_.pseudocosts_.score(entry.item, entry.value, prior_), entry);
      if (entry.value > choice.value) choice = entry;
    }
    if (!ranked_.empty()) choice = best_of_ranked();
    chosen_ = choice;
    return choice.item;
  }

 private:
  static constexpr Work work_of_a_node = 200;

  struct Applied {
    Path decision;
    std::size_t trail_before;
    bool holds;
  };

  // ---- Propagation

  [[nodiscard]] bool holds() const { return applied_.empty() ? root_holds_ : applied_.back().holds; }

  void apply(Path decision) {
    const std::size_t before = domain_.trail().size();
    bool consistent = true;
    for (const auto [item, taken] : decision->fixed) {
      if (domain_.is_open(item)) taken ? domain_.take(item) : domain_.drop(item);
      consistent = consistent && domain_.is_taken(item) == taken;
    }
    assert(consistent || !log_);
    applied_.push_back({std::move(decision), before, consistent && domain_.propagate()});
  }

  // False if propagation shows that the node has no solution.
  bool enter(const Path& path) {
    const auto is_applied = [&](const Path& decision) {
      return decision->depth < applied_.size() && applied_[decision->depth].decision == decision;
    };
    const Path* shared = &path;
    missing_.clear();
    for (; *shared && !is_applied(*shared); shared = &(*shared)->earlier) missing_.push_back(shared);
    if (const std::size_t kept = *shared ? (*shared)->depth + 1 : 0; kept < applied_.size()) {
      domain_.undo(applied_[kept].trail_before);
      while (applied_.size() > kept) applied_.pop_back();
    }
    for (const Path* decision : backwards(missing_)) {
      if (holds()) apply(*decision);
    }
    if (!holds() && log_) log_->close_by_broken_row(domain_, path);
    return holds();
  }

  // ---- The bound

  bool stays_open(Node& node) {
    const Weight target = tree_.goal_.target();
    if (!enter(node.path)) return false;
    if (domain_.open_count() > 0 && tree_.goal_.wants_bound(domain_) && !passes_bound(node, target)) return false;
    if (domain_.open_count() > 0 || domain_.taken_weight() >= target) return true;
    if (log_) log_->close_by_duals(domain_, node.path, {});
    return false;
  }

  void relax(const Node& node, double target) {
    if (!relaxation_) relaxation_ = setup_.make_relaxation();
    point_ = *node.start;
    point_.keep_open_items(domain_);
    relaxation_->load(domain_, point_);
    for (int round = 1; round <= tuning::most_rounds_at_a_node; ++round) {
      relaxation_->improve(target);
      if (relaxation_->bound() < target || relaxation_->has_converged()) break;
      const double lag = relaxation_->bound() - relaxation_->estimate();
      if (round >= tuning::least_rounds_at_a_node &&
          relaxation_->estimate() - target > tuning::hopeless_share_of_lag * lag)
        break;
    }
    estimate_ = relaxation_->estimate();
    const LastBranch& branch = node.branch;
    if (branch.item == none) return;
    const double greatest_loss =
        setup_.model.has_lower_limits() ? tuning::greatest_closing_losses * (branch.estimate - target + 1) : HUGE_VAL;
    tree_.pseudocosts_.record(branch.item, branch.taken, branch.value,
                              std::min(branch.estimate - estimate_, greatest_loss));
  }

  [[nodiscard]] bool is_worth_fixing(double slack) const {
    const std::span<const double> costs = relaxation_->reduced_costs();
    const auto decided = std::ranges::count_if(costs, [&](double cost) { return std::abs(cost) > slack; });
    if (relaxation_->fixes_when_certified()) return setup_.fixing;
    return setup_.fixing && static_cast<double>(decided) >
                                (log_ ? tuning::least_fixed_share_in_a_proof * static_cast<double>(costs.size()) : 0);
  }

  // Fixes what it can, and extends the node's path by that.
  bool passes_bound(Node& node, Weight target) {
    relax(node, static_cast<double>(target));
    bounded_ = true;
    const double slack = relaxation_->bound() - static_cast<double>(target);
    // Beyond the digits of a double, only the certificate can tell.
    const bool may_close = slack <= std::abs(relaxation_->bound()) * 0x1p-40;
    const bool certified = may_close || is_worth_fixing(slack);
    if (certified) {
      const double margin = !log_ ? 0 : may_close ? -slack : tuning::fixing_margin * slack;
      relaxation_->certify(domain_, point_, margin, bound_);
      if (slack < 0 && margin > 0 && bound_.slack(target) >= 0) relaxation_->certify(domain_, point_, 0, bound_);
      if (bound_.slack(target) < 0) {
        assert(!holds_known_solution(domain_, target));
        if (log_) log_->close_by_duals(domain_, node.path, bound_.duals());
        return false;
      }
    }
    relaxation_->store(point_);
    return fix(node, certified && setup_.fixing && (!log_ || is_worth_fixing(slack)), target);
  }

  bool fix(Node& node, bool by_reduced_costs, Weight target) {
    const Fine slack = bound_.slack(target);
    const bool by_sign = setup_.fixing && !setup_.keeps_every_solution && !log_;
    std::vector<Decision::Fixed> fixed;
    for (const auto [item, value] : point_.open) {
      const Fine cost = by_reduced_costs ? bound_.reduced_cost(item) : 0;
      if (by_reduced_costs && (cost > slack || -cost > slack)) {
        assert(!holds_known_solution(domain_, target) || setup_.model.known[item] == (cost > 0));
        fixed.push_back({item, cost > 0});
      } else if (by_sign && domain_.is_decided_by_sign(item, setup_.model.weight(item))) {
        fixed.push_back({item, setup_.model.weight(item) > 0});
      }
    }
    if (fixed.empty()) return true;
    node.path = std::make_shared<Decision>(std::move(fixed), std::move(node.path));
    if (log_) log_->derive(domain_, *node.path, bound_.duals());
    if (!enter(node.path)) return false;
    point_.keep_open_items(domain_);
    return true;
  }

  // ---- Branching

  // What the relaxation loses by that branch, or enough to close it.
  double probe(Iterate::Open entry, bool taken, double target) {
    const double closing = std::max(estimate_ - target, 0.0) + 1;
    const std::size_t before = domain_.trail().size();
    taken ? domain_.take(entry.item) : domain_.drop(entry.item);
    double loss = closing;
    if (domain_.propagate() && domain_.open_count() > 0) {
      probed_ = point_;
      probed_.keep_open_items(domain_);
      relaxation_->load(domain_, probed_);
      for (int round = 0; round < tuning::least_rounds_at_a_node && !relaxation_->has_converged(); ++round)
        relaxation_->improve(target);
      loss = std::clamp(estimate_ - relaxation_->estimate(), 0.0, closing);
      tree_.pseudocosts_.record(entry.item, taken, entry.value, loss);
    }
    domain_.undo(before);
    return loss;
  }

  // Reliability branching: an item whose pseudocosts rest on no sample is tried both ways.
  Iterate::Open best_of_ranked() {
    const auto by_score = [](const auto& a, const auto& b) { return a.first > b.first; };
    const bool may_probe = setup_.probes && static_cast<double>(tree_.spent_on_probes_) <=
                                                tuning::greatest_share_of_probes * static_cast<double>(tree_.spent_);
    const std::size_t count = may_probe ? std::min(ranked_.size(), tuning::most_probes_at_a_node) : 1;
    std::partial_sort(ranked_.begin(), ranked_.begin() + static_cast<std::ptrdiff_t>(count), ranked_.end(), by_score);
    if (count == 1) return ranked_[0].second;
    charge(relaxation_->take_work());
    const auto target = static_cast<double>(tree_.goal_.target());
    const double least_loss = tuning::least_share_of_a_probe * std::abs(estimate_ - target);
    for (auto& [score, entry] : std::span(ranked_).first(count)) {
      if (tree_.pseudocosts_.has_samples(entry.item)) continue;
      const double if_dropped = probe(entry, false, target);
      const double if_taken = probe(entry, true, target);
      score = (if_dropped + least_loss) * (if_taken + least_loss);
      if (std::max(if_dropped, if_taken) <= estimate_ - target) continue;
      score = HUGE_VAL;
      break;
    }
    const Work work = relaxation_->take_work();
    tree_.spent_on_probes_ += work;
    charge(work);
    return std::ranges::min(std::span(ranked_).first(count), by_score).second;
  }

  void branch(Node& node, const ItemList& items, std::vector<Node>& stack) {
    if (items.empty()) return;
    if (bounded_ && point_.open.size() <= setup_.most_items_in_warm_start)
      node.start = std::make_shared<const Iterate>(point_);
    const bool learns = bounded_ && items.size() == 1 && items[0] == chosen_.item;
    const auto last_branch = [&](bool taken) {
      return learns ? LastBranch{estimate_, chosen_.item, chosen_.value, taken} : LastBranch();
    };
    const auto first = static_cast<std::ptrdiff_t>(stack.size());
    for (const std::uint32_t item : items) {
      const Path taking = std::make_shared<Decision>(std::vector<Decision::Fixed>{{item, true}}, node.path);
      node.path = std::make_shared<Decision>(std::vector<Decision::Fixed>{{item, false}}, std::move(node.path));
      if (log_) log_->split(*node.path, *taking);
      stack.push_back({taking, node.start, last_branch(true)});
    }
    stack.push_back({std::move(node.path), std::move(node.start), last_branch(false)});
    std::reverse(stack.begin() + first, stack.end());
  }

  Tree& tree_;
  const TreeSetup& setup_;
  Domain domain_;
  bool root_holds_;
  std::vector<Applied> applied_;  // by depth
  std::vector<const Path*> missing_;
  std::unique_ptr<Relaxation> relaxation_;
  std::optional<NodeLog> log_;
  ExactCover exact_cover_;
  Random random_;
  std::array<float, 2> prior_{};
  std::uint64_t choices_ = 0;
  // Of the node at hand.
  bool bounded_ = false;
  Iterate point_;
  DualBound bound_;
  double estimate_ = 0;
  Iterate::Open chosen_{none, 0};
  std::vector<std::pair<double, Iterate::Open>> ranked_;  // the fractional items, with their scores
  Iterate probed_;
};

// A task's worker, which outlasts the task, since making one may cost as much as many nodes.
class Tree::Lease {
 public:
  explicit Lease(Tree& tree) : tree_(tree) {
    std::unique_lock lock(tree.workers_mutex_);
    if (tree.idle_workers_.empty()) {
      const std::uint64_t seed = ++tree.workers_;
      tree.idle_workers_.reserve(seed);
      lock.unlock();
      worker_ = std::make_unique<Worker>(tree, seed);
      worker_->start();
    } else {
      worker_ = std::move(tree.idle_workers_.back());
      tree.idle_workers_.pop_back();
    }
  }
  Lease(const Lease&) = delete;
  Lease& operator=(const Lease&) = delete;
  ~Lease() {
    tree_.context_.tally().add(Counter::nodes, nodes_);
    const std::lock_guard lock(tree_.workers_mutex_);
    tree_.idle_workers_.push_back(std::move(worker_));
  }

  void operator()(Node node, std::vector<Node>& stack) {
    ++nodes_;
    worker_->expand(std::move(node), stack);
  }

 private:
  Tree& tree_;
  std::unique_ptr<Worker> worker_;
  std::uint64_t nodes_ = 0;
};

Tree::Tree(TreeSetup setup, TreeGoal& goal, const Context& context)
    : setup_(std::move(setup)),
      goal_(goal),
      context_(context),
      pseudocosts_(setup_.make_relaxation ? setup_.model.size() : 0) {}

Tree::~Tree() = default;

void Tree::start(TreeLog* log) {
  assert(workers_ == 0 || (log == nullptr) == (log_ == nullptr));
  log_ = log;
  earlier_nodes_ += nodes_.exchange(0);
  for (const std::unique_ptr<Worker>& worker : idle_workers_) worker->start();
  stacks_.assign(1, {{{}, setup_.root, {}}});
}

Work Tree::advance() {
  const Work before = spent_;
  const Work end = before + slice_after(before, context_);
  // Many trees end at their root, and those should start no thread.
  if (setup_.on_callers_thread || nodes_ == 0) {
    Lease expand(*this);
    std::vector<Node>& stack = stacks_[0];
    do {
      Node node = std::move(stack.back());
      stack.pop_back();
      expand(std::move(node), stack);
    } while (setup_.on_callers_thread && !stack.empty() && spent_ < end);
    if (stack.empty()) stacks_.clear();
    return spent_ - before;
  }
  // However large the nodes are, a slice has enough of them for every thread to get some.
  const std::uint64_t least_nodes = nodes_ + 2 * tuning::nodes_before_sharing * context_.threads();
  // A goal that keeps every solution has no lucky end, so sharing always pays.
  const std::uint64_t warm_up = setup_.keeps_every_solution ? 0 : tuning::nodes_before_sharing;
  resume_depth_first(
      stacks_, warm_up, context_, [this] { return Lease(*this); },
      [&] { return spent_ >= end && nodes_ >= least_nodes; });
  return spent_ - before;
}

}  // namespace rainbow
