#include "relaxation/semidefinite/safe_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace rainbow {
namespace {

constexpr double no_bound = std::numeric_limits<double>::infinity();

// Raises the diagonal until the block is proved to be nearly semidefinite. Returns the most by which its product with
// the block of a matching, whose trace is at most its order, can still be below zero.
double make_semidefinite(const MomentProgram::Block& block, std::span<double> multipliers, const Lapack& lapack) {
  const auto order = static_cast<int>(block.order);
  double magnitude = 0;
  block.for_each_entry(
      [&](std::size_t entry, std::uint32_t, std::uint32_t) { magnitude += std::abs(multipliers[entry]); });
  if (!(magnitude < 0x1p900)) return no_bound;
  Matrix matrix(order);
  for (double shift = cholesky_error(order, magnitude / order);; shift *= 16) {
    block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
      if (row == column) multipliers[entry] += shift;
      matrix(row, column) = multipliers[entry];
    });
    const double trace = matrix.trace();
    if (lapack.factor(matrix)) return order * cholesky_error(order, trace);
  }
}

double sum_of_largest(std::vector<double>& gains, double count) {
  const auto end = gains.begin() + static_cast<std::ptrdiff_t>(std::min(count, static_cast<double>(gains.size())));
  std::nth_element(gains.begin(), end, gains.end(), std::greater());
  return std::accumulate(gains.begin(), end, 0.0);
}

}  // namespace

double safe_bound(const MomentProgram& program, std::vector<double> multipliers, const Lapack& lapack, Team& team) {
  std::vector<double> errors(program.blocks.size());
  team.for_each(errors.size(), [&](std::size_t block, unsigned /*thread*/) {
    errors[block] = make_semidefinite(program.blocks[block], multipliers, lapack);
  });
  double bound = std::accumulate(errors.begin(), errors.end(), 0.0);
  if (bound == no_bound) return no_bound;

  // Each addition is off by at most the unit roundoff times its result, so the results' magnitudes bound all errors.
  std::vector<double> sums = program.objective;
  double magnitudes = std::accumulate(sums.begin(), sums.end(), 0.0);
  for (const MomentProgram::Block& block : program.blocks) {
    block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
      const double both = row == column ? multipliers[entry] : 2 * multipliers[entry];
      for (const auto [moment, coefficient] : program.form(program.entries[entry])) {
        sums[moment] += coefficient * both;
        magnitudes += std::abs(sums[moment]) + std::abs(coefficient * both);
      }
    });
  }
  std::vector<std::vector<double>> gains(program.most_chosen + 1);  // by size
  for (std::size_t moment = 1; moment < sums.size(); ++moment) {
    const std::uint32_t size = program.sets[moment].size;
    if (sums[moment] > 0 && size <= program.most_chosen) gains[size].push_back(sums[moment]);
  }
  double subsets = 1;
  for (std::uint32_t size = 1; size <= program.most_chosen; ++size) {
    subsets = std::ceil(subsets * (program.most_chosen - size + 1) / size);
    bound += sum_of_largest(gains[size], subsets);
  }
  const auto additions = static_cast<double>(sums.size() + errors.size() + gains.size());
  return sums[0] + bound + 0x1p-51 * (magnitudes + additions * bound);
}

}  // namespace rainbow
