// Clp is called through its C interface, since the layout of its classes depends on the standard library that built it.
#include "relaxation/linear_program.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <cstdlib>

#define CLP_EXTERN_C  // shows the model inside a handle, and needs the classes above
#include <Clp_C_Interface.h>

// LAPACK calls this on an illegal argument, and means it to be replaced. Its own prints through Fortran's runtime,
// which would bring libquadmath, under the LGPL, into a program that links LAPACK statically.
extern "C" [[gnu::weak, gnu::visibility("hidden")]] void xerbla_(const char* /*routine*/, const int* /*argument*/,
                                                                 std::size_t /*length*/) {
  std::abort();
}

namespace rainbow {
namespace {

// Clp's own codes.
constexpr int carry_on = -1;
constexpr int stopped_by_event = 5;
constexpr int always_perturb = 50;  // Packing LPs are highly degenerate.

class StopAtLimit final : public ClpEventHandler {
 public:
  explicit StopAtLimit(const Context& context) : context_(&context) {}
  int event(Event which) override {
    return which == endOfIteration && context_->exhausted() ? stopped_by_event : carry_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopAtLimit(*this); }

 private:
  const Context* context_;
};

// Clp's tolerances are absolute and its infeasibility costs finite, so costs are scaled down to this.
constexpr double greatest_cost_for_clp = 1000;

// Clp's working arrays and first factorization, as measured on large packings.
constexpr std::uint64_t bytes_to_solve_a_row = 270;
constexpr std::uint64_t bytes_to_solve_a_column = 120;

double cost_unit(Weight heaviest) { return std::max(1.0, static_cast<double>(heaviest) / greatest_cost_for_clp); }

}  // namespace

struct LinearProgram::Handle {
  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { Clp_deleteModel(handle); }

  Clp_Simplex* handle = Clp_newModel();
};

LinearProgram::LinearProgram(std::uint32_t row_end, Weight heaviest, const Context& context)
    : context_(context), unit_(cost_unit(heaviest)), model_(std::make_unique<Handle>()) {
  context.make_room(bytes_to_solve_a_row * row_end);
  Clp_setLogLevel(model_->handle, 0);
  const std::vector<double> lower(row_end, -COIN_DBL_MAX);
  const std::vector<double> upper(row_end, 1.0);
  const CoinBigIndex start = 0;
  Clp_loadProblem(model_->handle, 0, static_cast<int>(row_end), &start, nullptr, nullptr, nullptr, nullptr, nullptr,
                  lower.data(), upper.data());
  Clp_scaling(model_->handle, 0);
  Clp_setPerturbation(model_->handle, always_perturb);
  const StopAtLimit stop(context);
  model_->handle->model_->passInEventHandler(&stop);
}

LinearProgram::~LinearProgram() { context_.tally().add(Counter::lp_iterations, iterations_); }

template <class Items>
void LinearProgram::add_items(const Items& all, std::span<const std::uint32_t> items) {
  context_.make_room(bytes_to_solve_a_column * items.size());
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> costs;
  for (const std::uint32_t item : items) {
    context_.check_at(costs.size());
    for (const std::uint32_t row : all.rows(item)) {
      if (row != no_row) rows.push_back(static_cast<int>(row));
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(-static_cast<double>(all.weight(item)) / unit_);
  }
  const std::vector<double> zeros(items.size(), 0.0);
  const std::vector<double> ones(std::max(items.size(), rows.size()), 1.0);
  Clp_addColumns(model_->handle, static_cast<int>(items.size()), zeros.data(), ones.data(), costs.data(), starts.data(),
                 rows.data(), ones.data());
}

LinearProgram::LinearProgram(const Packing& packing, const Context& context)
    : LinearProgram(packing.row_end, heaviest_weight(packing), context) {}

LinearProgram::LinearProgram(const Model& model, const Context& context)
    : LinearProgram(model.row_end, heaviest_weight(model), context) {
  std::vector<double> lower;
  std::vector<double> upper;
  for (std::uint32_t row = 0; row < model.row_end; ++row) {
    lower.push_back(model.range(row).min > 0 ? model.range(row).min : -COIN_DBL_MAX);
    upper.push_back(model.range(row).max);
  }
  Clp_chgRowLower(model_->handle, lower.data());
  Clp_chgRowUpper(model_->handle, upper.data());
  add_items(model, all_items(model));
}

void LinearProgram::add_columns(const Packing& packing, std::span<const std::uint32_t> items) {
  add_items(packing, items);
}

void LinearProgram::rescale(const Model& model, Weight typical) {
  unit_ = cost_unit(typical);
  std::vector<double> costs(model.size());
  for (std::uint32_t item = 0; item < model.size(); ++item)
    costs[item] = -static_cast<double>(model.weight(item)) / unit_;
  Clp_chgObjCoefficients(model_->handle, costs.data());
}

void LinearProgram::soften_lower_limits(const Model& model) {
  unit_ = 1;
  const std::vector<double> zeros(std::max(model.size(), model.row_end), 0.0);
  Clp_chgObjCoefficients(model_->handle, zeros.data());
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> upper;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    if (model.range(row).min == 0) continue;
    rows.push_back(static_cast<int>(row));
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    upper.push_back(COIN_DBL_MAX);
  }
  const std::vector<double> ones(rows.size(), 1.0);
  Clp_addColumns(model_->handle, static_cast<int>(rows.size()), zeros.data(), upper.data(), ones.data(), starts.data(),
                 rows.data(), ones.data());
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
  Clp_addRows(model_->handle, static_cast<int>(cliques.size()), lower.data(), ones.data(), starts.data(),
              columns.data(), ones.data());
}

// Clp allocates all that it needs before the first iteration, which is the first poll.
void LinearProgram::start_solve() const {
  context_.make_room(bytes_to_solve_a_row * Clp_numberRows(model_->handle) +
                     bytes_to_solve_a_column * Clp_numberColumns(model_->handle));
}

bool LinearProgram::finish_solve() {
  iterations_ += Clp_numberIterations(model_->handle);
  context_.check();
  return Clp_isProvenOptimal(model_->handle) != 0;
}

bool LinearProgram::solve_primal() {
  start_solve();
  Clp_primal(model_->handle, 0);
  return finish_solve();
}

bool LinearProgram::solve_dual() {
  start_solve();
  Clp_dual(model_->handle, 0);
  return finish_solve();
}

double LinearProgram::objective() const { return -Clp_objectiveValue(model_->handle) * unit_; }

std::span<const double> LinearProgram::values() const {
  return {Clp_getColSolution(model_->handle), static_cast<std::size_t>(Clp_numberColumns(model_->handle))};
}

std::vector<double> LinearProgram::duals() const {
  std::vector<double> duals = signed_duals();
  for (double& dual : duals) dual = std::max(dual, 0.0);
  return duals;
}

std::vector<double> LinearProgram::signed_duals() const {
  std::vector<double> duals(Clp_getRowPrice(model_->handle),
                            Clp_getRowPrice(model_->handle) + Clp_numberRows(model_->handle));
  for (double& dual : duals) dual = dual != 0 && std::isfinite(dual) ? -dual * unit_ : 0;
  duals[no_row] = 0;
  return duals;
}

LinearProgram::Basis LinearProgram::basis() const {
  return {Clp_statusArray(model_->handle),
          Clp_statusArray(model_->handle) + Clp_numberColumns(model_->handle) + Clp_numberRows(model_->handle)};
}

void LinearProgram::set_basis(const Basis& basis) { Clp_copyinStatus(model_->handle, basis.data()); }

LinearProgram::Basis LinearProgram::widen(const Basis& basis, std::span<const std::uint32_t> columns,
                                          std::uint32_t items) {
  Basis wide(items, ClpSimplex::atLowerBound);
  for (std::size_t i = 0; i < columns.size(); ++i) wide[columns[i]] = basis[i];
  wide.insert(wide.end(), basis.begin() + static_cast<std::ptrdiff_t>(columns.size()), basis.end());
  return wide;
}

}  // namespace rainbow
