#include "matching/branch/branching.hpp"

#include <map>

#include "core/work_pool.hpp"
#include "matching/branch/residual.hpp"

namespace rainbow {
namespace {

// What all threads read.
struct BranchProblem {
  BranchProblem(const Packing& whole, std::span<const std::uint32_t> group_of, GraphClass graph_class,
                const Context& context)
      : packing(whole), part_of_row(whole.row_end, none) {
    std::map<std::uint32_t, ItemList> by_group;
    ItemList kept;
    std::vector<bool> contested(packing.row_end);
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      context.check_at(item);
      (group_of[item] == none ? kept : by_group[group_of[item]]).push_back(item);
      if (group_of[item] == none) continue;
      for (const std::uint32_t row : packing.rows(item)) contested[row] = row != no_row;
    }
    for (auto& [group, items] : by_group) groups.push_back(std::move(items));
    const Packing residual = subpacking(packing, kept, context);
    for (ItemList& items : components_of(residual, context)) {
      context.check();
      to_origins(residual, items);
      for (const std::uint32_t item : items) {
        for (const std::uint32_t row : packing.rows(item)) part_of_row[row] = static_cast<std::uint32_t>(parts.size());
      }
      parts.push_back(residual_solver(graph_class, {packing, items, contested}, context));
    }
    part_of_row[no_row] = none;
  }

  const Packing& packing;
  std::vector<ItemList> groups;
  std::vector<std::unique_ptr<ResidualSolver>> parts;
  std::vector<std::uint32_t> part_of_row;
};

struct Choice {
  std::uint32_t group;
  std::uint32_t item;  // `none` is ⊥
  Weight bound;        // on every φ that follows
};

// A partial φ, with the residual solved for it.
class PartialChoice {
 public:
  explicit PartialChoice(const BranchProblem& problem)
      : problem_(problem),
        query_{std::vector<std::uint32_t>(problem.packing.row_end), std::vector<Weight>(problem.packing.row_end), {}},
        decided_(problem.groups.size()),
        part_values_(problem.parts.size()),
        stale_(problem.parts.size()) {
    forget_residual();
  }

  [[nodiscard]] const std::vector<Choice>& path() const { return path_; }
  [[nodiscard]] bool decided(std::uint32_t group) const { return decided_[group] != 0; }
  [[nodiscard]] bool allows(std::uint32_t item) const { return query_.allows(problem_.packing, item); }
  [[nodiscard]] bool has_conflict() const { return conflicts_ > 0; }
  // At most what taking the item could add. Valid after value().
  [[nodiscard]] Weight gain(std::uint32_t item) const {
    Weight gain = problem_.packing.weight(item);
    problem_.packing.for_each_row(item, [&](std::uint32_t row) { gain -= query_.prices[row]; });
    return gain;
  }

  void push(const Choice& choice) {
    path_.push_back(choice);
    apply(choice, 1);
  }
  void pop() {
    apply(path_.back(), -1);
    path_.pop_back();
  }

  void forget_residual() {
    for (std::uint32_t part = 0; part < stale_.size(); ++part) mark_stale(part);
  }

  // Of the best matching that takes nothing more from the groups.
  Weight value() {
    for (const std::uint32_t part : stale_parts_) {
      const Weight fresh = problem_.parts[part]->solve(query_, nullptr);
      value_ += fresh - std::exchange(part_values_[part], fresh);
      stale_[part] = 0;
    }
    stale_parts_.clear();
    return value_;
  }

  ItemList matching() {
    ItemList items;
    for (const auto& part : problem_.parts) part->solve(query_, &items);
    for (const Choice& choice : path_) {
      if (choice.item != none) items.push_back(choice.item);
    }
    return items;
  }

 private:
  void mark_stale(std::uint32_t part) {
    if (part != none && std::exchange(stale_[part], 1) == 0) stale_parts_.push_back(part);
  }

  void apply(const Choice& choice, int sign) {
    decided_[choice.group] = sign > 0 ? 1 : 0;
    if (choice.item == none) return;
    value_ += sign * problem_.packing[choice.item].weight;
    for (const std::uint32_t row : problem_.packing.rows(choice.item)) {
      if (row == no_row) continue;
      const std::uint32_t others = sign > 0 ? query_.blocked[row]++ : --query_.blocked[row];
      if (others > 0) conflicts_ += sign;
      mark_stale(problem_.part_of_row[row]);
    }
  }

  const BranchProblem& problem_;
  ResidualQuery query_;
  std::vector<Choice> path_;
  std::vector<std::uint8_t> decided_;
  std::vector<Weight> part_values_;
  std::vector<std::uint8_t> stale_;
  std::vector<std::uint32_t> stale_parts_;
  Weight value_ = 0;
  int conflicts_ = 0;
};

// One slice of the search.
class BranchSlice {
 public:
  struct Pending {
    std::size_t depth;  // of the path that it extends
    Choice choice;
    double ready = 0;  // on the critical path's clock
  };
  // What one task has left to do: the node at the end of the path, and then the stack.
  struct Subtree {
    std::vector<Choice> path;
    std::vector<Pending> stack;
  };

  BranchSlice(const BranchProblem& problem, bool prune, const Context& context, const Outcome& start,
              std::int64_t nodes)
      : problem_(problem),
        prune_(prune),
        context_(context),
        dual_bound_(start.bound),
        best_(start.to_beat()),
        nodes_left_(nodes) {}

  // Returns what is left for the next slice.
  std::vector<Subtree> run(std::vector<Subtree> subtrees, Outcome& outcome) {
    const bool ran = context_.attempt([&] {
      WorkPool::run_each(context_, std::move(subtrees),
                         [&](Subtree subtree, WorkPool& pool) { explore(std::move(subtree), pool); });
    });
    if (best_.found()) outcome.offer(best_.value(), best_.solution());
    if (ran) outcome.tighten(std::max(best_.value(), open_bound_.value()));
    return std::move(paused_);
  }

 private:
  // A task keeps its first nodes to itself, since a new one has to solve the whole residual graph first.
  static constexpr std::uint64_t nodes_before_sharing = 32;

  // Depth first, on a stack of its own since there may be any number of groups.
  void explore(Subtree subtree, WorkPool& pool) {
    std::vector<Pending>& stack = subtree.stack;
    Weight current = subtree.path.empty() ? dual_bound_ : subtree.path.back().bound;
    std::uint64_t branches = 0;
    bool finished = false;
    context_.attempt([&] {
      PartialChoice phi(problem_);
      for (const Choice& choice : subtree.path) phi.push(choice);
      ParallelPart part(context_.clock());
      double ready = 0;
      for (std::uint64_t steps = 1;
           steps % nodes_before_sharing != 0 || nodes_left_.fetch_sub(nodes_before_sharing) > 0; ++steps) {
        context_.check();
        const std::size_t older = stack.size();
        ready = part.run(ready, [&] { branches += prune_ ? expand(phi, current, stack) : enumerate(phi, stack); });
        for (Pending& child : std::span(stack).subspan(older)) child.ready = ready;
        while (prune_ && !stack.empty() && stack.back().choice.bound <= best_.value()) stack.pop_back();
        finished = stack.empty();
        if (finished) return;
        if (stack.size() > 1 && steps > nodes_before_sharing && pool.hungry()) share_shallowest(phi, stack, pool);
        while (phi.path().size() > stack.back().depth) phi.pop();
        current = stack.back().choice.bound;
        ready = stack.back().ready;
        phi.push(stack.back().choice);
        stack.pop_back();
      }
      const std::lock_guard lock(paused_mutex_);
      paused_.push_back({phi.path(), stack});
    });
    context_.tally().add(Counter::branches, branches);
    if (finished) return;
    for (const Pending& pending : stack) current = std::max(current, pending.choice.bound);
    open_bound_.offer(current, {});
  }

  void share_shallowest(const PartialChoice& phi, std::vector<Pending>& stack, WorkPool& pool) {
    std::vector<Choice> path(phi.path().begin(), phi.path().begin() + static_cast<std::ptrdiff_t>(stack[0].depth));
    path.push_back(stack[0].choice);
    pool.share([this, &pool, path] { explore({path, {}}, pool); });
    stack.erase(stack.begin());
  }

  Weight evaluate(PartialChoice& phi) {
    const Weight value = phi.value();
    if (value > best_.value()) best_.offer(value, phi.matching());
    return value;
  }

  // Both put a node's children on the stack, and return the branches to count.
  int expand(PartialChoice& phi, Weight inherited, std::vector<Pending>& stack) {
    Weight bound = evaluate(phi);
    std::uint32_t next = none;
    Weight next_gain = 0;
    for (std::uint32_t group = 0; group < problem_.groups.size(); ++group) {
      if (phi.decided(group)) continue;
      Weight gain = 0;
      for (const std::uint32_t item : problem_.groups[group]) {
        if (phi.allows(item)) gain = std::max(gain, phi.gain(item));
      }
      bound += gain;
      if (gain > next_gain) {
        next = group;
        next_gain = gain;
      }
    }
    if (next == none || bound <= best_.value()) return 1;
    const auto first = static_cast<std::ptrdiff_t>(stack.size());
    stack.push_back({phi.path().size(), {next, none, bound - next_gain}});
    for (const std::uint32_t item : problem_.groups[next]) {
      if (phi.allows(item)) stack.push_back({phi.path().size(), {next, item, bound - next_gain + phi.gain(item)}});
    }
    const auto promise = [](const Pending& pending) { return std::pair(pending.choice.bound, ~pending.choice.item); };
    std::ranges::sort(stack.begin() + first, stack.end(), {}, promise);
    for (Pending& child : std::span(stack).subspan(first)) child.choice.bound = std::min(child.choice.bound, inherited);
    return 1;
  }

  int enumerate(PartialChoice& phi, std::vector<Pending>& stack) {
    const auto group = static_cast<std::uint32_t>(phi.path().size());
    if (group == problem_.groups.size()) {
      phi.forget_residual();
      if (!phi.has_conflict()) evaluate(phi);
      return 1;
    }
    for (const std::uint32_t item : problem_.groups[group]) stack.push_back({group, {group, item, dual_bound_}});
    stack.push_back({group, {group, none, dual_bound_}});
    return 0;
  }

  const BranchProblem& problem_;
  bool prune_;
  const Context& context_;
  Weight dual_bound_;
  BestSolutions best_;
  BestSolutions open_bound_{0};  // the greatest bound among the subtrees that a pause or a limit left open
  std::atomic<std::int64_t> nodes_left_;
  std::mutex paused_mutex_;
  std::vector<Subtree> paused_;
};

}  // namespace

Steps branch_over_groups(Packing packing, std::vector<std::uint32_t> groups, GraphClass graph_class, bool prune,
                         const Context& context, Outcome& best) {
  // A slice starts by solving the whole residual graph, so it must have enough nodes to pay for that.
  constexpr Work least_nodes = 1024;
  constexpr Work node_work_an_item = 5;
  const Work node_work = node_work_an_item * (packing.size() + 1);
  const BranchProblem problem(packing, groups, graph_class, context);
  std::vector<BranchSlice::Subtree> subtrees(1);
  for (Work spent = 0; !subtrees.empty();) {
    const Work nodes = std::max(least_nodes, slice_after(spent, context) / node_work);
    subtrees = std::make_unique<BranchSlice>(problem, prune, context, best, nodes)->run(std::move(subtrees), best);
    spent += nodes * node_work;
    co_yield nodes* node_work;
  }
}

}  // namespace rainbow
