// The LP by the dual simplex method: for few rows, and for where the descent's few digits cannot close the gap.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "relax/relaxation.hpp"
#include "relax/simplex/dual_simplex.hpp"

namespace rainbow {

// What the relaxations on the dual simplex method have in common. Each round goes on for longer than the last.
class SimplexRounds {
 public:
  // Keeps the references. A stored basis is of use only with the same `numbering` of the rows.
  SimplexRounds(const LpColumns& columns, std::uint32_t rows, std::uint64_t numbering, const Context& context)
      : lp(columns, rows, context), numbering_(numbering) {}

  // After the limits have been set.
  void start_from(const Iterate& point);
  void improve(double cutoff);
  [[nodiscard]] bool has_converged() const { return has_converged_; }
  void store_basis(Iterate& point) const;

  DualSimplex lp;

 private:
  std::uint64_t numbering_;
  mutable std::shared_ptr<const StoredBasis> at_hand_;  // if the basis has not changed since it was stored or loaded
  int rounds_ = 0;
  bool has_converged_ = false;
};

class Simplex final : public LinearRelaxation {
 public:
  // Keeps the references, and is of no use once the cuts change.
  Simplex(const Model& model, const CutPool& cuts, const Context& context);

  void load(const Domain& domain, const Iterate& point) override;
  void improve(double cutoff) override;
  [[nodiscard]] bool has_converged() const override { return rounds_.has_converged(); }
  [[nodiscard]] double bound() const override { return rounds_.lp.bound(); }
  [[nodiscard]] double estimate() const override { return bound(); }
  [[nodiscard]] std::span<const double> reduced_costs() const override { return reduced_costs_; }
  void store(Iterate& point) const override;
  void certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) override;
  [[nodiscard]] Work take_work() override { return rounds_.lp.take_work() + std::exchange(work_, 0); }
  [[nodiscard]] const std::vector<double>& duals() const override { return rounds_.lp.duals(); }

 private:
  const CutPool& cuts_;
  LpColumns columns_;
  SimplexRounds rounds_;
  ItemList open_;
  std::vector<double> reduced_costs_;
  Work work_ = 0;
};

}  // namespace rainbow
