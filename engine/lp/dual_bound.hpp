// A proved upper bound from any multipliers at all, however inexact.
//
// For y ≥ 0, or of any sign on exact rows, a matching weighs at most b·y plus the sum of its items' reduced costs,
// w - y·a. The multipliers are rounded to fixed point first and the rest is integer arithmetic, so no rounding error
// can cut off a solution.
#pragma once

#include <span>
#include <vector>

#include "lp/cut.hpp"
#include "structure/packing.hpp"

namespace rainbow {

class DualBound {
 public:
  // A weight times 2^24.
  using Fine = __int128_t;
  static constexpr int fine_bits = 24;

  // `duals` has the packing's rows and then the cuts.
  void compute(const Packing& packing, std::span<const Cut> cuts, std::span<const double> duals);

  [[nodiscard]] Weight value() const;
  // What a matching of weight `target` may lose to unused rows and to the reduced costs it forgoes.
  [[nodiscard]] Fine slack(Weight target) const { return total_ - Fine{target} * (1 << fine_bits); }
  // Of a row, or after those of a cut.
  [[nodiscard]] Fine dual(std::uint32_t row) const { return duals_[row]; }
  // An item whose reduced cost is below -slack is in no such matching, and one whose reduced cost is above it is in
  // all.
  [[nodiscard]] Fine reduced_cost(std::uint32_t item) const { return reduced_costs_[item]; }

 private:
  std::vector<Fine> duals_;
  std::vector<Fine> reduced_costs_;
  Fine total_ = 0;
};

}  // namespace rainbow
