// A packing LP on Clp: maximize c·x subject to A x ≤ b and bounds within [0, 1].
//
// Nothing here is trusted as a proof. Callers turn the duals into a safe bound with dual_bound.hpp.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/budget.hpp"
#include "structure/packing.hpp"

class ClpSimplex;

namespace rainbow {

// An inequality that every rainbow matching satisfies.
struct Cut {
  std::vector<int> items;
  std::vector<double> coefficients;  // positive integers
  std::int32_t limit = 0;
};

// Its rows are the packing's, row 0 included, and then the cuts.
class LinearProgram {
 public:
  using Basis = std::vector<unsigned char>;  // the columns, then the rows

  struct Trial {
    double down;  // loss of objective with the column at 0
    double up;    // and at 1
  };

  // Starts without columns. Keeps both references.
  LinearProgram(const Packing& packing, const Budget& budget);
  LinearProgram(const LinearProgram& other);
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  // Before any cut.
  void add_columns(std::span<const std::uint32_t> items);
  // Once column i is item i.
  void add_cuts(std::span<const Cut> cuts);
  void remove_rows(std::span<const int> rows);
  void set_bounds(std::uint32_t column, double lower, double upper);

  // Both throw Stopped at a limit, and say whether they reached the optimum. The dual method may also end once the
  // objective is known to be below `cutoff`.
  bool solve_primal();
  bool solve_dual(double cutoff = 0);
  // A few dual iterations on both branches of each column.
  [[nodiscard]] std::vector<Trial> try_branches(std::span<const int> columns, int iterations);

  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  [[nodiscard]] std::span<const double> activities() const;
  // In units of weight, and never negative.
  [[nodiscard]] std::vector<double> duals() const;
  [[nodiscard]] Basis basis() const;
  void set_basis(const Basis& basis);
  // The basis for columns 0 to items - 1, from that of a program whose columns are `columns`.
  [[nodiscard]] static Basis widen(const Basis& basis, std::span<const std::uint32_t> columns, std::uint32_t items);
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }

 private:
  bool finish_solve();

  const Packing& packing_;
  const Budget& budget_;
  double unit_;  // the weight that Clp sees as 1
  std::unique_ptr<ClpSimplex> model_;
  std::uint64_t iterations_ = 0;
};

}  // namespace rainbow
