#include "matching/search/tree.hpp"

#include <cmath>
#include <mutex>
#include <optional>

#include "core/depth_first.hpp"
#include "matching/search/dive.hpp"
#include "matching/search/node_rules.hpp"
#include "matching/tuning.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

struct TreeNode {
  LpPoint point;
  LastBranch branch;
};

class TreeSearch {
 public:
  TreeSearch(const LpModel& model, LocalSearch* local, const Techniques& techniques, const Context& context,
             Outcome& outcome)
      : model_(model),
        packing_(model.packing()),
        local_(local),
        techniques_(techniques),
        context_(context),
        outcome_(outcome),
        equalities_(has_equalities(packing_)),
        pseudocosts_(packing_.size()) {}

  Steps run(const LpPoint& root) {
    Weight step = std::max<Weight>(1, (outcome_.bound - outcome_.to_beat()) / tuning::first_steps_in_gap);
    for (std::uint64_t last_nodes = 0; !outcome_.settled(); last_nodes = nodes_.exchange(0)) {
      target_ = outcome_.bound + 1 - step;
      if (static_cast<double>(target_ - outcome_.to_beat() - 1) <= static_cast<double>(step) * tuning::least_last_step)
        target_ = outcome_.to_beat() + 1;
      stacks_.emplace_back().emplace_back().point = root;
      while (!stacks_.empty()) co_yield search_a_slice();
      step = next_step(
          step, static_cast<double>(nodes_) / static_cast<double>(std::max(last_nodes, tuning::least_telling_nodes)));
    }
  }

 private:
  static Weight next_step(Weight step, double growth) {
    const double wanted = growth < 2 ? tuning::greatest_step_change : std::log(tuning::aimed_growth) / std::log(growth);
    const double change = std::clamp(wanted, 1 / tuning::greatest_step_change, tuning::greatest_step_change);
    return std::max<Weight>(1, static_cast<Weight>(static_cast<double>(std::min(step, max_total_weight / 4)) * change));
  }

  Work search_a_slice() {
    const Work before = spent_;
    const Work end = before + slice_after(before, context_);
    // However large the nodes are, a slice has enough of them for every thread to get some.
    const std::uint64_t least_nodes = nodes_ + 2 * tuning::nodes_before_sharing * context_.threads();
    best_.emplace(outcome_.to_beat());
    const bool finished = context_.attempt([&] {
      resume_depth_first(
          stacks_, tuning::nodes_before_sharing, context_, [this] { return Expander(*this); },
          [&] { return spent_ >= end && nodes_ >= least_nodes; });
    });
    outcome_.offer(packing_, best_->solution());
    if (finished && stacks_.empty()) outcome_.tighten(target() - 1);
    return spent_ - before;
  }

  class Expander {
   public:
    explicit Expander(TreeSearch& tree) : tree_(tree), descent_(tree.model_, tree.context_), random_(++tree.tasks_) {}
    Expander(const Expander&) = delete;
    Expander& operator=(const Expander&) = delete;
    ~Expander() { tree_.context_.tally().add(Counter::nodes, nodes_); }

    void operator()(TreeNode node, std::vector<TreeNode>& stack) {
      if (tree_.best_->value() >= tree_.outcome_.bound) return stack.clear();
      if (nodes_++ % tuning::nodes_between_priors == 0) prior_ = tree_.pseudocosts_.prior();
      if (solve(node)) branch(std::move(node), stack);
      const Work work = descent_.take_work();
      ++tree_.nodes_;
      tree_.spent_ += work;
      tree_.credit_ += work;
      if (tree_.credit_ > 0 && !stack.empty()) look_for_matchings(stack.back().point);
    }

   private:
    // False if the node holds no matching of the target weight.
    bool solve(TreeNode& node) {
      const Weight target = tree_.target();
      descent_.load(node.point);
      const bool open = stays_open(descent_, target);
      node.branch.learn(descent_.estimate(), target, tree_.equalities_, tree_.pseudocosts_);
      if (open) descent_.store(node.point, tree_.techniques_.fixing ? target : no_matching);
      return open;
    }

    void branch(TreeNode node, std::vector<TreeNode>& stack) {
      std::vector<LpPoint::Open>& open = node.point.open;
      ItemList whole = node.point.taken;
      bool fractional = false;
      for (const auto [item, value] : open) {
        if (value > 0.5F) whole.push_back(item);
        fractional |= value > tuning::clearly_fractional && value < 1 - tuning::clearly_fractional;
      }
      if (!fractional) tree_.offer(whole);
      if (open.empty()) return;
      node.branch.choose(open, tree_.pseudocosts_, prior_);
      stack.push_back(node);
      node.branch.in = true;
      node.point.take(tree_.packing_, std::array{node.branch.item});
      stack.push_back(std::move(node));
    }

    void look_for_matchings(const LpPoint& point) {
      const std::unique_lock lock(tree_.heuristics_mutex_, std::try_to_lock);
      if (!lock) return;
      const Weight known = tree_.best_->value();
      if (tree_.techniques_.diving) {
        LpPoint diving = point;
        while (!diving.open.empty()) dive_deeper(descent_, tree_.packing_, diving, known, random_);
        tree_.offer(diving.taken);
      }
      const Work effort = descent_.take_work() + tuning::local_work_an_item * tree_.packing_.size();
      tree_.spent_ += 2 * effort;
      if (tree_.local_ != nullptr) {
        tree_.local_->run(effort / LocalSearch::work_of_a_look, tree_.outcome_.bound);
        if (tree_.local_->best_value() > tree_.best_->value()) tree_.offer(tree_.local_->best_matching());
      }
      // Their share starts at a half and falls while they find nothing.
      tree_.failures_ = tree_.best_->value() > known ? 0 : tree_.failures_ + 1;
      tree_.credit_ -= 2 * effort * std::min(1 + tree_.failures_ / 2, tuning::longest_rest);
    }

    TreeSearch& tree_;
    Descent descent_;
    Random random_;
    std::array<float, 2> prior_{};
    std::uint64_t nodes_ = 0;
  };

  [[nodiscard]] Weight target() const { return std::max(target_, best_->value() + 1); }

  // Leaves out any item that does not fit beside the earlier ones.
  void offer(const ItemList& items) {
    if (total_weight(packing_, items) <= best_->value()) return;
    RowRoom room(packing_);
    ItemList matching;
    for (const std::uint32_t item : items) {
      if (room.take_if_free(packing_[item])) matching.push_back(item);
    }
    const Weight value = total_weight(packing_, matching);
    if (meets_equalities(packing_, matching)) best_->offer(value, std::move(matching));
  }

  const LpModel& model_;
  const Packing& packing_;
  LocalSearch* local_;
  const Techniques& techniques_;
  const Context& context_;
  Outcome& outcome_;                           // changes only between slices
  std::optional<BestMatching> best_;           // of this slice
  std::vector<std::vector<TreeNode>> stacks_;  // of this try
  std::atomic<Work> spent_ = 0;
  bool equalities_;
  Pseudocosts pseudocosts_;
  Weight target_ = 0;
  std::atomic<std::uint64_t> nodes_ = 0;  // of this try
  std::atomic<std::uint64_t> tasks_ = 0;
  std::atomic<Work> credit_ = 0;  // what the heuristics may spend
  std::mutex heuristics_mutex_;   // for the local search, and what follows
  std::int64_t failures_ = 0;
};

}  // namespace

Steps branch_and_bound(const LpModel& model, const LpPoint& root, LocalSearch* local, const Techniques& techniques,
                       const Context& context, Outcome& outcome) {
  const auto search = std::make_unique<TreeSearch>(model, local, techniques, context, outcome);
  co_yield search->run(root);
}

}  // namespace rainbow
