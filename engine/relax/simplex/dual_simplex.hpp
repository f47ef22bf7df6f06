// The dual simplex method, with steepest-edge pricing and the bound-flipping ratio test, for the nodes of a tree.
//
// Every column and row has two finite limits, so any basis is dual feasible once the others stand at the right limit,
// and there is no first phase. Its duals bound the program at every iteration, and it proves nothing itself.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/steps.hpp"
#include "model/model.hpp"
#include "relax/simplex/basis_inverse.hpp"

namespace rainbow {

// Of a program that maximizes.
class LpColumns {
 public:
  struct Entry {
    std::uint32_t row;
    float coefficient;
  };

  // A column is built by entering it in distinct rows, and then ending it.
  void enter(std::uint32_t row, std::int32_t coefficient) {
    entries_.push_back({row, static_cast<float>(coefficient)});
  }
  void end_column(double gain) {
    starts_.push_back(static_cast<std::uint32_t>(entries_.size()));
    gains_.push_back(gain);
  }

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(gains_.size()); }
  [[nodiscard]] double gain(std::uint32_t column) const { return gains_[column]; }
  [[nodiscard]] std::span<const Entry> operator[](std::uint32_t column) const {
    return {entries_.data() + starts_[column], entries_.data() + starts_[column + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_{0};
  std::vector<Entry> entries_;
  std::vector<double> gains_;
};

class DualSimplex {
 public:
  // Keeps the references. Columns start between 0 and 1, and rows without limits.
  DualSimplex(const LpColumns& columns, std::uint32_t rows, const Context& context);

  // Changes of limits and of the basis take effect with start().
  void limit_column(std::uint32_t column, bool lower, bool upper) { states_[column].limits = {lower, upper}; }
  // A limit may be infinite.
  void limit_row(std::uint32_t row, double lower, double upper);
  [[nodiscard]] const BasisInverse& basis() const { return basis_; }
  void set_basis(const BasisInverse& basis);
  // Makes as many of the columns basic as it can, in that order, and only rows of that list tight.
  void build_basis(const std::vector<std::uint32_t>& columns, const std::vector<std::uint32_t>& rows);
  void start();

  // Iterates for about so much work. Says whether it has ended: at the optimum, with a bound below the cutoff, or with
  // no solution, for which the duals give a bound below what any choice of columns gains.
  bool run(Work allowed, double cutoff);

  [[nodiscard]] double value(std::uint32_t column) const { return values_[column]; }
  // By row.
  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }
  // Of a column that is not fixed, for gains that are perturbed a little.
  [[nodiscard]] double reduced_cost(std::uint32_t column) const { return reduced_costs_[column]; }
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] Work take_work() { return std::exchange(work_, 0); }

 private:
  struct ColumnState {
    std::pair<bool, bool> limits{false, true};
    bool is_basic = false;
  };
  struct Row {
    double lower;
    double upper;
    double least;  // A limit beyond what the columns can reach stands for none.
    double most;
    double activity = 0;
    std::uint32_t entry = none;  // of the inverse, if it is tight
  };
  // A basic column, by its line, or a row that is not tight.
  struct Leaving {
    bool is_row = false;
    std::uint32_t number = none;
    double excess = 0;  // over its upper limit; or negative, under its lower
  };
  // A column that is not basic, or a tight row, that could mend the excess. Raising it lowers the other by `rate`.
  struct Candidate {
    double ratio;
    double rate;
    std::uint32_t number;
    bool is_row;
  };

  [[nodiscard]] double price(std::uint32_t column, const std::vector<double>& by_row) const;
  void move_column(std::uint32_t column, double change);
  void mark_basis(bool is_in);
  void find_duals();
  void find_values();
  [[nodiscard]] bool is_accurate() const;

  [[nodiscard]] Leaving choose_leaving();
  void express(const Leaving& leaving);
  void find_candidates(double excess);
  [[nodiscard]] double capacity(const Candidate& candidate) const;
  void flip(std::span<const Candidate> candidates);
  void move_duals(double step);
  void solve_for(const Candidate& entering);
  void exchange(const Leaving& leaving, const Candidate& entering);
  bool iterate(const Leaving& leaving);

  const LpColumns& columns_;
  const Context& context_;
  double total_gain_ = 1;      // of magnitudes
  std::vector<double> gains_;  // perturbed, since these programs are highly degenerate
  std::vector<ColumnState> states_;
  std::vector<double> values_;
  std::vector<double> reduced_costs_;
  std::vector<std::uint32_t> by_length_;  // the columns, in an order that makes the ends of their loops easy to predict
  std::vector<std::uint32_t> free_;       // those of them that are not fixed
  std::size_t free_entries_ = 0;
  std::vector<Row> rows_;
  std::vector<double> duals_;
  BasisInverse basis_;
  double bound_ = 0;
  bool is_infeasible_ = false;
  Work work_ = 0;
  // Of the iteration at hand.
  std::vector<double> pivot_line_;      // the leaving one in terms of the tight rows, by entry
  std::vector<double> pivot_by_row_;    // the same by row, with -1 for a leaving row
  std::vector<double> rates_;           // in the order of free_
  std::vector<double> pivot_column_;    // by line: how much it falls as the entering one rises
  std::vector<double> by_row_;          // scratch, all zero between uses
  std::vector<std::uint32_t> helpers_;  // places in free_
  std::vector<Candidate> candidates_;
  double ratio_guess_ = 1;
  std::vector<std::pair<std::uint32_t, double>> sparse_;  // by entry
};

}  // namespace rainbow
