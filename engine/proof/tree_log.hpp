// Writes down a tree that shows that no solution reaches a target.
//
// A node is closed by one sum: the goal and the duals, with so much of each full row and of each decision on its path
// that the fixed items count for nothing. When both children of a node are closed, a step joins the two.
#pragma once

#include "model/decision.hpp"
#include "proof/reasons.hpp"

namespace rainbow {

// What the threads share. The tree's domains must propagate only upper limits.
class TreeLog {
 public:
  // Keeps the reference to the cuts.
  TreeLog(FramePointer frame, const CutPool& cuts, Weight target)
      : frame_(std::move(frame)), cuts_(cuts), goal_(Sum(*frame_).assume_above(target - 1)) {}

  // Once every node is closed.
  [[nodiscard]] Reason finish() const;

 private:
  friend class NodeLog;

  FramePointer frame_;
  const CutPool& cuts_;
  Inequality goal_;
  ConstraintNumber contradiction_ = 0;
};

// Belongs to one thread. In each call the domain is that of the path.
class NodeLog {
 public:
  // Keeps the reference.
  explicit NodeLog(TreeLog& tree) : tree_(tree), frame_(*tree.frame_), sum_(frame_) {}

  // The duals leave the target a slack below zero.
  void close_by_duals(const Domain& domain, const Path& path, const Duals& duals);
  void close_by_broken_row(const Domain& domain, const Path& path);
  // For a decision that follows the path, and fixes items whose reduced costs exceed the slack of these duals.
  void derive(const Domain& domain, Decision& decision, const Duals& duals);
  // For the two decisions on one item.
  void split(Decision& dropping, Decision& taking);

 private:
  void add_path(const Domain& domain, const Decision* last);
  void close(const Path& path);

  TreeLog& tree_;
  const Frame& frame_;
  Sum sum_;
};

}  // namespace rainbow
