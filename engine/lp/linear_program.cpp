#include "lp/linear_program.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>

namespace rainbow {
namespace {

// Clp's own codes.
constexpr int carry_on = -1;
constexpr int stopped_by_event = 5;
constexpr int always_perturb = 50;  // Packing LPs are highly degenerate.

class StopAtLimit final : public ClpEventHandler {
 public:
  explicit StopAtLimit(const Budget& budget) : budget_(&budget) {}
  int event(Event which) override {
    return which == endOfIteration && budget_->exhausted() ? stopped_by_event : carry_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopAtLimit(*this); }

 private:
  const Budget* budget_;
};

// Clp's tolerances are absolute and its infeasibility costs finite, so costs are scaled down to this.
constexpr double greatest_cost_for_clp = 1000;

double cost_unit(const Packing& packing) {
  return std::max(1.0, static_cast<double>(heaviest_weight(packing)) / greatest_cost_for_clp);
}

}  // namespace

LinearProgram::LinearProgram(const Packing& packing, const Budget& budget)
    : packing_(packing), budget_(budget), unit_(cost_unit(packing)), model_(std::make_unique<ClpSimplex>()) {
  model_->setLogLevel(0);
  const std::vector<double> lower(packing.row_end, -COIN_DBL_MAX);
  const std::vector<double> upper(packing.row_end, 1.0);
  const CoinBigIndex start = 0;
  model_->loadProblem(0, static_cast<int>(packing.row_end), &start, nullptr, nullptr, nullptr, nullptr, nullptr,
                      lower.data(), upper.data());
  model_->scaling(0);
  model_->setPerturbation(always_perturb);
  const StopAtLimit stop(budget);
  model_->passInEventHandler(&stop);
}

LinearProgram::~LinearProgram() { budget_.tally().add(Counter::lp_iterations, iterations_); }

void LinearProgram::add_columns(std::span<const std::uint32_t> items) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> costs;
  for (const std::uint32_t item : items) {
    budget_.check_at(costs.size());
    for (const std::uint32_t row : packing_[item].rows) {
      if (row != no_row) rows.push_back(static_cast<int>(row));
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(-static_cast<double>(packing_[item].weight) / unit_);
  }
  const std::vector<double> zeros(items.size(), 0.0);
  const std::vector<double> ones(std::max(items.size(), rows.size()), 1.0);
  model_->addColumns(static_cast<int>(items.size()), zeros.data(), ones.data(), costs.data(), starts.data(),
                     rows.data(), ones.data());
}

void LinearProgram::add_cuts(std::span<const Cut> cuts) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> coefficients;
  std::vector<double> upper;
  for (const Cut& cut : cuts) {
    columns.insert(columns.end(), cut.items.begin(), cut.items.end());
    coefficients.insert(coefficients.end(), cut.coefficients.begin(), cut.coefficients.end());
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    upper.push_back(cut.limit);
  }
  const std::vector<double> lower(cuts.size(), -COIN_DBL_MAX);
  model_->addRows(static_cast<int>(cuts.size()), lower.data(), upper.data(), starts.data(), columns.data(),
                  coefficients.data());
}

bool LinearProgram::finish_solve() {
  iterations_ += model_->numberIterations();
  budget_.check();
  return model_->isProvenOptimal();
}

bool LinearProgram::solve_primal() {
  model_->primal();
  return finish_solve();
}

bool LinearProgram::solve_dual() {
  model_->dual();
  return finish_solve();
}

double LinearProgram::objective() const { return -model_->objectiveValue() * unit_; }

std::span<const double> LinearProgram::values() const {
  return {model_->getColSolution(), static_cast<std::size_t>(model_->numberColumns())};
}

std::vector<double> LinearProgram::duals() const {
  std::vector<double> duals(model_->getRowPrice(), model_->getRowPrice() + model_->numberRows());
  for (double& dual : duals) dual = dual < 0 && std::isfinite(dual) ? -dual * unit_ : 0;
  duals[no_row] = 0;
  return duals;
}

LinearProgram::Basis LinearProgram::basis() const {
  return {model_->statusArray(), model_->statusArray() + model_->numberColumns() + model_->numberRows()};
}

void LinearProgram::set_basis(const Basis& basis) { model_->copyinStatus(basis.data()); }

LinearProgram::Basis LinearProgram::widen(const Basis& basis, std::span<const std::uint32_t> columns,
                                          std::uint32_t items) {
  Basis wide(items, ClpSimplex::atLowerBound);
  for (std::size_t i = 0; i < columns.size(); ++i) wide[columns[i]] = basis[i];
  wide.insert(wide.end(), basis.begin() + static_cast<std::ptrdiff_t>(columns.size()), basis.end());
  return wide;
}

}  // namespace rainbow
