#include "proof/frame.hpp"

namespace rainbow {

std::vector<Cut> Frame::lp_cuts() const {
  std::vector<Cut> cuts;
  for (const Inequality& constraint : std::span(constraints).subspan(packing.row_end)) {
    Cut& cut = cuts.emplace_back();
    cut.items.assign(constraint.items.begin(), constraint.items.end());
    for (std::size_t term = 0; term < cut.items.size(); ++term)
      cut.coefficients.push_back(static_cast<double>(constraint.coefficient(term)));
    cut.limit = static_cast<std::int32_t>(std::min<Weight>(constraint.limit, max_edges + 1));
    cut.exact = constraint.reverse.has_value();
  }
  return cuts;
}

Inequality Frame::on_weight(int sign, Weight limit) const {
  Inequality inequality{all_items(packing), {}, limit};
  inequality.coefficients.reserve(packing.size());
  for (const Item& item : packing.items) inequality.coefficients.push_back(sign * item.weight);
  return inequality;
}

}  // namespace rainbow
