#include "matching/sweep_tree.hpp"

#include <cmath>
#include <mutex>

#include "core/tree_walk.hpp"
#include "matching/pseudocosts.hpp"

namespace rainbow {
namespace {

// The greatest double that is not above the weight.
double at_most(Weight weight) {
  const auto near = static_cast<double>(weight);
  return weight < Weight{1} << 53 ? near : std::nextafter(near, 0.0);
}

struct SweepNode {
  SweepPoint point;
  double estimate = 0;  // of the parent
  // The branch that made this node.
  std::uint32_t item = none;
  float value = 0;
  bool in = false;
};

class SweepTree {
 public:
  SweepTree(const SweepModel& model, LocalSearch* walk, const Goal& goal, const Techniques& techniques,
            const Budget& budget, Outcome& outcome)
      : model_(model),
        packing_(model.packing()),
        walk_(walk),
        goal_(goal),
        techniques_(techniques),
        budget_(budget),
        outcome_(outcome),
        best_(outcome.to_beat(goal)),
        pseudocosts_(packing_.size()) {}

  void run(const SweepPoint& root) {
    budget_.attempt([&] {
      Weight step = std::max<Weight>(1, (outcome_.bound - best_.value()) / 8);
      for (std::uint64_t last_nodes = 0; best_.value() < outcome_.bound;) {
        target_ = outcome_.bound + 1 - step;
        // A last small step would cost as much again as going all the way now.
        if (target_ - best_.value() - 1 <= step * 0.7) target_ = best_.value() + 1;
        nodes_ = 0;
        walk_tree(SweepNode{root}, 4, budget_, [this] { return Expander(*this); });
        outcome_.tighten(target() - 1);
        report();
        // The next step aims at six times the nodes.
        const double growth = static_cast<double>(nodes_) / static_cast<double>(std::max<std::uint64_t>(last_nodes, 8));
        const double scale = growth < 2 ? 2 : std::max(0.5, std::log(6) / std::log(growth));
        step = std::max<Weight>(
            1, static_cast<Weight>(static_cast<double>(std::min(step, max_total_weight / 4)) * std::min(scale, 2.0)));
        last_nodes = nodes_;
      }
    });
    outcome_.offer(packing_, best_.solution());
  }

 private:
  class Expander {
   public:
    explicit Expander(SweepTree& tree) : tree_(tree), program_(tree.model_, tree.budget_), random_(++tree.tasks_) {}
    Expander(const Expander&) = delete;
    Expander& operator=(const Expander&) = delete;
    ~Expander() {
      tree_.nodes_ += nodes_;
      tree_.budget_.tally().add(Counter::nodes, nodes_);
    }

    void operator()(SweepNode node, std::vector<SweepNode>& stack) {
      if (tree_.best_.value() >= tree_.outcome_.bound) return stack.clear();
      if (nodes_++ % 64 == 0) prior_ = tree_.pseudocosts_.prior();
      const std::uint64_t before = program_.work();
      if (solve(node)) branch(std::move(node), stack);
      tree_.credit_ += static_cast<std::int64_t>(program_.work() - before);
      if (tree_.credit_ > 0 && !stack.empty()) look_for_matchings(stack.back().point);
    }

   private:
    // False if the node holds no matching of the target weight.
    bool solve(SweepNode& node) {
      const double target = at_most(tree_.target());
      program_.load(node.point);
      bool open = true;
      for (int round = 1; open; ++round) {
        program_.improve();
        open = !(program_.bound() < target);
        // Go on for as long as the bound, which lags behind the estimate, might yet close the node.
        const double lag = program_.bound() - program_.estimate();
        if (round >= 10 || (round >= 2 && program_.estimate() - target > 0.2 * lag)) break;
      }
      if (node.item != none)
        tree_.pseudocosts_.record(node.item, node.in, node.value, node.estimate - program_.estimate());
      node.estimate = program_.estimate();
      if (open) program_.store(node.point, tree_.techniques_.fixing ? target : 0);
      return open;
    }

    void branch(SweepNode node, std::vector<SweepNode>& stack) {
      std::vector<SweepPoint::Open>& open = node.point.open;
      ItemList whole = node.point.taken;
      std::size_t choice = 0;
      double best_score = -1;
      bool fractional = false;
      for (std::size_t i = 0; i < open.size(); ++i) {
        const auto [item, value] = open[i];
        if (value > 0.5F) whole.push_back(item);
        fractional |= value > 0.2F && value < 0.8F;
        // With huge weights a whole solution may still not meet the bound; an item at 1 then serves.
        const double score = value > 0.02F && value < 0.98F ? 1 + tree_.pseudocosts_.score(item, value, prior_) : value;
        if (score > best_score) {
          best_score = score;
          choice = i;
        }
      }
      if (!fractional) tree_.offer(whole);
      if (open.empty()) return;
      node.item = open[choice].item;
      node.value = open[choice].value;
      open.erase(open.begin() + static_cast<std::ptrdiff_t>(choice));
      node.in = false;
      stack.push_back(node);
      node.in = true;
      node.point.take(tree_.packing_, std::array{node.item});
      stack.push_back(std::move(node));
    }

    void look_for_matchings(const SweepPoint& point) {
      const std::unique_lock lock(tree_.heuristics_mutex_, std::try_to_lock);
      if (!lock) return;
      const Weight known = tree_.best_.value();
      const std::uint64_t before = program_.work();
      if (tree_.techniques_.diving) tree_.offer(dive(program_, tree_.packing_, point, known, random_));
      const std::uint64_t effort = program_.work() - before + 200 * std::uint64_t{tree_.packing_.size()};
      if (tree_.walk_ != nullptr) {
        tree_.walk_->run(effort / 8, tree_.outcome_.bound);
        if (tree_.walk_->best_value() > tree_.best_.value()) tree_.offer(tree_.walk_->best_matching());
      }
      // Their share starts at a half and falls while they find nothing.
      tree_.failures_ = tree_.best_.value() > known ? 0 : tree_.failures_ + 1;
      tree_.credit_ -= static_cast<std::int64_t>(2 * effort * std::min<std::uint64_t>(1 + tree_.failures_ / 2, 12));
    }

    SweepTree& tree_;
    SweepProgram program_;
    Random random_;
    std::array<float, 2> prior_{};
    std::uint64_t nodes_ = 0;
  };

  [[nodiscard]] Weight target() const { return std::max(target_, best_.value() + 1); }

  void report() const {
    if (goal_.report) goal_.report(best_.found() ? best_.value() : outcome_.value, outcome_.bound);
  }

  // Leaves out any item that conflicts with an earlier one.
  void offer(const ItemList& items) {
    if (total_weight(packing_, items) <= best_.value()) return;
    UsedRows used(packing_);
    ItemList matching;
    for (const std::uint32_t item : items) {
      if (!used.fits(packing_[item])) continue;
      used.take(packing_[item]);
      matching.push_back(item);
    }
    const Weight value = total_weight(packing_, matching);
    if (best_.offer(value, std::move(matching))) report();
  }

  const SweepModel& model_;
  const Packing& packing_;
  LocalSearch* walk_;
  const Goal& goal_;
  const Techniques& techniques_;
  const Budget& budget_;
  Outcome& outcome_;  // changes only between passes
  BestMatching best_;
  Pseudocosts pseudocosts_;
  Weight target_ = 0;
  std::atomic<std::uint64_t> nodes_ = 0;  // of this pass
  std::atomic<std::uint64_t> tasks_ = 0;
  std::atomic<std::int64_t> credit_ = 0;  // work that the heuristics may spend
  std::mutex heuristics_mutex_;           // for the walk, and what follows
  std::uint64_t failures_ = 0;
};

}  // namespace

ItemList dive(SweepProgram& program, const Packing& packing, SweepPoint point, Weight to_beat, Random& random) {
  const double target = at_most(to_beat + 1);
  std::vector<std::pair<double, std::uint32_t>> ranked;
  while (!point.open.empty()) {
    program.load(point);
    for (int round = 0; round < 2; ++round) program.improve();
    if (program.bound() < target) return {};
    program.store(point, target);
    ranked.clear();
    double fractional = 0;
    for (const auto [item, value] : point.open) {
      ranked.emplace_back(value * (1 + 0.1 * random.unit()), item);
      fractional += value < 0.95 ? value : 0;
    }
    // All that are whole, and a small share of the rest.
    const auto whole =
        std::ranges::count_if(point.open, [](const SweepPoint::Open& entry) { return entry.value >= 0.95; });
    const auto count = std::min(std::ssize(ranked), whole + 1 + static_cast<std::ptrdiff_t>(fractional * 0.06));
    std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end(), std::greater());
    UsedRows used(packing);
    ItemList items;
    for (const auto& [rank, item] : std::span(ranked).first(count)) {
      if (!used.fits(packing[item])) continue;
      used.take(packing[item]);
      items.push_back(item);
    }
    point.take(packing, items);
  }
  return std::move(point.taken);
}

void search_sweep_tree(const SweepModel& model, const SweepPoint& root, LocalSearch* walk, const Goal& goal,
                       const Techniques& techniques, const Budget& budget, Outcome& outcome) {
  SweepTree(model, walk, goal, techniques, budget, outcome).run(root);
}

}  // namespace rainbow
