// The LP by Clp's dual simplex method, for where the descent's few digits cannot close the gap.
//
// Lower limits and cuts may be missed at a high price, so every subproblem has a solution, and duals that bound it.
#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "relax/relaxation.hpp"

namespace rainbow {

class ClpProgram;

class Simplex final : public LinearRelaxation {
 public:
  // Keeps the references, and is of no use once the cuts change.
  Simplex(const Model& model, const CutPool& cuts, const Context& context);
  ~Simplex() override;

  void load(const Domain& domain, const Iterate& point) override;
  void improve() override;
  [[nodiscard]] bool has_converged() const override { return converged_; }
  [[nodiscard]] double bound() const override { return bound_; }
  [[nodiscard]] double estimate() const override { return bound_; }
  [[nodiscard]] std::span<const double> reduced_costs() const override { return reduced_costs_; }
  void store(Iterate& point) const override;
  void certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) override;
  [[nodiscard]] Work take_work() override { return std::exchange(work_, 0); }
  [[nodiscard]] const std::vector<double>& duals() const override { return duals_; }

 private:
  void load_basis(const Iterate& point);

  const Model& model_;
  const CutPool& cuts_;
  double unit_;  // the weight that Clp sees as 1
  std::unique_ptr<ClpProgram> program_;
  ItemList open_;
  std::vector<double> duals_;
  std::vector<double> reduced_costs_;
  double bound_ = 0;
  bool converged_ = false;
  int rounds_ = 0;  // since the load
  Work work_ = 0;
};

}  // namespace rainbow
