#include "lp/dual_bound.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace rainbow {
namespace {

DualBound::Fine to_fine(double dual, bool exact) {
  if (!(dual > 0) && !(exact && dual < 0)) return 0;
  const double scaled = std::clamp(dual, -0x1p62, 0x1p62) * (1 << DualBound::fine_bits);
  return std::abs(scaled) < 0x1p62 ? DualBound::Fine{static_cast<std::int64_t>(scaled) + 1}
                                   : static_cast<DualBound::Fine>(scaled);
}

}  // namespace

void DualBound::compute(const Packing& packing, std::span<const Cut> cuts, std::span<const double> duals) {
  assert(duals.size() >= packing.row_end + cuts.size());
  duals_.resize(packing.row_end + cuts.size());
  duals_[no_row] = total_ = 0;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    const auto [most, exact] = packing.capacity(row);
    duals_[row] = to_fine(duals[row], exact);
    total_ += duals_[row] * most;
  }
  reduced_costs_.resize(packing.size());
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    const auto& rows = packing[item].rows;
    reduced_costs_[item] =
        Fine{packing[item].weight} * (1 << fine_bits) - duals_[rows[0]] - duals_[rows[1]] - duals_[rows[2]];
  }
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    const Fine dual = duals_[packing.row_end + i] = to_fine(duals[packing.row_end + i], cuts[i].exact);
    if (dual == 0) continue;
    total_ += dual * cuts[i].limit;
    for (std::size_t j = 0; j < cuts[i].items.size(); ++j)
      reduced_costs_[cuts[i].items[j]] -= dual * static_cast<int>(cuts[i].coefficients[j]);
  }
  for (const Fine reduced_cost : reduced_costs_) total_ += std::max<Fine>(reduced_cost, 0);
}

Weight DualBound::value() const {
  return static_cast<Weight>(std::clamp<Fine>(total_ >> fine_bits, no_matching, max_total_weight));
}

}  // namespace rainbow
