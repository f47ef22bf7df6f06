// Dense symmetric matrices through the BLAS and LAPACK that CSDP brings with it, for use within a child process.
#pragma once

#include <span>
#include <vector>

#include "relaxation/child/child_process.hpp"

namespace rainbow {

// Stored by column. Of a symmetric one, the routines read and write the lower triangle unless they say otherwise.
class Matrix {
 public:
  explicit Matrix(int order = 0) { reset(order); }
  // All zero, in the room that it has.
  void reset(int order) {
    order_ = order;
    cells_.assign(static_cast<std::size_t>(order) * order, 0);
  }

  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] double& operator()(std::size_t row, std::size_t column) { return cells_[column * order_ + row]; }
  [[nodiscard]] double operator()(std::size_t row, std::size_t column) const { return cells_[column * order_ + row]; }
  [[nodiscard]] std::span<double> cells() { return cells_; }
  [[nodiscard]] std::span<const double> cells() const { return cells_; }
  [[nodiscard]] double trace() const;
  // Copies the lower triangle into the upper.
  void mirror();

 private:
  int order_ = 0;
  std::vector<double> cells_;
};

// What one thread needs for the eigenvectors of a matrix.
struct EigenRoom {
  std::vector<double> values, diagonal, off_diagonal, reflectors, vectors, work;
  std::vector<int> integers;
};

// Any thread may call these. They throw Error if LAPACK does not converge.
class Lapack {
 public:
  explicit Lapack(const SharedLibrary& library);

  // How many threads one call may use, where the library lets that be set.
  void use_threads(unsigned threads) const;

  // Replaces the matrix by its Cholesky factor. False if it is not positive definite.
  [[nodiscard]] bool factor(Matrix& matrix) const;
  void solve_factored(const Matrix& factor, std::span<double> right_side) const;
  // From the factor to both triangles of the inverse.
  void invert_factored(Matrix& factor) const;
  // product = a b, of whole matrices.
  void multiply(const Matrix& a, const Matrix& b, Matrix& product) const;
  // The least eigenvalue of L⁻¹ S L⁻ᵀ, for a factor L and a whole symmetric S, estimated from above.
  [[nodiscard]] double least_relative_eigenvalue(const Matrix& factor, const Matrix& symmetric) const;

  // Splits the matrix into P - N, both positive semidefinite with PN = 0, and replaces it by whichever has the lower
  // rank. True if that is P.
  [[nodiscard]] bool keep_smaller_part(Matrix& matrix, EigenRoom& room) const;

 private:
  void find_eigenvectors(int n, int first, int count, EigenRoom& room) const;

  // Fortran takes every argument by address, and after them the length of each text.
  template <class... Arguments>
  static void call(void* routine, const Arguments&... arguments);

  void *set_threads_, *potrf_, *potri_, *gemm_, *trsv_, *symv_, *sterf_, *sytrd_, *stein_, *stedc_, *ormtr_, *syrk_;
};

}  // namespace rainbow
