#include "relaxation/semidefinite/lapack.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <type_traits>

#include "core/random.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {
namespace {

template <class Argument>
const void* fortran_address(const Argument& argument) {
  if constexpr (std::is_pointer_v<Argument>) {
    return argument;
  } else {
    return &argument;
  }
}

void require_convergence(int info) {
  if (info != 0) throw Error("LAPACK ended with code " + std::to_string(info));
}

}  // namespace

double Matrix::trace() const {
  double sum = 0;
  for (int i = 0; i < order_; ++i) sum += (*this)(i, i);
  return sum;
}

void Matrix::mirror() {
  for (int column = 0; column < order_; ++column) {
    for (int row = 0; row < column; ++row) (*this)(row, column) = (*this)(column, row);
  }
}

template <class... Arguments>
void Lapack::call(void* routine, const Arguments&... arguments) {
  // No routine here has more than three texts, each of one letter, and lengths that it does not expect do no harm.
  using Routine = void(decltype(fortran_address(arguments))..., std::size_t, std::size_t, std::size_t);
  reinterpret_cast<Routine*>(routine)(fortran_address(arguments)..., 1, 1, 1);
}

Lapack::Lapack(const SharedLibrary& library)
    : set_threads_(library.has("openblas_set_num_threads") ? library.function<void>("openblas_set_num_threads")
                                                           : nullptr),
      potrf_(library.function<void>("dpotrf_")),
      potri_(library.function<void>("dpotri_")),
      gemm_(library.function<void>("dgemm_")),
      trsv_(library.function<void>("dtrsv_")),
      symv_(library.function<void>("dsymv_")),
      sterf_(library.function<void>("dsterf_")),
      sytrd_(library.function<void>("dsytrd_")),
      stein_(library.function<void>("dstein_")),
      stedc_(library.function<void>("dstedc_")),
      ormtr_(library.function<void>("dormtr_")),
      syrk_(library.function<void>("dsyrk_")) {}

void Lapack::use_threads(unsigned threads) const {
  if (set_threads_ != nullptr) reinterpret_cast<void (*)(int)>(set_threads_)(static_cast<int>(threads));
}

bool Lapack::factor(Matrix& matrix) const {
  int info = 0;
  call(potrf_, 'L', matrix.order(), matrix.cells().data(), matrix.order(), &info);
  // Not every library notices a NaN.
  return info == 0 && std::isfinite(matrix.trace());
}

void Lapack::solve_factored(const Matrix& factor, std::span<double> right_side) const {
  const int n = factor.order();
  for (const char transposed : {'N', 'T'})
    call(trsv_, 'L', transposed, 'N', n, factor.cells().data(), n, right_side.data(), 1);
}

void Lapack::invert_factored(Matrix& factor) const {
  int info = 0;
  call(potri_, 'L', factor.order(), factor.cells().data(), factor.order(), &info);
  require_convergence(info);
  factor.mirror();
}

void Lapack::multiply(const Matrix& a, const Matrix& b, Matrix& product) const {
  const int n = a.order();
  call(gemm_, 'N', 'N', n, n, n, 1.0, a.cells().data(), n, b.cells().data(), n, 0.0, product.cells().data(), n);
}

// By Lanczos's method, whose extreme values settle within a few steps.
double Lapack::least_relative_eigenvalue(const Matrix& factor, const Matrix& symmetric) const {
  constexpr int most_steps = 24;
  const int n = factor.order();
  std::vector<double> diagonal, off_diagonal, previous(n), current(n), scaled(n), next(n);
  Random random(1);
  for (double& cell : next) cell = random.below(2001) - 1000.5;
  for (int step = 0; step < std::min(most_steps, n); ++step) {
    const double norm = std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
    if (!(norm > 1e-12)) break;
    if (step > 0) off_diagonal.push_back(norm);
    previous.swap(current);
    for (int i = 0; i < n; ++i) scaled[i] = current[i] = next[i] / norm;
    call(trsv_, 'L', 'T', 'N', n, factor.cells().data(), n, scaled.data(), 1);
    call(symv_, 'L', n, 1.0, symmetric.cells().data(), n, scaled.data(), 1, 0.0, next.data(), 1);
    call(trsv_, 'L', 'N', 'N', n, factor.cells().data(), n, next.data(), 1);
    diagonal.push_back(std::inner_product(next.begin(), next.end(), current.begin(), 0.0));
    for (int i = 0; i < n; ++i) next[i] -= diagonal.back() * current[i] + norm * previous[i];
  }
  int info = 0;
  off_diagonal.push_back(0);
  call(sterf_, static_cast<int>(diagonal.size()), diagonal.data(), off_diagonal.data(), &info);
  require_convergence(info);
  return diagonal[0];
}

// From the tridiagonal form in `room`, those with the numbers from `first`, into the first columns of room.vectors.
void Lapack::find_eigenvectors(int n, int first, int count, EigenRoom& room) const {
  int info = 1;
  constexpr int few = 64;
  if (count <= few) {
    // Inverse iteration is the fastest for a few. The matrix counts as one block, which ends at n.
    int* blocks = room.integers.data();
    std::fill_n(blocks, count, 1);
    call(stein_, n, room.diagonal.data(), room.off_diagonal.data(), count, &room.values[first], blocks, n,
         room.vectors.data(), n, room.work.data(), blocks + n, blocks + 2 * n, &info);
  }
  if (info == 0) return;
  call(stedc_, 'I', n, room.diagonal.data(), room.off_diagonal.data(), room.vectors.data(), n, room.work.data(),
       static_cast<int>(room.work.size()), room.integers.data(), static_cast<int>(room.integers.size()), &info);
  require_convergence(info);
  if (first > 0)
    std::copy_n(&room.vectors[static_cast<std::size_t>(first) * n], static_cast<std::size_t>(count) * n,
                room.vectors.begin());
}

// These are the steps of LAPACK's drivers, but the eigenvalues come first, to see which vectors are the fewer.
bool Lapack::keep_smaller_part(Matrix& matrix, EigenRoom& room) const {
  const int n = matrix.order();
  const auto grow = [](auto& list, std::size_t size) { list.resize(std::max(list.size(), size)); };
  for (std::vector<double>* list : {&room.diagonal, &room.off_diagonal, &room.reflectors}) grow(*list, n);
  grow(room.vectors, matrix.cells().size());
  grow(room.work, n * (n + 64) + 8192);
  grow(room.integers, 5 * n + 3);
  const auto work_size = static_cast<int>(room.work.size());
  double* cells = matrix.cells().data();
  int info = 0;
  call(sytrd_, 'L', n, cells, n, room.diagonal.data(), room.off_diagonal.data(), room.reflectors.data(),
       room.work.data(), work_size, &info);
  room.values.assign(room.diagonal.begin(), room.diagonal.begin() + n);
  std::copy_n(room.off_diagonal.begin(), n, room.work.begin());
  call(sterf_, n, room.values.data(), room.work.data(), &info);
  require_convergence(info);

  const auto negative = static_cast<int>(std::ranges::lower_bound(room.values, 0.0) - room.values.begin());
  const bool positive = 2 * negative > n;
  const int first = positive ? negative : 0;
  const int rank = positive ? n - negative : negative;
  if (rank == 0) {
    matrix.reset(n);
    return positive;
  }
  find_eigenvectors(n, first, rank, room);
  double* chosen = room.vectors.data();
  for (int k = 0; k < rank; ++k) {
    const double root = std::sqrt(std::abs(room.values[first + k]));
    for (double& cell : std::span(chosen + static_cast<std::size_t>(k) * n, n)) cell *= root;
  }
  call(ormtr_, 'L', 'L', 'N', n, rank, cells, n, room.reflectors.data(), chosen, n, room.work.data(), work_size, &info);
  call(syrk_, 'L', 'N', n, rank, 1.0, chosen, n, 0.0, cells, n);
  return positive;
}

}  // namespace rainbow
