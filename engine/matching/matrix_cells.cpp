// Fixing by reduced cost, on a matrix that is not yet an instance.
//
// The matrix is made square with cells of the least weight, and without a size no cell weighs less than zero, so that a
// best matching is a perfect one. An auction gives such a matching, and a dual for each column. Any matching falls
// short of the duals' bound by the reduced costs of its cells, so a cell that costs more than the gap is in no better
// one.
#include <algorithm>
#include <array>
#include <cmath>

#include "rainbow/solve.hpp"
#include "special/flow/auction.hpp"

namespace rainbow {
namespace {

// Of the few operations behind a reduced cost, as a share of the largest weight, with much to spare.
constexpr double arithmetic_error = 0x1p-44;
// Sums of weights stay far from overflow below this, and the inverse of their range does too.
constexpr double greatest_magnitude = 1e150;

// The greatest value(i). Several running maxima let the steps overlap.
template <class Value>
double greatest_of(std::size_t count, const Value& value) {
  std::array<double, 8> lanes;
  lanes.fill(-HUGE_VAL);
  std::size_t at = 0;
  for (; at + lanes.size() <= count; at += lanes.size()) {
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) lanes[lane] = std::max(lanes[lane], value(at + lane));
  }
  for (; at < count; ++at) lanes[0] = std::max(lanes[0], value(at));
  return std::ranges::max(lanes);
}

bool is_plain_assignment(const Problem& problem, std::size_t rows, std::size_t columns) {
  const bool has_unit_budgets = problem.color_budget == 1 && problem.vertex_budget == 1 &&
                                problem.color_budgets.empty() && problem.vertex_budgets.empty();
  return has_unit_budgets && (!problem.size || *problem.size == std::min(rows, columns)) &&
         (!problem.perfect || rows == columns) && (!problem.minimize || problem.fixes_size());
}

class MatrixSieve {
 public:
  MatrixSieve(const WeightMatrix& matrix, const Problem& problem, const Context& context)
      : matrix_(matrix),
        context_(context),
        rows_(matrix.cells.size() / matrix.columns),
        order_(std::max(rows_, matrix.columns)),
        sign_(problem.minimize ? -1 : 1),
        has_size_(problem.fixes_size()) {}

  std::optional<std::vector<std::uint64_t>> run() {
    if (!find_range()) return std::nullopt;
    hold_auction();
    const double gap =
        find_row_duals() + static_cast<double>(order_) * magnitude_ * (arithmetic_error + 2 * matrix_.relative_error);
    const auto is_whole = [](double cell) {
      return std::abs(cell) < 0x1p53 && cell == static_cast<double>(static_cast<Weight>(cell));
    };
    const bool is_proved = gap < 1 && std::ranges::all_of(matrix_.cells, is_whole);
    std::vector<std::uint64_t> cells;
    for (std::size_t row = 0; row < rows_; ++row) {
      context_.check();
      for (std::size_t column = 0; column < matrix_.columns; ++column) {
        const bool stays =
            is_proved ? owners_[column] == row : benefit(row, column) - prices_[column] >= row_duals_[row] - gap;
        if (stays && (has_size_ || benefit(row, column) > 0)) cells.push_back(row * matrix_.columns + column);
      }
    }
    return cells;
  }

 private:
  [[nodiscard]] double benefit(std::size_t row, std::size_t column) const {
    return std::max(sign_ * matrix_.cells[row * matrix_.columns + column] - least_, 0.0);
  }

  // False if a cell is not a number, or the weights are too large or all the same.
  bool find_range() {
    double greatest = -HUGE_VAL;
    for (std::size_t row = 0; row < rows_; ++row) {
      context_.check();
      const std::span<const double> cells = matrix_.cells.subspan(row * matrix_.columns, matrix_.columns);
      if (std::ranges::any_of(cells, [](double cell) { return std::isnan(cell); })) return false;
      greatest = std::max(greatest, greatest_of(cells.size(), [&](std::size_t at) { return sign_ * cells[at]; }));
      least_ = std::min(least_, -greatest_of(cells.size(), [&](std::size_t at) { return -sign_ * cells[at]; }));
    }
    if (std::max(greatest, -least_) > greatest_magnitude) return false;
    if (!has_size_) least_ = 0;
    magnitude_ = std::max(greatest, -least_);
    range_ = greatest - least_;
    return range_ > 1 / greatest_magnitude;
  }

  void hold_auction() {
    const double scale = Auction::greatest_benefit / range_;
    Auction auction(order_, context_);
    for (std::size_t row = 0; row < rows_; ++row) {
      context_.check();
      const std::span<std::int32_t> benefits = auction.benefits_for(row);
      for (std::size_t column = 0; column < matrix_.columns; ++column)
        benefits[column] = static_cast<std::int32_t>(benefit(row, column) * scale);
    }
    auction.run();
    for (std::size_t column = 0; column < order_; ++column) {
      prices_.push_back(auction.price(column) / scale);
      owners_.push_back(auction.owner(column));
    }
  }

  // Returns the gap, which is the sum of the reduced costs in the auction's matching.
  double find_row_duals() {
    const std::size_t columns = matrix_.columns;
    const double best_added_column =
        greatest_of(order_ - columns, [&](std::size_t at) { return -prices_[columns + at]; });
    row_duals_.assign(order_, 0);
    for (std::size_t row = 0; row < rows_; ++row) {
      context_.check();
      row_duals_[row] = std::max(best_added_column,
                                 greatest_of(columns, [&](std::size_t at) { return benefit(row, at) - prices_[at]; }));
    }
    double gap = 0;
    for (std::size_t column = 0; column < order_; ++column) {
      const std::size_t row = owners_[column];
      gap += row_duals_[row] - ((row < rows_ && column < columns ? benefit(row, column) : 0) - prices_[column]);
    }
    return gap;
  }

  const WeightMatrix& matrix_;
  const Context& context_;
  std::size_t rows_;
  std::size_t order_;
  double sign_;
  bool has_size_;
  double least_ = HUGE_VAL;  // the weight whose benefit is zero
  double range_ = 0;
  double magnitude_ = 0;
  std::vector<double> prices_;
  std::vector<std::uint32_t> owners_;  // by column
  std::vector<double> row_duals_;
};

}  // namespace

std::optional<std::vector<std::uint64_t>> cells_worth_solving(const WeightMatrix& matrix, const Problem& problem,
                                                              const Limits& limits) {
  if (matrix.columns == 0) return std::nullopt;
  if (matrix.cells.size() % matrix.columns != 0) throw Error("the cells of the matrix do not fill its last row");
  const std::size_t rows = matrix.cells.size() / matrix.columns;
  if (!is_plain_assignment(problem, rows, matrix.columns) ||
      !Auction::suits(std::max(rows, matrix.columns), matrix.cells.size()))
    return std::nullopt;
  const Context context(limits);
  return MatrixSieve(matrix, problem, context).run();
}

}  // namespace rainbow
