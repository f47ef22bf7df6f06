// The Dantzig-Wolfe relaxation: each block takes a mixture of its patterns, within the linking rows.
//
// It has every cut that holds within a block, and only the linking rows slow its iterations. Its bound holds for the
// solutions that are made of listed patterns.
#pragma once

#include <span>
#include <vector>

#include "relax/patterns.hpp"
#include "relax/simplex/simplex.hpp"

namespace rainbow {

class PatternLp final : public Relaxation {
 public:
  // Keeps the references.
  PatternLp(const Model& model, const Patterns& patterns, const Context& context);

  void load(const Domain& domain, const Iterate& point) override;
  void improve(double cutoff) override;
  [[nodiscard]] bool has_converged() const override { return is_impossible_ || rounds_.has_converged(); }
  [[nodiscard]] double bound() const override;
  [[nodiscard]] double estimate() const override { return bound(); }
  [[nodiscard]] std::span<const double> reduced_costs() const override { return {}; }
  [[nodiscard]] bool fixes_when_certified() const override { return true; }
  void store(Iterate& point) const override;
  // An item's reduced cost is what its block loses by the best pattern that differs from the best one in that item. The
  // patterns that cannot reach the last cutoff are left out of the point that is stored next.
  void certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) override;
  [[nodiscard]] Work take_work() override { return rounds_.lp.take_work() + std::exchange(work_, 0); }

 private:
  using Mask = Patterns::Mask;
  // The columns that are left in a block end at that place in `columns_`.
  struct BlockState {
    Mask open = 0;
    bool may_be_usual = true;
    std::uint32_t end = 0;
  };

  const Model& model_;
  const Patterns& patterns_;
  SimplexRounds rounds_;
  Weight usual_weight_ = 0;
  std::vector<std::uint32_t> all_columns_;
  std::vector<std::uint32_t> columns_;  // those that are left, ascending
  std::vector<BlockState> blocks_;
  std::vector<Fine> losses_;  // in the order of columns_, once certified
  Fine greatest_loss_ = 0;
  double cutoff_ = no_cutoff;
  bool is_impossible_ = false;  // Some block has no pattern left.
  Work work_ = 0;
};

}  // namespace rainbow
