#include "relaxation/semidefinite/moment_map.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace rainbow {

void MomentMap::Rows::add(std::span<const MomentProgram::Term> form) {
  for (const auto [moment, coefficient] : form) cells.push_back({moment, static_cast<float>(coefficient)});
  start.push_back(static_cast<std::uint32_t>(cells.size()));
}

MomentMap::Rows MomentMap::Rows::transposed(std::size_t columns) const {
  Rows result{std::vector<std::uint32_t>(columns + 1), std::vector<Cell>(cells.size())};
  for (const Cell& cell : cells) ++result.start[cell.column + 1];
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  std::vector<std::uint32_t> next = result.start;
  for (std::uint32_t row = 0; row < size(); ++row) {
    for (std::uint32_t cell = start[row]; cell < start[row + 1]; ++cell)
      result.cells[next[cells[cell].column]++] = {row, cells[cell].coefficient};
  }
  return result;
}

MomentMap::MomentMap(const MomentProgram& program, Team& team)
    : team_(team),
      scales_(program.entries.size()),
      own_weights_(program.sets.size()),
      inverse_diagonal_(program.sets.size()),
      error_(program.sets.size()),
      direction_(program.sets.size()) {
  Vector weights(program.form_count());
  for (const MomentProgram::Block& block : program.blocks) {
    // With this, the matrices of the items and of the rows converge at about one pace.
    constexpr double scale_of_an_item = 0.5;
    const double own = block.of_item ? scale_of_an_item : 1;
    block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
      scales_[entry] = own * (row == column ? 1 : std::numbers::sqrt2);
      weights[program.entries[entry]] += scales_[entry] * scales_[entry];
    });
  }
  std::vector<std::uint32_t> sums;
  for (std::uint32_t number = 0; number < program.form_count(); ++number) {
    const auto form = program.form(number);
    forms_.add(form);
    for (const auto [moment, coefficient] : form)
      inverse_diagonal_[moment] += coefficient * coefficient * weights[number];
    if (form.size() == 1) own_weights_[form[0].moment] += form[0].coefficient * form[0].coefficient * weights[number];
    if (form.size() > 1) sums.push_back(number);
  }
  // Loops of one length in a row end where the processor expects them to.
  std::ranges::stable_sort(sums, {}, [&](std::uint32_t number) { return program.form(number).size(); });
  for (const std::uint32_t number : sums) {
    sums_.add(program.form(number));
    sum_weights_.push_back(weights[number]);
  }
  weighed_sums_.resize(sums.size());
  forms_by_moment_ = forms_.transposed(program.sets.size());
  sums_by_moment_ = sums_.transposed(program.sets.size());
  for (double& cell : inverse_diagonal_) cell = cell > 0 ? 1 / cell : 0;
  inverse_diagonal_[0] = 0;
}

void MomentMap::multiply(const Rows& rows, const Vector& vector, Vector& product) const {
  team_.sum_over_ranges(rows.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) product[row] = rows.times(row, vector);
    return 0.0;
  });
}

double MomentMap::weigh_sums(const Vector& moments) {
  return team_.sum_over_ranges(sums_.size(), [&](std::size_t begin, std::size_t end) {
    double square = 0;
    for (std::size_t sum = begin; sum < end; ++sum) {
      const double value = sums_.times(sum, moments);
      weighed_sums_[sum] = sum_weights_[sum] * value;
      square += weighed_sums_[sum] * value;
    }
    return square;
  });
}

void MomentMap::solve(const Vector& right_side, double tolerance, Vector& moments) {
  constexpr int most_steps = 200;
  const auto sum_over_moments = [&](const auto& term) {
    return team_.sum_over_ranges(moments.size(), [&](std::size_t begin, std::size_t end) {
      double sum = 0;
      for (std::size_t moment = begin; moment < end; ++moment) sum += term(moment);
      return sum;
    });
  };
  weigh_sums(moments);
  double square = sum_over_moments([&](std::size_t moment) {
    error_[moment] = right_side[moment] - normal_product(moment, moments);
    return inverse_diagonal_[moment] * error_[moment] * error_[moment];
  });
  double kept = 0;  // of the last direction
  for (int step = 0; step < most_steps && square > tolerance * tolerance; ++step) {
    const double own = sum_over_moments([&](std::size_t moment) {
      direction_[moment] = inverse_diagonal_[moment] * error_[moment] + kept * direction_[moment];
      return own_weights_[moment] * direction_[moment] * direction_[moment];
    });
    const double length = square / (own + weigh_sums(direction_));
    const double next = sum_over_moments([&](std::size_t moment) {
      moments[moment] += length * direction_[moment];
      error_[moment] -= length * normal_product(moment, direction_);
      return inverse_diagonal_[moment] * error_[moment] * error_[moment];
    });
    kept = next / square;
    square = next;
  }
}

}  // namespace rainbow
