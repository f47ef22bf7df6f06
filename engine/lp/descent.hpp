// The packing LP by an augmented Lagrangian, minimized by coordinate descent: one item at a time.
//
// A pass costs a few nanoseconds an item, and some dozens of passes from a nearby solution give four or five digits.
// On these programs that is about a hundred times sooner than the simplex method gets there, and a bound needs no more,
// since any multipliers give a valid one. The values are also nearer the middle of the optimal face than a vertex is,
// which makes for better cuts and branches.
#pragma once

#include <span>
#include <vector>

#include "core/steps.hpp"
#include "lp/cut.hpp"
#include "structure/packing.hpp"

namespace rainbow {

// The constraints, which all threads share. Rows are those of the packing and then the cuts.
class LpModel {
 public:
  // Keeps the reference to the packing.
  LpModel(const Packing& packing, std::span<const Cut> cuts, const Context& context);

  [[nodiscard]] const Packing& packing() const { return packing_; }
  [[nodiscard]] std::uint32_t row_end() const { return static_cast<std::uint32_t>(limits_.size()); }

 private:
  friend class Descent;

  struct Entry {
    std::uint32_t row;
    float coefficient;
  };

  [[nodiscard]] std::span<const Entry> cuts_of(std::uint32_t item) const {
    return {entries_.data() + start_[item], entries_.data() + start_[item + 1]};
  }

  const Packing& packing_;
  std::vector<double> limits_;
  std::vector<std::uint8_t> exact_;
  std::vector<float> penalties_;
  std::vector<std::uint8_t> is_color_;
  std::vector<std::uint32_t> start_;
  std::vector<Entry> entries_;
};

// A subproblem, with the point from which to solve it.
struct LpPoint {
  struct Open {
    std::uint32_t item;
    float value;
  };

  // Every item open and at zero, in an order that keeps neighbors apart, so that consecutive updates can overlap.
  [[nodiscard]] static LpPoint origin(const LpModel& model);

  // Takes these items, as far as they fit, and closes them and all that fit no more.
  void take(const Packing& packing, std::span<const std::uint32_t> items);
  // By item, with the taken ones at 1.
  [[nodiscard]] std::vector<double> values(const Packing& packing) const;

  std::vector<Open> open;
  ItemList taken;
  std::vector<float> duals;
};

// Reuses its memory from one subproblem to the next. Every call may throw Stopped.
class Descent {
 public:
  Descent(const LpModel& model, const Context& context) : model_(model), context_(context) {}
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;
  ~Descent() { context_.tally().add(Counter::lp_passes, passes_); }

  void load(const LpPoint& point);
  // One round: passes over the items a few times, and then computes the bound and the estimate.
  void improve();
  // The point reached, without the items that no matching of weight `target` has, and with those taken that all of them
  // have or that compete with nothing.
  void store(LpPoint& point, Weight target) const;
  // Only the values and the duals, into the point that was loaded.
  void store_iterate(LpPoint& point) const;

  // Proved: it allows for every rounding error on the way.
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] Weight whole_bound() const;
  // Whether the bound proves that no matching weighs `target` or more.
  [[nodiscard]] bool rules_out(Weight target) const;
  // About how many open items it rules out or in for that target.
  [[nodiscard]] std::size_t decided_count(Weight target) const;
  // Of the LP's value. It settles sooner than the bound does, and proves nothing.
  [[nodiscard]] double estimate() const { return estimate_; }
  // Those behind the bound, by row.
  [[nodiscard]] std::vector<double> duals() const;
  // Since the last call.
  [[nodiscard]] Work take_work() { return work_of_an_update * static_cast<Work>(std::exchange(updates_, 0)); }

 private:
  static constexpr Work work_of_an_update = 2;

  struct Column {
    std::array<std::uint32_t, 3> rows;
    float weight;
    float value;
    float step;
    std::uint32_t first_cut;
    std::uint32_t end_cut;
  };
  struct CutEntry {
    std::uint32_t row;
    float coefficient;
    float pull;  // the coefficient times the row's penalty
  };

  void load_rows(const LpPoint& point);
  void load_columns(const LpPoint& point);
  template <bool Capacitated>
  void pass();
  void evaluate();
  // What taking the item would lower the bound by. If negative, leaving it out would.
  [[nodiscard]] double loss(std::uint32_t column) const;
  [[nodiscard]] double choose_capacitated_color_duals(double& magnitude);

  const LpModel& model_;
  const Context& context_;
  // By row. A row that cannot bind is idle, and its items point at one of a few spare rows that are never violated.
  std::vector<double> limits_;
  std::vector<float> duals_;
  std::vector<float> least_duals_;  // only for a capacitated packing
  std::vector<float> pressures_;    // the dual, plus the penalty times the excess
  std::vector<float> penalties_;
  std::vector<float> loads_;
  std::vector<std::uint32_t> members_;
  std::vector<double> color_duals_;  // in place of their duals
  std::vector<std::uint32_t> color_starts_;
  std::vector<double> reduced_costs_by_color_;
  // By open item.
  ItemList items_;
  std::vector<Column> columns_;
  std::vector<double> reduced_costs_;
  std::vector<std::uint32_t> promising_;  // the columns that a pass visits
  std::vector<CutEntry> cut_entries_;
  ItemList taken_;
  double taken_weight_ = 0;
  bool unfillable_ = false;  // An exact row has too few items left.
  double bound_ = 0;
  double estimate_ = 0;
  std::uint64_t passes_ = 0;
  std::uint64_t updates_ = 0;  // of one entry
};

}  // namespace rainbow
