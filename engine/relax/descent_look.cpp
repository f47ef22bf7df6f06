// What the descent makes of its point between rounds: reduced costs, an estimate, better duals, and their bound.
#include <algorithm>
#include <numeric>
#include <span>

#include "relax/descent.hpp"
#include "relax/simple_duals.hpp"

namespace rainbow {
namespace {

// An item at zero whose step would be further below zero than this is left out of the passes of a round.
constexpr double hopeless_step = -0.05;
// Pricing a column costs so many updates of one entry.
constexpr std::uint64_t updates_a_pricing = 4;

template <class Dual, class Remaining>
double charge_of(Dual dual, const Remaining& limits) {
  return dual == 0 ? 0 : static_cast<double>(dual) * (dual > 0 ? limits.max : limits.min);
}

}  // namespace

// The reduced costs that it leaves are without the duals of the polished rows.
void Descent::price_columns() {
  estimate_ = taken_weight_;
  for (std::uint32_t number = 1; number < constraints_; ++number)
    estimate_ += charge_of(duals_[number], limits_[number]);
  reduced_costs_.resize(columns_.size());
  promising_.resize(columns_.size());
  std::size_t count = 0;
  double gains = 0;
  for (std::uint32_t at = 0; at < columns_.size(); ++at) {
    const Column& column = columns_[at];
    double cost = weights_[at] - duals_[column.rows[0]] - duals_[column.rows[1]];
    for (std::uint32_t entry = column.first_entry; entry < column.end_entry; ++entry)
      cost -= double{entries_[entry].coefficient} * duals_[entries_[entry].constraint];
    reduced_costs_[at] = cost;
    cost -= duals_[column.rows[2]];
    gains += cost * column.value;
    promising_[count] = at;
    count += column.value > 0 || cost * column.step > hopeless_step ? 1 : 0;
  }
  promising_.resize(count);
  estimate_ += gains;
  updates_ += updates_a_pricing * columns_.size() + entries_.size();
}

// A row that holds one item costs the greatest of their reduced costs.
void Descent::polish_duals() {
  polished_duals_.assign(duals_.begin(), duals_.end());
  for (std::uint32_t row = 1; row < model_.row_end; ++row)
    polished_duals_[row] = scales_.is_polished[row] != 0 ? 0 : duals_[row];
  for (std::uint32_t at = 0; at < columns_.size(); ++at) {
    double& dual = polished_duals_[columns_[at].rows[2]];
    dual = std::max(dual, reduced_costs_[at]);
  }
  std::fill(polished_duals_.begin() + constraints_, polished_duals_.end(), 0);
  if (!wide_rows_.empty()) polish_wide_rows();
}

// Any dual would give a bound, so only the promising items are asked.
void Descent::polish_wide_rows() {
  bucket_starts_.assign(duals_.size() + 2, 0);
  for (const std::uint32_t at : promising_) ++bucket_starts_[columns_[at].rows[2] + 2];
  std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
  buckets_.resize(promising_.size());
  for (const std::uint32_t at : promising_) buckets_[bucket_starts_[columns_[at].rows[2] + 1]++] = reduced_costs_[at];
  for (const std::uint32_t row : wide_rows_) {
    const std::span costs(buckets_.data() + bucket_starts_[row], buckets_.data() + bucket_starts_[row + 1]);
    const auto [min, max] = limits_[row];
    const bool enough = std::ssize(costs) >= std::max(max == Range::unlimited ? min : max, 1);
    polished_duals_[row] = enough ? best_dual(costs, min, max) : duals_[row];
  }
  updates_ += updates_a_pricing * promising_.size();
}

void Descent::look() {
  price_columns();
  polish_duals();
  bound_ = taken_weight_;
  for (std::uint32_t number = 1; number < constraints_; ++number)
    bound_ += charge_of(polished_duals_[number], limits_[number]);
  double gains = 0;
  for (std::uint32_t at = 0; at < columns_.size(); ++at) {
    const double cost = reduced_costs_[at] -= polished_duals_[columns_[at].rows[2]];
    gains += cost + std::abs(cost);
  }
  bound_ += gains / 2;
  polished_duals_.resize(constraints_);
}

}  // namespace rainbow
