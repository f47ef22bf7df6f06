#include "relax/simplex/simplex.hpp"

#include <algorithm>
#include <cmath>

namespace rainbow {

struct StoredBasis {
  BasisInverse inverse;
  std::uint64_t numbering;
};

namespace {

constexpr Work work_of_a_first_round = 500 * microsecond;
constexpr Work work_to_certify_an_entry = 3;
// The bound is for perturbed gains, so a stop waits until it is this far below the cutoff.
constexpr double cutoff_margin = 1.0 / 64;

LpColumns columns_of(const Model& model, const CutPool& cuts) {
  LpColumns columns;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    for (const std::uint32_t row : model.rows(item)) columns.enter(row, 1);
    for (const auto [cut, coefficient] : cuts.entries_of(item)) columns.enter(cut, coefficient);
    columns.end_column(static_cast<double>(model.weight(item)));
  }
  return columns;
}

}  // namespace

void SimplexRounds::start_from(const Iterate& point) {
  if (point.basis && point.basis->numbering != numbering_) {
    std::vector<std::uint32_t> tight;
    for (std::uint32_t row = 0; row < point.duals.size(); ++row) {
      if (point.duals[row] != 0) tight.push_back(row);
    }
    lp.build_basis(point.basis->inverse.columns, tight);
  } else if (point.basis && point.basis != at_hand_) {
    lp.set_basis(point.basis->inverse);
  }
  at_hand_.reset();
  lp.start();
  rounds_ = 0;
  has_converged_ = false;
}

void SimplexRounds::improve(double cutoff) {
  at_hand_.reset();
  has_converged_ = lp.run(work_of_a_first_round << std::min(rounds_++, 5), cutoff - cutoff_margin);
}

void SimplexRounds::store_basis(Iterate& point) const {
  if (!at_hand_) at_hand_ = std::make_shared<const StoredBasis>(StoredBasis{lp.basis(), numbering_});
  point.basis = at_hand_;
}

Simplex::Simplex(const Model& model, const CutPool& cuts, const Context& context)
    : cuts_(cuts),
      columns_(columns_of(model, cuts)),
      rounds_(columns_, model.row_end + cuts.size(), cuts.renumberings(), context) {
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    const auto [min, max] = model.range(row);
    rounds_.lp.limit_row(row, min > 0 ? min : -HUGE_VAL, max);
  }
  for (std::uint32_t cut = 0; cut < cuts.size(); ++cut)
    rounds_.lp.limit_row(model.row_end + cut, -HUGE_VAL, cuts.cuts()[cut].limit);
}

void Simplex::load(const Domain& domain, const Iterate& point) {
  for (std::uint32_t item = 0; item < columns_.size(); ++item)
    rounds_.lp.limit_column(item, domain.is_taken(item), domain.is_taken(item) || domain.is_open(item));
  open_.clear();
  for (const Iterate::Open& entry : point.open) open_.push_back(entry.item);
  rounds_.start_from(point);
  work_ += columns_.size() + 10 * std::ssize(open_);
}

void Simplex::improve(double cutoff) {
  rounds_.improve(cutoff);
  reduced_costs_.clear();
  for (const std::uint32_t item : open_) reduced_costs_.push_back(rounds_.lp.reduced_cost(item));
}

void Simplex::store(Iterate& point) const {
  for (Iterate::Open& entry : point.open)
    entry.value = static_cast<float>(std::clamp(rounds_.lp.value(entry.item), 0.0, 1.0));
  point.duals = duals();
  rounds_.store_basis(point);
}

void Simplex::certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) {
  bound.compute(domain, point.open, cuts_, in_fixed_point(duals(), margin));
  for (const std::uint32_t item : open_) work_ += work_to_certify_an_entry * std::ssize(columns_[item]);
}

}  // namespace rainbow
