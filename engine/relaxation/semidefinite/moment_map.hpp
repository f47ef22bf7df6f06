// The linear map A from moments to the scaled entries of all blocks, with what a first-order method needs of it.
//
// Entries off the diagonal carry a factor √2, so that the plain product of two vectors of entries is that of their
// matrices.
#pragma once

#include "relaxation/semidefinite/moment_program.hpp"
#include "relaxation/semidefinite/team.hpp"

namespace rainbow {

class MomentMap {
 public:
  using Vector = std::vector<double>;

  MomentMap(const MomentProgram& program, Team& team);

  // By entry: what its form's value is multiplied by.
  [[nodiscard]] const Vector& scales() const { return scales_; }

  // The value of each form.
  void evaluate(const Vector& moments, Vector& forms) const { multiply(forms_, moments, forms); }
  // Aᵀ times a vector of entries, in two halves: each block adds its scaled entries to its own forms, and this gathers
  // those.
  void gather(const Vector& forms, Vector& moments) const { multiply(forms_by_moment_, forms, moments); }

  // Improves the moments but the first towards AᵀA moments = right_side, by conjugate gradients, until A moments is
  // within about `tolerance` of where it should be.
  void solve(const Vector& right_side, double tolerance, Vector& moments);

 private:
  // A sparse matrix by rows.
  struct Rows {
    struct Cell {
      std::uint32_t column;
      float coefficient;
    };

    [[nodiscard]] std::size_t size() const { return start.size() - 1; }
    [[nodiscard]] double times(std::size_t row, const Vector& vector) const {
      double sum = 0;
      for (std::uint32_t cell = start[row]; cell < start[row + 1]; ++cell)
        sum += cells[cell].coefficient * vector[cells[cell].column];
      return sum;
    }
    void add(std::span<const MomentProgram::Term> form);
    [[nodiscard]] Rows transposed(std::size_t columns) const;

    std::vector<std::uint32_t> start = {0};
    std::vector<Cell> cells;
  };

  void multiply(const Rows& rows, const Vector& vector, Vector& product) const;
  // The first half of multiplying by AᵀA. Returns the part of |A moments|² that the sums make up.
  double weigh_sums(const Vector& moments);
  // The second half, at one moment.
  [[nodiscard]] double normal_product(std::size_t moment, const Vector& moments) const {
    return own_weights_[moment] * moments[moment] + sums_by_moment_.times(moment, weighed_sums_);
  }

  Team& team_;
  Vector scales_;
  Rows forms_, forms_by_moment_;
  // AᵀA is a diagonal, from the forms of one moment, plus a term for each *sum*, a form of several. A form's weight is
  // that of its entries' squared scales.
  Vector own_weights_;
  Rows sums_, sums_by_moment_;
  Vector sum_weights_;
  Vector inverse_diagonal_;  // of AᵀA, and zero for the first moment, which stays 1
  Vector weighed_sums_, error_, direction_;
};

}  // namespace rainbow
