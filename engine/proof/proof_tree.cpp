#include "proof/proof_tree.hpp"

#include <cassert>
#include <memory>
#include <stdexcept>

#include "core/depth_first.hpp"
#include "matching/search/node_rules.hpp"
#include "matching/tuning.hpp"
#include "proof/prices.hpp"

namespace rainbow {
namespace {

// Fixing costs a step as long as a leaf's, so it must close this share of the open items.
constexpr double least_fixed_share = 0.1;
// Rounding the prices for it may cost this share of the slack.
constexpr double fixing_margin = 0.05;
// If rounded prices fail to close a node, they are tried once more, so many times finer.
constexpr double finer = 64;

struct Split {
  std::array<ConstraintNumber, 2> assumptions{};  // out, in
  std::array<ConstraintNumber, 2> contradictions{};
  std::atomic<int> open = 2;
};

// One fixing on the path to a node: derived, or assumed as one side of a split.
struct Decision {
  Decision(Inequality fixed, std::shared_ptr<Decision> before, std::shared_ptr<Split> of = {})
      : fixing(std::move(fixed)), earlier(std::move(before)), split(std::move(of)) {}
  Decision(const Decision&) = delete;
  Decision& operator=(const Decision&) = delete;
  // A path may be too long to be freed by recursion.
  ~Decision() {
    while (earlier.use_count() == 1) {
      std::atomic_thread_fence(std::memory_order_acquire);
      earlier = std::move(earlier->earlier);
    }
  }

  Inequality fixing;
  std::shared_ptr<Decision> earlier;
  std::shared_ptr<Split> split;
};

struct ProofNode {
  LpPoint point;  // Its taken items may overfill a row, and then the node is closed at once.
  LastBranch branch;
  std::shared_ptr<Decision> path;
};

// What the threads share.
struct ProofTree {
  const Frame& frame;
  const LpModel& model;
  const Inequality& goal;
  bool fixing;
  Proof proof;
  const Context& context;
  Pseudocosts pseudocosts;
  ConstraintNumber contradiction = 0;
};

class NodeProver {
 public:
  explicit NodeProver(ProofTree& tree)
      : tree_(tree),
        frame_(tree.frame),
        packing_(frame_.packing),
        target_(-tree.goal.limit),
        equalities_(
            std::ranges::any_of(frame_.constraints, [](const Inequality& row) { return row.reverse.has_value(); })),
        descent_(tree.model, tree.context),
        sum_(frame_, tree.proof),
        is_taken_(packing_.size()) {}
  NodeProver(const NodeProver&) = delete;
  NodeProver& operator=(const NodeProver&) = delete;
  ~NodeProver() { tree_.context.tally().add(Counter::nodes, nodes_); }

  void operator()(ProofNode node, std::vector<ProofNode>& stack) {
    tree_.context.check();
    if (nodes_++ % tuning::nodes_between_priors == 0) prior_ = tree_.pseudocosts.prior();
    if (breaks_a_row(node)) return close(node);
    if (node.point.open.empty()) {
      add_up(node, {}, 1);
      if (sum_.slack() >= 0) throw std::logic_error("the proof met a matching above the bound of the search");
      return close(node);
    }
    descent_.load(node.point);
    const bool open = stays_open(descent_, target_);
    node.branch.learn(descent_.estimate(), target_, equalities_, tree_.pseudocosts);
    if (!open && prices_close(node)) return close(node);
    descent_.store_iterate(node.point);
    if (tree_.fixing && fix(node)) return stack.push_back(std::move(node));
    branch(std::move(node), stack);
  }

 private:
  // Calls visit(row) for each row of the item, the size among them.
  template <class Visit>
  void for_each_row(std::uint32_t item, const Visit& visit) const {
    for (const std::uint32_t row : packing_[item].rows) visit(row);
    if (packing_.exact_size) visit(packing_.row_end);
  }

  // If some row is overfull, or exact and short of items, makes the sum that shows it. Also counts the loads.
  bool breaks_a_row(const ProofNode& node) {
    loads_.assign(frame_.first_cut(), 0);
    for (const std::uint32_t item : node.point.taken) for_each_row(item, [&](std::uint32_t row) { ++loads_[row]; });
    if (equalities_) {
      greatest_loads_ = loads_;
      for (const LpPoint::Open& open : node.point.open)
        for_each_row(open.item, [&](std::uint32_t row) { ++greatest_loads_[row]; });
    }
    for (std::uint32_t row = 1; row < loads_.size(); ++row) {
      const Inequality& constraint = frame_.constraints[row];
      const bool overfull = loads_[row] > constraint.limit;
      if (!overfull && !(constraint.reverse && greatest_loads_[row] < constraint.limit)) continue;
      sum_.clear();
      sum_.add(constraint, overfull ? 1 : -1);
      add_path(node);
      return true;
    }
    return false;
  }

  // Adds to the sum what closed each closed item, at no cost to the slack. A full row goes up in price until none of
  // its other items gains. That charges the taken items, but the fixings that took them pay it back.
  void add_path(const ProofNode& node) {
    for (const std::uint32_t item : node.point.taken) is_taken_[item] = 1;
    for (std::uint32_t row = 1; row < loads_.size(); ++row) {
      const Inequality& constraint = frame_.constraints[row];
      if (loads_[row] < constraint.limit) continue;
      Exact gain = 0;
      for (const std::uint32_t item : constraint.items)
        gain = is_taken_[item] != 0 ? gain : std::max(gain, -sum_.coefficient(item));
      sum_.add(constraint, gain);
    }
    for (const std::uint32_t item : node.point.taken) is_taken_[item] = 0;
    for (const Decision* decision = node.path.get(); decision != nullptr; decision = decision->earlier.get())
      add_fixing(sum_, decision->fixing);
  }

  void add_up(const ProofNode& node, std::span<const double> duals, Exact scale) {
    Prices(frame_, duals, scale).add_up(frame_, tree_.goal, sum_);
    add_path(node);
  }

  bool prices_close(const ProofNode& node) {
    const std::vector<double> duals = descent_.duals();
    const double margin = static_cast<double>(target_) - descent_.bound();
    return std::ranges::any_of(std::array{margin, margin / finer}, [&](double allowed) {
      add_up(node, duals, scale_for(duals, allowed));
      return sum_.slack() < 0;
    });
  }

  // Writes the sum as the node's contradiction, and joins every split that this completes.
  void close(const ProofNode& node) {
    ConstraintNumber contradiction = sum_.contradiction();
    for (const Decision* decision = node.path.get(); decision != nullptr; decision = decision->earlier.get()) {
      if (!decision->split) continue;
      Split& split = *decision->split;
      split.contradictions[decision->fixing.negated ? 1 : 0] = contradiction;
      if (--split.open > 0) return;
      contradiction = sum_.join(split.contradictions, split.assumptions);
    }
    tree_.contradiction = contradiction;
  }

  // Says whether the node has to be looked at anew, since it has taken items or has none left.
  bool fix(ProofNode& node) {
    std::vector<LpPoint::Open>& open = node.point.open;
    const double slack = descent_.bound() - static_cast<double>(target_);
    if (!(slack > 0) || static_cast<double>(descent_.decided_count(target_)) < least_fixed_share * std::ssize(open))
      return false;
    const std::vector<double> duals = descent_.duals();
    add_up(node, duals, scale_for(duals, fixing_margin * slack));
    if (sum_.slack() < 0) return false;
    ItemList items;
    for (const LpPoint::Open& entry : open) items.push_back(entry.item);
    Inequality fixing = decided_items(sum_, items, packing_.capacitated());
    if (fixing.items.empty()) return false;
    sum_.derive(fixing, sum_.slack() + 1);

    ItemList needed;
    std::size_t term = 0;
    std::erase_if(open, [&](const LpPoint::Open& entry) {
      if (term == fixing.items.size() || entry.item != fixing.items[term]) return false;
      if (fixing.coefficient(term++) < 0) needed.push_back(entry.item);
      return true;
    });
    assert(fixing.limit == -std::ssize(needed));
    node.path = std::make_shared<Decision>(std::move(fixing), node.path);
    if (!needed.empty()) take(node.point, needed);
    node.branch.item = none;
    return !needed.empty() || open.empty();
  }

  // Whether or not they fit.
  void take(LpPoint& point, std::span<const std::uint32_t> items) const {
    const std::size_t before = point.taken.size();
    point.take(packing_, items);
    point.taken.resize(before);
    point.taken.insert(point.taken.end(), items.begin(), items.end());
  }

  void branch(ProofNode node, std::vector<ProofNode>& stack) {
    node.branch.choose(node.point.open, tree_.pseudocosts, prior_);
    Inequality out{{node.branch.item}, {1}, 0};
    Inequality in{{node.branch.item}, {-1}, -1, 0, true};
    sum_.assume(out);
    sum_.assume(in);
    const auto split = std::make_shared<Split>();
    split->assumptions = {out.number, in.number};
    stack.push_back(node);
    stack.back().path = std::make_shared<Decision>(std::move(out), node.path, split);
    node.path = std::make_shared<Decision>(std::move(in), node.path, split);
    node.branch.in = true;
    take(node.point, std::array{node.branch.item});
    stack.push_back(std::move(node));
  }

  ProofTree& tree_;
  const Frame& frame_;
  const Packing& packing_;
  Weight target_;
  bool equalities_;
  Descent descent_;
  Sum sum_;
  std::vector<Weight> loads_, greatest_loads_;  // by row: of the taken items, and with the open ones
  std::vector<std::uint8_t> is_taken_;
  std::array<float, 2> prior_{};
  std::uint64_t nodes_ = 0;
};

}  // namespace

ConstraintNumber refute_by_tree(const Frame& frame, const LpModel& model, const LpPoint& root, const Inequality& goal,
                                bool fixing, Proof proof, const Context& context) {
  assert(root.open.size() == frame.packing.size());
  ProofTree tree{frame, model, goal, fixing, proof, context, Pseudocosts(frame.packing.size())};
  ProofNode node{root, {}, {}};
  node.point.take(frame.packing, {});  // closes the items of rows that hold none
  search_depth_first(std::move(node), tuning::nodes_before_sharing, context, [&] { return NodeProver(tree); });
  return tree.contradiction;
}

}  // namespace rainbow
