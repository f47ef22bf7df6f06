// Pieces of a frame that are proved apart, each as a frame of its own, and whose dual bounds then add up.
#pragma once

#include "proof/prover.hpp"

namespace rainbow {

// Some of a frame's items, with weights of their own and without equalities.
struct Part {
  // In the frame's rows, and with origins in the frame. Weights are positive. An exact size is only a limit.
  Packing packing;
  std::vector<std::uint32_t> cuts = {};  // constraints of the frame that it keeps beside its rows
};

// Takes each item out of the rows that cannot bind among the packing's items. `members` is all zero before and after.
void leave_idle_rows(const Frame& frame, std::span<Item> items, std::vector<std::uint32_t>& members);

// Every call may throw Stopped.
class PartProver {
 public:
  // Keeps the references. The parts' LPs start from the duals and values, unless those are empty.
  PartProver(const Frame& frame, const ProverPlan& plan, Sum& sum, const Context& context,
             std::span<const double> duals = {}, std::span<const double> values = {});

  // The part will be solved, and its optimum proved. Several are done at a time.
  void add(const Part& part);
  // The last part only has to keep the parts' total within `aim`. A limit may leave it above.
  void add_last(const Part& part, Exact aim);
  // Makes the sum that of all the parts' dual bounds.
  void add_up();

 private:
  [[nodiscard]] Frame frame_of(const Part& part);
  // With the items that `position_` has a place for.
  [[nodiscard]] Inequality restricted(const Inequality& constraint);
  void prove_waiting();

  const Frame& frame_;
  const ProverPlan& plan_;
  Sum& sum_;
  const Context& context_;
  std::span<const double> duals_, values_;
  std::vector<Inequality> dual_bounds_;  // by part, over the frame's items
  std::vector<Frame> waiting_;           // the last parts that were added
  std::vector<std::uint32_t> position_;  // by item of the frame: in the part at hand
};

}  // namespace rainbow
