#include "relax/simplex.hpp"

#include <algorithm>

#include "relax/clp_model.hpp"

namespace rainbow {
namespace {

// What missing a limit by one costs, in Clp's units.
constexpr double price_of_missing = 1e6;
// A round has so many iterations, and each further one more.
constexpr int iterations_a_round = 500;
// What Clp spends, as measured.
constexpr Work work_of_a_call = 50 * microsecond;
constexpr Work work_of_a_call_a_variable = 120;
constexpr Work work_of_an_iteration = 3 * microsecond;
constexpr Work work_of_an_iteration_a_row = 12;
constexpr Work work_of_an_iteration_an_entry = 1;

}  // namespace

Simplex::Simplex(const Model& model, const CutPool& cuts, const Context& context)
    : model_(model),
      cuts_(cuts),
      unit_(ClpProgram::cost_unit(heaviest_weight(model))),
      program_(std::make_unique<ClpProgram>(context)) {
  const std::uint32_t constraints = model.row_end + cuts.size();
  program_->make_room(constraints, model.size() + constraints);
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> coefficients;
  std::vector<double> costs;
  const auto enter = [&](std::uint32_t constraint, double coefficient) {
    rows.push_back(static_cast<int>(constraint));
    coefficients.push_back(coefficient);
  };
  const auto end_column = [&](double cost) {
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(cost);
  };
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    for (const std::uint32_t row : model.rows(item)) enter(row, 1);
    for (const auto [cut, coefficient] : cuts.entries_of(item)) enter(cut, coefficient);
    end_column(-static_cast<double>(model.weight(item)) / unit_);
  }
  std::vector<double> lower(constraints, -COIN_DBL_MAX);
  std::vector<double> upper(constraints, COIN_DBL_MAX);
  for (std::uint32_t number = 1; number < constraints; ++number) {
    const bool is_row = number < model.row_end;
    const auto [min, max] = is_row ? model.range(number) : Range{0, cuts.cuts()[number - model.row_end].limit};
    if (min > 0) lower[number] = min;
    if (max != Range::unlimited) upper[number] = max;
    if (is_row ? min == 0 : !model.has_lower_limits()) continue;
    enter(number, is_row ? 1 : -1);
    end_column(price_of_missing);
  }
  Clp_loadProblem(program_->get(), static_cast<int>(costs.size()), static_cast<int>(constraints), starts.data(),
                  rows.data(), coefficients.data(), nullptr, nullptr, costs.data(), lower.data(), upper.data());
}

Simplex::~Simplex() = default;

void Simplex::load(const Domain& domain, const Iterate& point) {
  double* const lower = Clp_columnLower(program_->get());
  double* const upper = Clp_columnUpper(program_->get());
  for (std::uint32_t item = 0; item < model_.size(); ++item) {
    lower[item] = domain.is_taken(item) ? 1 : 0;
    upper[item] = domain.is_taken(item) || domain.is_open(item) ? 1 : 0;
  }
  open_.clear();
  for (const Iterate::Open& entry : point.open) open_.push_back(entry.item);
  if (!point.basis.empty()) load_basis(point);
  converged_ = false;
  rounds_ = 0;
}

// The cuts may have changed since. Those that are left have a dual, and Clp mends a basis that does not quite fit.
void Simplex::load_basis(const Iterate& point) {
  const auto columns = static_cast<std::size_t>(Clp_numberColumns(program_->get()));
  std::vector<unsigned char> statuses(point.basis.begin(), point.basis.begin() + model_.size());
  statuses.resize(columns, ClpSimplex::atLowerBound);
  statuses.insert(statuses.end(), point.basis.begin() + model_.size(), point.basis.end());
  for (std::uint32_t cut = model_.row_end; cut < model_.row_end + cuts_.size(); ++cut)
    statuses.push_back(cut < point.duals.size() && point.duals[cut] != 0 ? ClpSimplex::atUpperBound
                                                                         : ClpSimplex::basic);
  Clp_copyinStatus(program_->get(), statuses.data());
}

void Simplex::improve() {
  Clp_Simplex* const clp = program_->get();
  Clp_setMaximumIterations(clp, iterations_a_round * ++rounds_);
  const int iterations = program_->solve(Clp_dual);
  converged_ = Clp_isIterationLimitReached(clp) == 0;
  bound_ = -Clp_objectiveValue(clp) * unit_;
  duals_.assign(Clp_getRowPrice(clp), Clp_getRowPrice(clp) + Clp_numberRows(clp));
  for (double& dual : duals_) dual *= -unit_;
  reduced_costs_.clear();
  for (const std::uint32_t item : open_) reduced_costs_.push_back(-Clp_getReducedCost(clp)[item] * unit_);
  work_ += work_of_a_call + work_of_a_call_a_variable * (Clp_numberRows(clp) + Clp_numberColumns(clp)) +
           iterations * (work_of_an_iteration + work_of_an_iteration_a_row * Clp_numberRows(clp) +
                         work_of_an_iteration_an_entry * Clp_getNumElements(clp));
}

void Simplex::store(Iterate& point) const {
  Clp_Simplex* const clp = program_->get();
  for (Iterate::Open& entry : point.open)
    entry.value = static_cast<float>(std::clamp(Clp_getColSolution(clp)[entry.item], 0.0, 1.0));
  point.duals = duals_;
  const unsigned char* const statuses = Clp_statusArray(clp);
  point.basis.assign(statuses, statuses + model_.size());
  point.basis.insert(point.basis.end(), statuses + Clp_numberColumns(clp),
                     statuses + Clp_numberColumns(clp) + model_.row_end);
  constexpr std::uint8_t status_bits = 7;
  for (std::uint8_t& status : point.basis) status &= status_bits;
}

void Simplex::certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) {
  bound.compute(domain, point.open, cuts_, in_fixed_point(duals_, margin));
}

}  // namespace rainbow
