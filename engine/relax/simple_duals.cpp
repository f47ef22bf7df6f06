#include "relax/simple_duals.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <span>

#include "model/size_row.hpp"

namespace rainbow {
namespace {

class Shares {
 public:
  Shares(const Model& model, Spread spread) : model_(model), spread_(spread), size_row_(size_row_of(model)) {}

  [[nodiscard]] std::vector<double> unit_duals() const {
    std::vector<double> duals(model_.row_end);
    for_each([&](std::uint32_t row, double share) { duals[row] = std::max(duals[row], share); });
    return duals;
  }

  // The size row comes first, with the least of the shares that the other rows can hold and that it needs.
  [[nodiscard]] std::vector<double> duals() {
    sort_into_rows();
    std::vector<double> duals(model_.row_end);
    double level = 0;
    if (size_row_ != no_row) {
      std::vector<double> held;
      for (std::uint32_t row = 0; row < model_.row_end; ++row) {
        const std::span<double> shares = shares_of(row);
        const std::size_t count =
            row == no_row ? shares.size() : std::min<std::size_t>(shares.size(), model_.range(row).max);
        if (count < shares.size()) std::ranges::nth_element(shares, shares.begin() + count, std::greater());
        held.insert(held.end(), shares.begin(), shares.begin() + count);
      }
      const std::int64_t each = (std::ssize(shares_) + model_.size() - 1) / model_.size();
      level = best_dual(held, each * model_.range(size_row_).min, each * model_.range(size_row_).max, 0);
      duals[size_row_] = level * static_cast<double>(each);
    }
    for (std::uint32_t row = 1; row < model_.row_end; ++row) {
      if (row != size_row_) duals[row] = best_dual(shares_of(row), model_.range(row).min, model_.range(row).max, level);
    }
    return duals;
  }

 private:
  // An item without a row to give to has its weight in no_row.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      std::span<const std::uint32_t> rows = model_.rows(item);
      if (!rows.empty() && rows.front() == size_row_) rows = rows.subspan(1);
      if (rows.size() > 1 && spread_ != Spread::all_rows)
        rows = spread_ == Spread::last_row ? rows.last(1) : rows.first(rows.size() - 1);
      const auto weight = static_cast<double>(model_.weight(item));
      if (rows.empty()) visit(no_row, weight);
      for (const std::uint32_t row : rows) visit(row, weight / static_cast<double>(rows.size()));
    }
  }

  void sort_into_rows() {
    starts_.assign(model_.row_end + 2, 0);
    for_each([&](std::uint32_t row, double /*share*/) { ++starts_[row + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    shares_.resize(starts_.back());
    for_each([&](std::uint32_t row, double share) { shares_[starts_[row + 1]++] = share; });
  }

  [[nodiscard]] std::span<double> shares_of(std::uint32_t row) {
    return {shares_.data() + starts_[row], shares_.data() + starts_[row + 1]};
  }

  const Model& model_;
  Spread spread_;
  std::uint32_t size_row_;
  Buffer<std::uint32_t> starts_;
  Buffer<double> shares_;
};

}  // namespace

double best_dual(std::span<double> costs, std::int64_t min, std::int64_t max, double level) {
  const auto greatest = [&](std::int64_t rank) {
    std::ranges::nth_element(costs, costs.begin() + rank - 1, std::greater());
    return costs[rank - 1] - level;
  };
  if (max <= std::ssize(costs) && !costs.empty()) {
    if (const double dual = greatest(std::max<std::int64_t>(max, 1)); dual > 0 || (min == max && min > 0)) return dual;
  }
  return 0 < min && min <= std::ssize(costs) ? std::min(greatest(min), 0.0) : 0;
}

std::vector<double> simple_duals(const Model& model, Spread spread) {
  Shares shares(model, spread);
  return model.is_unit() ? shares.unit_duals() : shares.duals();
}

}  // namespace rainbow
