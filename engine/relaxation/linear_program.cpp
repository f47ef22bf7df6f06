#include "relaxation/linear_program.hpp"

#include <algorithm>
#include <cmath>

#include "relax/clp_model.hpp"

namespace rainbow {

LinearProgram::LinearProgram(const Packing& packing, const Context& context)
    : packing_(packing),
      context_(context),
      unit_(ClpProgram::cost_unit(heaviest_weight(packing))),
      program_(std::make_unique<ClpProgram>(context)) {
  program_->make_room(packing.row_end, 0);
  const std::vector<double> lower(packing.row_end, -COIN_DBL_MAX);
  const std::vector<double> upper(packing.row_end, 1.0);
  const CoinBigIndex start = 0;
  Clp_loadProblem(program_->get(), 0, static_cast<int>(packing.row_end), &start, nullptr, nullptr, nullptr, nullptr,
                  nullptr, lower.data(), upper.data());
}

LinearProgram::~LinearProgram() = default;

void LinearProgram::add_columns(std::span<const std::uint32_t> items) {
  program_->make_room(0, items.size());
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> costs;
  for (const std::uint32_t item : items) {
    context_.check_at(costs.size());
    for (const std::uint32_t row : packing_[item].rows) {
      if (row != no_row) rows.push_back(static_cast<int>(row));
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(-static_cast<double>(packing_[item].weight) / unit_);
  }
  const std::vector<double> zeros(items.size(), 0.0);
  const std::vector<double> ones(std::max(items.size(), rows.size()), 1.0);
  Clp_addColumns(program_->get(), static_cast<int>(items.size()), zeros.data(), ones.data(), costs.data(),
                 starts.data(), rows.data(), ones.data());
}

void LinearProgram::add_cliques(std::span<const ItemList> cliques) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  for (const ItemList& clique : cliques) {
    columns.insert(columns.end(), clique.begin(), clique.end());
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  const std::vector<double> ones(std::max(cliques.size(), columns.size()), 1.0);
  const std::vector<double> lower(cliques.size(), -COIN_DBL_MAX);
  Clp_addRows(program_->get(), static_cast<int>(cliques.size()), lower.data(), ones.data(), starts.data(),
              columns.data(), ones.data());
}

bool LinearProgram::solve_primal() {
  program_->solve(Clp_primal);
  return Clp_isProvenOptimal(program_->get()) != 0;
}

bool LinearProgram::solve_dual() {
  program_->solve(Clp_dual);
  return Clp_isProvenOptimal(program_->get()) != 0;
}

double LinearProgram::objective() const { return -Clp_objectiveValue(program_->get()) * unit_; }

std::span<const double> LinearProgram::values() const {
  return {Clp_getColSolution(program_->get()), static_cast<std::size_t>(Clp_numberColumns(program_->get()))};
}

std::vector<double> LinearProgram::duals() const {
  std::vector<double> duals(Clp_getRowPrice(program_->get()),
                            Clp_getRowPrice(program_->get()) + Clp_numberRows(program_->get()));
  for (double& dual : duals) dual = dual < 0 && std::isfinite(dual) ? -dual * unit_ : 0;
  duals[no_row] = 0;
  return duals;
}

LinearProgram::Basis LinearProgram::basis() const {
  return {Clp_statusArray(program_->get()),
          Clp_statusArray(program_->get()) + Clp_numberColumns(program_->get()) + Clp_numberRows(program_->get())};
}

void LinearProgram::set_basis(const Basis& basis) { Clp_copyinStatus(program_->get(), basis.data()); }

LinearProgram::Basis LinearProgram::widen(const Basis& basis, std::span<const std::uint32_t> columns,
                                          std::uint32_t items) {
  Basis wide(items, ClpSimplex::atLowerBound);
  for (std::size_t i = 0; i < columns.size(); ++i) wide[columns[i]] = basis[i];
  wide.insert(wide.end(), basis.begin() + static_cast<std::ptrdiff_t>(columns.size()), basis.end());
  return wide;
}

}  // namespace rainbow
