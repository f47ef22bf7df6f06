#include "matching/lp_tree.hpp"

#include <memory>
#include <optional>
#include <set>

#include "core/work_pool.hpp"
#include "lp/dual_bound.hpp"
#include "matching/greedy.hpp"
#include "matching/local_search.hpp"
#include "matching/pseudocosts.hpp"

namespace rainbow {
namespace {

struct LpNode {
  std::vector<Fixing> fixings;
  LinearProgram::Basis basis;  // empty to go on from the program's own
  Weight bound = 0;
  double objective = 0;  // of the parent
  // The branch that made this node.
  std::uint32_t item = none;
  double value = 0;
};

class LpTree {
 public:
  LpTree(const LpTreeRoot& root, const Goal& goal, const Techniques& techniques, const Budget& budget,
         const Outcome& start)
      : root_(root),
        goal_(goal),
        techniques_(techniques),
        budget_(budget),
        start_(start),
        best_(start.to_beat(goal)),
        pseudocosts_(root.packing.size()) {}

  Outcome run() {
    queue_.push_back({std::vector<Fixing>(root_.packing.size()), {}, start_.bound, root_.program.objective()});
    open_bounds_.insert(start_.bound);
    budget_.attempt([&] { WorkPool::run(budget_, [&](WorkPool& pool) { work(pool); }); });
    Outcome outcome = start_;
    outcome.offer(root_.packing, best_.solution());
    outcome.tighten(proved_bound());
    return outcome;
  }

 private:
  struct Worker {
    Worker(const LpTree& tree, std::uint64_t seed)
        : program(tree.root_.program),
          loaded(tree.root_.packing.size()),
          walk(tree.root_.packing, tree.root_.rows, seed, tree.budget_) {
      walk.start_from(tree.start_.items);
    }

    LinearProgram program;
    std::vector<Fixing> loaded;  // as the program has them
    DualBound bound;
    LocalSearch walk;
    std::uint64_t iterations_walked = 0;
  };

  static bool less_promising(const LpNode& a, const LpNode& b) { return a.objective < b.objective; }

  [[nodiscard]] Weight proved_bound() const {
    return open_bounds_.empty() ? best_.value() : std::max(best_.value(), *open_bounds_.rbegin());
  }

  void work(WorkPool& pool) {
    std::unique_ptr<Worker> worker;
    {
      const std::lock_guard lock(mutex_);
      if (queue_.empty()) return;
      if (idle_workers_.empty()) idle_workers_.push_back(std::make_unique<Worker>(*this, ++workers_made_));
      worker = std::move(idle_workers_.back());
      idle_workers_.pop_back();
    }
    std::vector<LpNode> own;  // the siblings that a full queue had no room for
    while (std::optional<LpNode> node = take(own)) {
      const Weight inherited = node->bound;
      while (node->bound > best_.value() && branch(*worker, *node, own, pool)) {
      }
      if (techniques_.local_search) walk(*worker);
      const std::lock_guard lock(mutex_);
      open_bounds_.erase(open_bounds_.find(inherited));
      if (goal_.report) goal_.report(best_.found() ? best_.value() : start_.value, proved_bound());
    }
    const std::lock_guard lock(mutex_);
    idle_workers_.push_back(std::move(worker));
  }

  std::optional<LpNode> take(std::vector<LpNode>& own) {
    const std::lock_guard lock(mutex_);
    std::vector<LpNode>& source = own.empty() ? queue_ : own;
    if (source.empty()) return std::nullopt;
    if (own.empty()) std::ranges::pop_heap(queue_, less_promising);
    std::optional<LpNode> node = std::move(source.back());
    source.pop_back();
    return node;
  }

  void leave(LpNode node, std::vector<LpNode>& own, WorkPool& pool) {
    constexpr std::size_t queue_bytes = std::size_t{1} << 29;
    {
      const std::lock_guard lock(mutex_);
      open_bounds_.insert(node.bound);
      if (queue_.size() * (node.fixings.size() + node.basis.size() + sizeof node) > queue_bytes)
        return own.push_back(std::move(node));
      queue_.push_back(std::move(node));
      std::ranges::push_heap(queue_, less_promising);
    }
    if (pool.hungry()) pool.share([this, &pool] { work(pool); });
  }

  // False if the item conflicts with one that is in.
  bool fix_in(LpNode& node, std::uint32_t item) const {
    for (const std::uint32_t row : root_.packing[item].rows) {
      for (const std::uint32_t other : root_.rows[row]) {
        if (other != item && std::exchange(node.fixings[other], Fixing::out) == Fixing::in) return false;
      }
    }
    node.fixings[item] = Fixing::in;
    return true;
  }

  void solve_program(Worker& worker, LpNode& node) {
    for (std::uint32_t item = 0; item < root_.packing.size(); ++item) {
      const Fixing fixing = node.fixings[item];
      if (std::exchange(worker.loaded[item], fixing) == fixing) continue;
      worker.program.set_bounds(item, fixing == Fixing::in ? 1 : 0, fixing == Fixing::out ? 0 : 1);
    }
    if (!node.basis.empty()) worker.program.set_basis(std::exchange(node.basis, {}));
    const auto evaluate = [&](double cutoff) {
      const bool optimal = worker.program.solve_dual(cutoff);
      worker.bound.compute(root_.packing, root_.cuts, worker.program.duals(), node.fixings);
      node.bound = std::min(node.bound, worker.bound.value());
      return optimal || node.bound <= best_.value();
    };
    if (!evaluate(static_cast<double>(best_.value()) + 0.99)) evaluate(0);
    const double objective = worker.bound.fractional_value();
    if (node.item != none)
      pseudocosts_.record(node.item, node.fixings[node.item] == Fixing::in, node.value, node.objective - objective);
    node.objective = objective;
  }

  // False if that shows the node to hold nothing better.
  bool fix_by_gains(const DualBound& bound, LpNode& node) const {
    const DualBound::Fine slack = bound.slack(best_.value() + 1);
    ItemList forced;
    for (std::uint32_t item = 0; item < root_.packing.size(); ++item) {
      if (node.fixings[item] != Fixing::open) continue;
      if (-bound.gain(item) > slack) node.fixings[item] = Fixing::out;
      if (bound.gain(item) > slack) forced.push_back(item);
    }
    return slack >= 0 && std::ranges::all_of(forced, [&](std::uint32_t item) { return fix_in(node, item); });
  }

  // Solves the node. If it stays open, leaves one child for later, turns the node into the other and returns true.
  bool branch(Worker& worker, LpNode& node, std::vector<LpNode>& own, WorkPool& pool) {
    budget_.tally().add(Counter::nodes, 1);
    solve_program(worker, node);
    if (node.bound <= best_.value()) return false;
    const std::vector<double> values(worker.program.values().begin(), worker.program.values().end());
    offer(round_values(root_.packing, values));
    if (node.bound <= best_.value() || (techniques_.fixing && !fix_by_gains(worker.bound, node))) return false;

    ItemList fractional;
    ItemList fixed_in;
    std::uint32_t choice = none;
    for (std::uint32_t item = 0; item < root_.packing.size(); ++item) {
      if (node.fixings[item] == Fixing::in) fixed_in.push_back(item);
      if (node.fixings[item] != Fixing::open) continue;
      if (values[item] > 1e-6 && values[item] < 1 - 1e-6) fractional.push_back(item);
      if (choice == none || values[item] > values[choice]) choice = item;
    }
    if (choice == none) {
      offer(std::move(fixed_in));
      return false;
    }
    LpNode sibling{node.fixings, worker.program.basis(), node.bound, node.objective};
    // With huge weights a whole solution may still not meet the safe bound; any open item then serves.
    if (!fractional.empty()) {
      const double gap = node.objective - static_cast<double>(best_.value()) - 1;
      choice =
          pseudocosts_.choose(fractional, values, std::max(gap, 1e-3), techniques_.strong_branching, worker.program);
    }
    node.item = sibling.item = choice;
    node.value = sibling.value = values[choice];
    sibling.fixings[choice] = Fixing::out;
    leave(std::move(sibling), own, pool);
    return fix_in(node, choice);
  }

  // Local search gets a fixed share of the work, since on degenerate programs it is what finds the optimum.
  void walk(Worker& worker) {
    const std::uint64_t fresh =
        worker.program.iterations() - std::exchange(worker.iterations_walked, worker.program.iterations());
    worker.walk.run(fresh * (50 + root_.packing.row_end / 2), start_.bound);
    if (worker.walk.best_value() > best_.value()) offer(worker.walk.best_matching());
  }

  void offer(ItemList matching) {
    const Weight value = total_weight(root_.packing, matching);
    if (value > best_.value()) best_.offer(value, std::move(matching));
  }

  const LpTreeRoot& root_;
  const Goal& goal_;
  const Techniques& techniques_;
  const Budget& budget_;
  const Outcome& start_;
  BestMatching best_;
  Pseudocosts pseudocosts_;
  std::mutex mutex_;  // for all that follows
  std::vector<LpNode> queue_;
  std::multiset<Weight> open_bounds_;  // of the nodes that wait, and of the plunges under way
  std::vector<std::unique_ptr<Worker>> idle_workers_;
  std::uint64_t workers_made_ = 0;
};

}  // namespace

void search_lp_tree(const LpTreeRoot& root, const Goal& goal, const Techniques& techniques, const Budget& budget,
                    Outcome& outcome) {
  outcome = LpTree(root, goal, techniques, budget, outcome).run();
}

}  // namespace rainbow
