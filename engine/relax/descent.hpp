// The LP by an augmented Lagrangian, minimized by coordinate descent: one item at a time.
//
// A pass costs a few nanoseconds an item, and some dozens of passes from a nearby solution give four or five digits.
// On these programs that is about a hundred times sooner than the simplex method gets there, and a bound needs no more,
// since any duals give a valid one. The values are also nearer the middle of the optimal face than a vertex is, which
// makes for better cuts and branches.
#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "relax/relaxation.hpp"

namespace rainbow {

// What all threads share.
struct DescentScales {
  // Keeps the references, and is of no use once the cuts change.
  DescentScales(const Model& of_model, const RowIndex& rows, const CutPool& of_cuts, const Context& context);

  const Model& model;
  const CutPool& cuts;
  std::vector<float> penalties;  // by constraint
  // By row: a family of rows that share no item. Each gets the dual that is best for the others before any bound.
  std::vector<std::uint8_t> is_polished;
};

class Descent final : public LinearRelaxation {
 public:
  // Keeps the references.
  Descent(const DescentScales& scales, const Context& context)
      : scales_(scales), model_(scales.model), context_(context) {}
  ~Descent() override { context_.tally().add(Counter::lp_passes, passes_); }

  void load(const Domain& domain, const Iterate& point) override;
  void improve(double cutoff) override;
  [[nodiscard]] bool has_converged() const override { return false; }
  [[nodiscard]] double bound() const override { return bound_; }
  [[nodiscard]] double estimate() const override { return estimate_; }
  [[nodiscard]] std::span<const double> reduced_costs() const override { return reduced_costs_; }
  void store(Iterate& point) const override;
  void certify(const Domain& domain, const Iterate& point, double margin, DualBound& bound) override;
  [[nodiscard]] Work take_work() override { return work_of_an_update * static_cast<Work>(std::exchange(updates_, 0)); }

  [[nodiscard]] const std::vector<double>& duals() const override { return polished_duals_; }

 private:
  static constexpr Work work_of_an_update = 2;

  // Three rows are at hand, which is all that an edge has. The last is a polished one, if the item has any.
  struct Column {
    std::array<std::uint32_t, 3> rows;
    float weight;
    float value;
    float step;
    std::uint32_t first_entry;  // of its other rows, and its cuts
    std::uint32_t end_entry;
  };
  struct Entry {
    std::uint32_t constraint;
    float coefficient;
    float pull;  // the coefficient times the constraint's penalty
  };
  // The dual is by how much the pressure lies outside these two.
  struct DeadZone {
    float low;
    float high;
  };
  // What is left of a constraint's limits.
  struct Remaining {
    std::int32_t min;
    std::int32_t max;
  };

  void load_constraints(const Domain& domain, const Iterate& point);
  void load_columns(const Iterate& point);

  template <bool LowerLimits>
  void pass();

  // The parts of looking at the point, in descent_look.cpp.
  void look();
  void price_columns();
  void polish_duals();
  void polish_wide_rows();

  const DescentScales& scales_;
  const Model& model_;
  const Context& context_;
  // By constraint. One that cannot bind is idle, and the places for it point at one of a few spare rows that are never
  // violated.
  std::uint32_t constraints_ = 0;
  std::vector<std::uint8_t> is_active_;
  std::vector<Remaining> limits_;
  std::vector<float> duals_;
  std::vector<float> pressures_;  // the dual, plus the penalty times the excess
  std::vector<float> penalties_;
  std::vector<DeadZone> dead_zones_;  // only with lower limits
  std::vector<float> loads_;
  std::vector<std::int32_t> greatest_loads_;  // of cuts
  std::vector<double> polished_duals_;
  std::vector<std::uint32_t> wide_rows_;  // polished, and not unit
  std::vector<std::uint32_t> bucket_starts_;
  std::vector<double> buckets_;
  // By open item.
  std::vector<Column> columns_;
  std::vector<double> weights_;
  std::vector<double> reduced_costs_;
  std::vector<std::uint32_t> promising_;  // the columns that a pass visits
  std::vector<Entry> entries_;

  bool lower_limits_ = false;
  double taken_weight_ = 0;
  double bound_ = 0;
  double estimate_ = 0;
  int rounds_ = 0;  // since the load
  std::uint64_t passes_ = 0;
  std::uint64_t updates_ = 0;  // of one entry
};

}  // namespace rainbow
