#include "relaxation/semidefinite/anderson.hpp"

#include <algorithm>
#include <array>

namespace rainbow {
namespace {

constexpr std::size_t remembered = 20;

// In several sums, which the processor can work on at once.
double product_in_range(const float* a, const float* b, std::size_t size) {
  std::array<float, 16> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= size; i += sums.size()) {
    for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += a[i + lane] * b[i + lane];
  }
  double total = 0;
  for (; i < size; ++i) total += a[i] * b[i];
  for (const float sum : sums) total += sum;
  return total;
}

}  // namespace

Anderson::Anderson(std::size_t size, const Lapack& lapack, Team& team)
    : lapack_(lapack),
      team_(team),
      step_changes_(remembered, std::vector<float>(size)),
      residual_changes_(step_changes_),
      products_(remembered),
      with_residual_(remembered),
      last_step_(size),
      last_residual_(size) {}

void Anderson::remember(const std::vector<double>& point, const std::vector<double>& residual) {
  const std::size_t slot = known_ % remembered;
  if (has_last_) ++known_;
  const std::size_t count = std::min(known_, remembered);
  std::vector<double> parts((point.size() / Team::range_size + 1) * 2 * count);
  team_.sum_over_ranges(point.size(), [&](std::size_t begin, std::size_t end) {
    std::array<float, Team::range_size> own;
    for (std::size_t i = begin; i < end; ++i) {
      const double step = point[i] + residual[i];
      step_changes_[slot][i] = static_cast<float>(step - last_step_[i]);
      residual_changes_[slot][i] = static_cast<float>(residual[i] - last_residual_[i]);
      own[i - begin] = static_cast<float>(residual[i]);
      last_step_[i] = step;
      last_residual_[i] = residual[i];
    }
    double* part = parts.data() + begin / Team::range_size * 2 * count;
    for (std::size_t k = 0; k < count; ++k) {
      *part++ = product_in_range(&residual_changes_[k][begin], &residual_changes_[slot][begin], end - begin);
      *part++ = product_in_range(&residual_changes_[k][begin], own.data(), end - begin);
    }
    return 0.0;
  });
  has_last_ = true;
  for (std::size_t k = 0; k < count; ++k) {
    double with_newest = 0;
    with_residual_[k] = 0;
    for (std::size_t i = 2 * k; i < parts.size(); i += 2 * count) {
      with_newest += parts[i];
      with_residual_[k] += parts[i + 1];
    }
    products_(k, slot) = products_(slot, k) = with_newest;
  }
}

std::vector<double> Anderson::best_combination() const {
  // Keeps the weights small where the differences are nearly dependent.
  constexpr double damping = 1e-6;
  constexpr double damping_by_residual = 1e-8;
  const auto count = static_cast<int>(std::min(known_, remembered));
  Matrix system(count);
  for (int a = 0; a < count; ++a) {
    for (int b = a; b < count; ++b) system(b, a) = products_(b, a);
    system(a, a) += damping * products_(a, a) + damping_by_residual * last_norm_ * last_norm_;
  }
  if (count == 0 || !lapack_.factor(system)) return {};
  std::vector<double> weights(with_residual_.begin(), with_residual_.begin() + count);
  lapack_.solve_factored(system, weights);
  return weights;
}

void Anderson::advance(std::vector<double>& point, const std::vector<double>& residual, double residual_norm) {
  constexpr double tolerated_growth = 1.5;
  if (known_ > 0 && !(residual_norm <= tolerated_growth * last_norm_)) {
    point = last_step_;
    return forget();
  }
  last_norm_ = residual_norm;
  remember(point, residual);
  const std::vector<double> weights = best_combination();
  team_.sum_over_ranges(point.size(), [&](std::size_t begin, std::size_t end) {
    std::array<float, Team::range_size> correction{};
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const auto weight = static_cast<float>(weights[k]);
      const float* change = &step_changes_[k][begin];
      for (std::size_t i = 0; i < end - begin; ++i) correction[i] += weight * change[i];
    }
    for (std::size_t i = begin; i < end; ++i) point[i] = last_step_[i] - correction[i - begin];
    return 0.0;
  });
}

}  // namespace rainbow
