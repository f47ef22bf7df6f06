// The one tree: parallel, depth first, with propagation at each node, and a relaxation's bound and fixing where its
// goal wants them. The goal says what is of use, takes the solutions, and chooses the branches.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "core/random.hpp"
#include "model/decision.hpp"
#include "proof/tree_log.hpp"
#include "relax/relaxation.hpp"
#include "search/pseudocosts.hpp"
#include "special/exact_cover.hpp"

namespace rainbow {

// A node that propagation and the bound have left open, as one thread sees it.
class OpenNode {
 public:
  // The goal may change the domain, if it undoes that.
  [[nodiscard]] virtual Domain& domain() = 0;
  // The next four need the node to have been bounded. The goal may use the relaxation once it has its branch.
  [[nodiscard]] virtual const Iterate& point() const = 0;
  [[nodiscard]] virtual std::uint32_t most_telling_item() = 0;
  [[nodiscard]] virtual const DualBound& proved_bound() = 0;
  [[nodiscard]] virtual Relaxation& relaxation() = 0;

  [[nodiscard]] virtual ExactCover& exact_cover() = 0;
  [[nodiscard]] virtual Random& random() = 0;
  virtual void charge(Work work) = 0;

 protected:
  ~OpenNode() = default;
};

// Every thread calls it.
class TreeGoal {
 public:
  // The least weight that is of use. It may rise.
  [[nodiscard]] virtual Weight target() const = 0;
  // Whether the search may end.
  [[nodiscard]] virtual bool is_reached() const { return false; }
  [[nodiscard]] virtual bool wants_bound(Domain& domain) = 0;
  // Returns open items to branch on, or none if it has dealt with every solution of the node, as it must if no item is
  // open. Each child takes one of them and drops those before it, and a last child drops them all.
  [[nodiscard]] virtual ItemList visit(OpenNode& node) = 0;

 protected:
  ~TreeGoal() = default;
};

struct TreeSetup {
  const Model& model;
  const RowIndex& rows;
  RelaxationMaker make_relaxation = {};
  std::shared_ptr<const Iterate> root = {};  // with every item open
  bool fixing = true;                        // by reduced costs
  bool keeps_every_solution = false;         // Else one optimum is enough.
  bool on_callers_thread = false;
  // A node with more open items starts from the root's point, so that a deep tree need not hold them at every level.
  std::size_t most_items_in_warm_start = max_edges;
  const CutPool* cuts = nullptr;  // if the duals of the relaxation are those of the rows and these
  bool probes = false;            // It tries branches before it trusts their pseudocosts.
};

class Tree {
 public:
  // Keeps the references.
  Tree(TreeSetup setup, TreeGoal& goal, const Context& context);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree();

  // Begins again at the root. With a log, the goal's target must stay that of the log, and every branch be on one item.
  void start(TreeLog* log = nullptr);
  [[nodiscard]] bool ended() const { return stacks_.empty(); }
  // Goes on for a slice of work, and returns how much it was. If it throws Stopped, the search is lost.
  Work advance();

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }  // since the start
  [[nodiscard]] std::uint64_t all_nodes() const { return earlier_nodes_ + nodes_; }
  [[nodiscard]] Work spent() const { return spent_; }

 private:
  class Worker;
  class Lease;
  // The branch that made a node, from which the pseudocosts learn.
  struct LastBranch {
    double estimate = 0;  // of the parent's relaxation
    std::uint32_t item = none;
    float value = 0;
    bool taken = false;
  };
  struct Node {
    Path path;
    std::shared_ptr<const Iterate> start;
    LastBranch branch;
  };

  TreeSetup setup_;
  TreeGoal& goal_;
  const Context& context_;
  TreeLog* log_ = nullptr;
  Pseudocosts pseudocosts_;
  std::vector<std::vector<Node>> stacks_;
  std::mutex workers_mutex_;
  std::vector<std::unique_ptr<Worker>> idle_workers_;
  std::uint64_t workers_ = 0;
  std::atomic<Work> spent_ = 0;
  std::atomic<Work> spent_on_probes_ = 0;
  std::atomic<std::uint64_t> nodes_ = 0;
  std::uint64_t earlier_nodes_ = 0;
};

}  // namespace rainbow
