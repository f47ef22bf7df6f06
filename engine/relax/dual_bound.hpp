// The safe bound: a proved upper bound from any duals at all, however inexact. Relaxations only propose duals.
//
// A positive dual charges its constraint's upper limit, and a negative one the lower. A solution weighs at most those
// charges plus the reduced costs of its items: their weights less the duals of their constraints. The duals are rounded
// to fixed point first and the rest is integer arithmetic, so no rounding error can cut off a solution.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/cuts.hpp"
#include "model/domain.hpp"

namespace rainbow {

// A weight in fixed point. Halves and thirds are exact, and so are the duals of many LPs.
using Fine = __int128_t;
inline constexpr std::int64_t coarse_unit = 6;
inline constexpr std::int64_t fine_unit = coarse_unit << 22;

// By constraint.
using Duals = std::vector<Fine>;

// Rounds as coarsely as is likely to cost the bound less than `margin`, since that keeps the numbers of a proof short.
[[nodiscard]] Duals in_fixed_point(std::span<const double> duals, double margin = 0);

struct StoredBasis;

// A subproblem, with the point of a relaxation.
struct Iterate {
  struct Open {
    std::uint32_t item;
    float value;
  };

  // Every item at zero, in an order that keeps neighbors apart, so that consecutive updates can overlap.
  [[nodiscard]] static Iterate origin(const Model& model);
  void keep_open_items(const Domain& domain) {
    std::erase_if(open, [&](const Open& entry) { return !domain.is_open(entry.item); });
  }
  // By item; zero for those that are not open.
  [[nodiscard]] std::vector<double> values(const Model& model) const;

  std::vector<Open> open;
  std::vector<double> duals;  // as the relaxation numbers them; missing ones are zero
  std::shared_ptr<const std::vector<std::uint32_t>> patterns = {};  // those that a PatternLp has not ruled out
  std::shared_ptr<const StoredBasis> basis = {};                    // of the simplex method
};

class DualBound {
 public:
  // For the whole model. Missing duals, and those of a sign that their constraint has no limit for, count as zero.
  void compute(const Model& model, const CutPool& cuts, Duals duals);
  // For what the domain leaves. `open` must have its open items, and only those get a reduced cost.
  void compute(const Domain& domain, std::span<const Iterate::Open> open, const CutPool& cuts, Duals duals);
  // For a relaxation that is exact in integers itself, and has duals of its own kind.
  void assign(Fine total, Buffer<Fine> reduced_costs);
  // Only the value, in less memory.
  [[nodiscard]] static Weight value_of(const Model& model, Duals duals);

  [[nodiscard]] Weight value() const;
  // What a solution of weight `target` may lose in all, to rows that it leaves loose and reduced costs that it forgoes.
  // Below zero, there is none.
  [[nodiscard]] Fine slack(Weight target) const { return total_ - Fine{target} * fine_unit; }
  [[nodiscard]] const Duals& duals() const { return duals_; }
  [[nodiscard]] Fine dual(std::uint32_t constraint) const {
    return constraint < duals_.size() ? duals_[constraint] : 0;
  }
  // An item whose reduced cost is below -slack is in no such solution, and one whose reduced cost is above it is in
  // all.
  [[nodiscard]] Fine reduced_cost(std::uint32_t item) const { return reduced_costs_[item]; }

 private:
  void charge_limits(const Model& model, const CutPool& cuts, Duals duals);
  [[nodiscard]] Fine price_out(const Model& model, const CutPool& cuts, std::uint32_t item) const;

  Duals duals_;
  Buffer<Fine> reduced_costs_;
  Fine total_ = 0;
};

}  // namespace rainbow
