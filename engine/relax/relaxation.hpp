// What the root, the tree and dives ask of a relaxation.
#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <span>

#include "core/steps.hpp"
#include "relax/dual_bound.hpp"

namespace rainbow {

inline constexpr double no_cutoff = -HUGE_VAL;

// Belongs to one thread, and reuses its memory from one subproblem to the next. Every call may throw Stopped.
class Relaxation {
 public:
  Relaxation() = default;
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;
  virtual ~Relaxation() = default;

  // The point must have the domain's open items, and is where the relaxation starts from.
  virtual void load(const Domain& domain, const Iterate& point) = 0;
  // One round of work, which may end once the bound is below the cutoff. All that follows is about the last round.
  virtual void improve(double cutoff) = 0;
  // Whether more rounds would change nothing.
  [[nodiscard]] virtual bool has_converged() const = 0;

  // About what certify() would prove.
  [[nodiscard]] virtual double bound() const = 0;
  // Of the relaxation's optimum. It may settle sooner than the bound does.
  [[nodiscard]] virtual double estimate() const = 0;
  // In the order of the point's items, and about what certify() would give. Empty if they are not worth computing.
  [[nodiscard]] virtual std::span<const double> reduced_costs() const = 0;
  // Whether those of certify() are worth having although they are empty here.
  [[nodiscard]] virtual bool fixes_when_certified() const { return false; }
  // The values and duals, into the point that was loaded.
  virtual void store(Iterate& point) const = 0;
  // The proved bound, for the domain and the point that were loaded. It may be worse than it could be by `margin`.
  virtual void certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) = 0;

  // Since the last call.
  [[nodiscard]] virtual Work take_work() = 0;
};

// One whose duals are those of the rows and cuts.
class LinearRelaxation : public Relaxation {
 public:
  // Those behind the bound, by constraint.
  [[nodiscard]] virtual const std::vector<double>& duals() const = 0;
};

using RelaxationMaker = std::function<std::unique_ptr<Relaxation>()>;

}  // namespace rainbow
