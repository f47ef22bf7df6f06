// The steps are those of Helmberg, Rendl, Vanderbei and Wolkowicz, with Mehrotra's predictor and corrector.
#include "relaxation/semidefinite/conflict_side.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "relaxation/semidefinite/safe_bound.hpp"

namespace rainbow {
namespace {

double product_of(const Matrix& a, const Matrix& b) {
  return std::inner_product(a.cells().begin(), a.cells().end(), b.cells().begin(), 0.0);
}

class ThetaSolver {
 public:
  ThetaSolver(const Packing& packing, const Lapack& lapack)
      : lapack_(lapack), n_(static_cast<int>(packing.size())), unit_(static_cast<double>(heaviest_weight(packing))) {
    for (std::uint32_t a = 0; a < packing.size(); ++a) {
      // Rounded up, so that the bound holds for the true weights.
      roots_.push_back(std::sqrt(static_cast<double>(packing[a].weight) / unit_) * (1 + 0x1p-50));
      for (std::uint32_t b = 0; b < a; ++b) {
        if (packing.meets(a, b)) conflicts_.push_back({a, b});
      }
    }
    total_ = std::inner_product(roots_.begin(), roots_.end(), roots_.begin(), 0.0);
    for (Matrix* matrix : {&x_, &z_, &dx_, &dz_, &target_, &scratch_}) matrix->reset(n_);
    for (int a = 0; a < n_; ++a) {
      for (int b = 0; b < n_; ++b) z_(a, b) = -roots_[a] * roots_[b];
      x_(a, a) = 1.0 / n_;
    }
    set_t(z_, t_ = 1.1 * total_);
    x_factor_ = x_;
    z_factor_ = z_;
    if (!lapack_.factor(x_factor_) || !lapack_.factor(z_factor_)) throw Error("the weights have no starting point");
  }

  // For a matching M and v = s on M, v·Zv is t w(M) - w(M)², which the factor of Z shows to be about zero or more.
  [[nodiscard]] double bound() const {
    return (t_ + cholesky_error(n_, z_.trace()) + 0x1p-50 * (total_ + t_)) * unit_ * (1 + 0x1p-50);
  }

  // The point is in the theta body, and weighs at least s·Xs.
  [[nodiscard]] Estimate estimate() const {
    std::vector<double> image(n_);
    for (int a = 0; a < n_; ++a)
      image[a] = std::inner_product(roots_.begin(), roots_.end(), &x_.cells()[std::size_t{1} * a * n_], 0.0);
    const double primal = std::inner_product(roots_.begin(), roots_.end(), image.begin(), 0.0);
    for (int a = 0; a < n_; ++a) image[a] *= image[a] / (primal * x_(a, a));
    return {t_ * unit_, t_ * unit_, std::abs(t_ - primal / x_.trace()) * unit_, std::move(image)};
  }

  // False if rounding leaves no room for another.
  bool step() {
    inverse_ = z_factor_;
    lapack_.invert_factored(inverse_);
    if (!factor_normal_matrix()) return false;
    const double gap = product_of(x_, z_);

    target_.reset(n_);
    find_direction();
    const double primal = longest_step(x_factor_, dx_, 1);
    const double dual = longest_step(z_factor_, dz_, 1);
    const double reachable =
        gap + primal * product_of(dx_, z_) + dual * product_of(x_, dz_) + primal * dual * product_of(dx_, dz_);
    const double centering = std::clamp(std::pow(reachable / gap, 2), 1e-4, 1.0);

    // The target is Z⁻¹ (σμI - dZ dX).
    multiply_by_dz(dx_, scratch_);
    for (int a = 0; a < n_; ++a) scratch_(a, a) -= centering * gap / n_;
    lapack_.multiply(scratch_, inverse_, target_);
    for (double& cell : target_.cells()) cell = -cell;
    find_direction();
    // Going most of the way to the boundary is safer after a short step.
    const double share = 0.9 + 0.08 * std::min(primal, dual);
    return move_x(longest_step(x_factor_, dx_, share)) && move_z(longest_step(z_factor_, dz_, share));
  }

 private:
  struct Conflict {
    std::uint32_t a;
    std::uint32_t b;
  };

  // From t afresh, so that no error builds up in the entries that the bound rests on.
  void set_t(Matrix& z, double t) const {
    for (int a = 0; a < n_; ++a) z(a, a) = t - roots_[a] * roots_[a];
  }

  // Entry (p, q) is the trace of A_p X A_q Z⁻¹, where A_p has ones at a conflict, and the last is the identity.
  bool factor_normal_matrix() {
    const std::size_t m = conflicts_.size();
    if (normal_.order() == 0) normal_.reset(static_cast<int>(m + 1));
    lapack_.multiply(x_, inverse_, scratch_);
    for (const double lift : {0.0, 1e-13, 1e-10}) {
      for (std::size_t p = 0; p < m; ++p) {
        const auto [a, b] = conflicts_[p];
        const double *xa = &x_(0, a), *xb = &x_(0, b), *wa = &inverse_(0, a), *wb = &inverse_(0, b);
        for (std::size_t q = p; q < m; ++q) {
          const auto [c, d] = conflicts_[q];
          normal_(q, p) = xa[c] * wb[d] + xa[d] * wb[c] + xb[c] * wa[d] + xb[d] * wa[c];
        }
        normal_(p, p) *= 1 + lift;
        normal_(m, p) = scratch_(a, b) + scratch_(b, a);
      }
      normal_(m, m) = scratch_.trace() * (1 + lift);
      if (lapack_.factor(normal_)) return true;
    }
    return false;
  }

  // product = matrix dZ, which is sparse.
  void multiply_by_dz(const Matrix& matrix, Matrix& product) const {
    std::ranges::transform(matrix.cells(), product.cells().begin(), [&](double cell) { return dt_ * cell; });
    for (const auto [a, b] : conflicts_) {
      const double change = dz_(a, b);
      for (const auto& [to, from] : {std::pair(a, b), std::pair(b, a)}) {
        double* sum = &product(0, to);
        const double* column = &matrix.cells()[std::size_t{from} * n_];
        for (int i = 0; i < n_; ++i) sum[i] += change * column[i];
      }
    }
  }

  // dX is the symmetric part of target - X - X dZ Z⁻¹, and X + dX meets the constraints.
  void find_direction() {
    std::vector<double> change;
    change.reserve(conflicts_.size() + 1);
    for (const auto [a, b] : conflicts_) change.push_back(target_(a, b) + target_(b, a));
    change.push_back(target_.trace() - 1);
    lapack_.solve_factored(normal_, change);
    dt_ = change.back();
    for (int a = 0; a < n_; ++a) dz_(a, a) = dt_;
    for (std::size_t p = 0; p < conflicts_.size(); ++p)
      dz_(conflicts_[p].a, conflicts_[p].b) = dz_(conflicts_[p].b, conflicts_[p].a) = change[p];
    multiply_by_dz(x_, scratch_);
    lapack_.multiply(scratch_, inverse_, dx_);
    for (int a = 0; a < n_; ++a) {
      for (int b = a; b < n_; ++b)
        dx_(a, b) = dx_(b, a) = (target_(a, b) + target_(b, a) - dx_(a, b) - dx_(b, a)) / 2 - x_(b, a);
    }
  }

  [[nodiscard]] double longest_step(const Matrix& factor, const Matrix& direction, double share) const {
    const double least = lapack_.least_relative_eigenvalue(factor, direction);
    return least < -share ? share / -least : 1;
  }

  // Shortens the step until the matrix is definite, since the eigenvalue was an estimate. `mend` sees each attempt.
  template <class Mend>
  bool move(Matrix& matrix, Matrix& factor, const Matrix& direction, double length, const Mend& mend) {
    constexpr int attempts = 12;
    for (int attempt = 0; attempt < attempts; ++attempt, length *= 0.8) {
      std::ranges::transform(matrix.cells(), direction.cells(), scratch_.cells().begin(),
                             [&](double at, double by) { return at + length * by; });
      mend(scratch_, length);
      factor = scratch_;
      if (!lapack_.factor(factor)) continue;
      std::swap(matrix, scratch_);
      return true;
    }
    return false;
  }

  bool move_x(double length) {
    return move(x_, x_factor_, dx_, length, [](Matrix& /*x*/, double /*taken*/) {});
  }

  bool move_z(double length) {
    double t = t_;
    if (!move(z_, z_factor_, dz_, length, [&](Matrix& z, double taken) { set_t(z, t = t_ + taken * dt_); }))
      return false;
    t_ = t;
    return true;
  }

  const Lapack& lapack_;
  int n_;
  double unit_;  // the weight that counts as 1
  std::vector<double> roots_;
  double total_ = 0;  // of the weights
  std::vector<Conflict> conflicts_;
  double t_ = 0;
  double dt_ = 0;
  Matrix x_, z_, x_factor_, z_factor_, inverse_, dx_, dz_, target_, scratch_, normal_;
};

}  // namespace

double conflict_count(const Packing& packing) {
  std::vector<std::uint32_t> earlier(packing.row_end);
  double pairs = 0;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    for (const std::uint32_t row : packing.rows(item)) pairs += row == no_row ? 0 : earlier[row]++;
  }
  return std::min(pairs, packing.size() * (packing.size() - 1.0) / 2);
}

double conflict_side_bytes(double items, double conflicts) {
  constexpr double matrices = 9;
  return sizeof(double) * (conflicts * conflicts + matrices * items * items);
}

Estimate solve_on_conflict_side(const Packing& packing, const Goal& goal, const Solvers& solvers) {
  // Each step gains about a digit, so more are taken than were asked for.
  const double accuracy = goal.accuracy / 100;
  constexpr std::uint64_t most_steps = 100;
  ThetaSolver solver(packing, solvers.lapack);
  Estimate estimate = solver.estimate();
  std::uint64_t steps = 0;
  const auto is_done = [&] {
    const double lower = std::max(goal.floor, estimate.value - estimate.accuracy);
    return estimate.value - lower <= accuracy * estimate.value ||
           (goal.only_if_exact && lower > goal.floor * (1 + goal.accuracy));
  };
  for (; !is_done() && steps < most_steps && solver.step(); ++steps) {
    goal.on_bound(solver.bound());
    estimate = solver.estimate();
  }
  estimate.iterations = steps;
  return estimate;
}

}  // namespace rainbow
