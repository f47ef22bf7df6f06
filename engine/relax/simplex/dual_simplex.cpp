#include "relax/simplex/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/random.hpp"

namespace rainbow {
namespace {

constexpr double primal_tolerance = 1e-7;
constexpr double dual_tolerance = 1e-9;
constexpr double least_pivot = 1e-7;
// Anything smaller is rounding noise.
constexpr double least_entry = 1e-12;
// A pivot this much smaller than one that the ratio test has passed gives way to that.
constexpr double poor_pivot = 1e-4;
// Gains change by up to the first, and that share of themselves.
constexpr double perturbation = 1e-6;
constexpr double relative_perturbation = 1e-11;
// The inverse is built afresh after so many updates, and so many more for each line; or once a row is off by so much.
constexpr std::uint32_t most_updates = 500;
constexpr std::uint32_t most_updates_a_line = 20;
constexpr double greatest_error = 1e-8;

// The guess at a ratio is a few times the last ones, and grows so until it is that many times as large.
constexpr double guess_growth = 4;
constexpr double last_guess = 200;
constexpr double guess_decay = 0.5;

constexpr Work work_of_an_iteration = 300;
constexpr Work work_of_a_column = 3;
constexpr Work work_of_a_row = 3;
constexpr Work work_of_a_line = 25;
constexpr std::size_t dense_entries_for_a_work = 3;

}  // namespace

DualSimplex::DualSimplex(const LpColumns& columns, std::uint32_t rows, const Context& context)
    : columns_(columns),
      context_(context),
      states_(columns.size()),
      values_(columns.size()),
      reduced_costs_(columns.size()),
      rows_(rows, {0, 0, -1, 1}),
      duals_(rows),
      pivot_by_row_(rows),
      by_row_(rows) {
  Random random(0);
  for (std::uint32_t column = 0; column < columns.size(); ++column) {
    const double magnitude = std::abs(columns.gain(column));
    total_gain_ += magnitude;
    gains_.push_back(columns.gain(column) + (perturbation + relative_perturbation * magnitude) * random.unit());
    for (const auto [row, coefficient] : columns[column])
      (coefficient > 0 ? rows_[row].most : rows_[row].least) += coefficient;
  }
  by_length_.resize(columns.size());
  std::iota(by_length_.begin(), by_length_.end(), 0U);
  std::ranges::stable_sort(by_length_, {}, [&](std::uint32_t column) { return columns[column].size(); });
  for (std::uint32_t row = 0; row < rows; ++row) limit_row(row, -HUGE_VAL, HUGE_VAL);
}

void DualSimplex::limit_row(std::uint32_t row, double lower, double upper) {
  Row& own = rows_[row];
  own.lower = std::max(lower, std::min(own.least, upper));
  own.upper = std::min(upper, std::max(own.most, lower));
}

inline double DualSimplex::price(std::uint32_t column, const std::vector<double>& by_row) const {
  double sum = 0;
  for (const auto [row, coefficient] : columns_[column]) sum += coefficient * by_row[row];
  return sum;
}

inline void DualSimplex::move_column(std::uint32_t column, double change) {
  values_[column] += change;
  for (const auto [row, coefficient] : columns_[column]) rows_[row].activity += coefficient * change;
}

// ---- The start

void DualSimplex::mark_basis(bool is_in) {
  for (const std::uint32_t column : basis_.columns) states_[column].is_basic = is_in;
  for (std::uint32_t entry = 0; entry < basis_.rows.size(); ++entry)
    rows_[basis_.rows[entry]].entry = is_in ? entry : none;
}

void DualSimplex::set_basis(const BasisInverse& basis) {
  mark_basis(false);
  basis_ = basis;
  mark_basis(true);
  work_ += static_cast<Work>(basis.rows.size() * basis.rows.size() / dense_entries_for_a_work);
}

void DualSimplex::build_basis(const std::vector<std::uint32_t>& columns, const std::vector<std::uint32_t>& rows) {
  set_basis({});
  for (const std::uint32_t column : columns) {
    context_.check();
    Candidate entering{0, 0, column, false};
    solve_for(entering);
    // How much each row falls as the column rises, and the basic ones follow.
    for (const auto [row, coefficient] : columns_[column]) by_row_[row] -= coefficient;
    for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
      if (pivot_column_[line] == 0) continue;
      for (const auto [row, coefficient] : columns_[basis_.columns[line]])
        by_row_[row] += coefficient * pivot_column_[line];
    }
    Leaving leaving{true};
    for (const std::uint32_t row : rows) {
      if (rows_[row].entry != none || std::abs(by_row_[row]) <= std::max(std::abs(entering.rate), least_pivot))
        continue;
      leaving.number = row;
      entering.rate = by_row_[row];
    }
    std::ranges::fill(by_row_, 0);
    if (leaving.number == none) continue;
    express(leaving);
    exchange(leaving, entering);
  }
  basis_.updates = 0;
}

void DualSimplex::find_duals() {
  pivot_line_.assign(BasisInverse::padded(basis_.rows.size()), 0);
  for (std::size_t line = 0; line < basis_.columns.size(); ++line)
    BasisInverse::add_multiple(pivot_line_, gains_[basis_.columns[line]], basis_.line(line));
  std::ranges::fill(duals_, 0);
  for (std::size_t entry = 0; entry < basis_.rows.size(); ++entry) duals_[basis_.rows[entry]] = pivot_line_[entry];
}

void DualSimplex::find_values() {
  for (Row& row : rows_) row.activity = 0;
  free_.clear();
  free_entries_ = 0;
  bound_ = 0;
  for (const std::uint32_t column : by_length_) {
    const auto [limits, is_basic] = states_[column];
    bool is_up = limits.first;
    if (limits.first != limits.second) {
      free_.push_back(column);
      free_entries_ += columns_[column].size();
      const double cost = reduced_costs_[column] = is_basic ? 0 : gains_[column] - price(column, duals_);
      is_up = std::abs(cost) > dual_tolerance ? cost > 0 : values_[column] > 0.5;
    }
    values_[column] = 0;
    if (!is_up || is_basic) continue;
    move_column(column, 1);
    bound_ += columns_.gain(column);
  }
  for (std::size_t entry = 0; entry < basis_.rows.size(); ++entry) {
    const Row& row = rows_[basis_.rows[entry]];
    const double dual = duals_[basis_.rows[entry]];
    const bool is_up = std::abs(dual) > dual_tolerance ? dual > 0 : row.upper < row.most;
    pivot_line_[entry] = (is_up ? row.upper : row.lower) - row.activity;
  }
  for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
    const std::uint32_t column = basis_.columns[line];
    move_column(column, BasisInverse::dot(basis_.line(line), pivot_line_));
    bound_ += columns_.gain(column) * values_[column];
  }
  const std::size_t kernel = basis_.rows.size();
  work_ += work_of_an_iteration + static_cast<Work>(2 * columns_.size() + free_entries_ + rows_.size() +
                                                    2 * kernel * kernel / dense_entries_for_a_work);
}

bool DualSimplex::is_accurate() const {
  return basis_.updates <= most_updates + most_updates_a_line * basis_.rows.size() &&
         std::ranges::all_of(basis_.rows, [&](std::uint32_t number) {
           const Row& row = rows_[number];
           return std::min(std::abs(row.activity - row.lower), std::abs(row.activity - row.upper)) < greatest_error;
         });
}

void DualSimplex::start() {
  is_infeasible_ = false;
  find_duals();
  find_values();
  if (basis_.updates == 0 || is_accurate()) return;
  build_basis(std::vector(basis_.columns), std::vector(basis_.rows));
  find_duals();
  find_values();
}

// ---- An iteration

DualSimplex::Leaving DualSimplex::choose_leaving() {
  const auto excess_of = [](double value, double lower, double upper) {
    return value > upper + primal_tolerance ? value - upper : value < lower - primal_tolerance ? value - lower : 0;
  };
  Leaving best;
  double best_merit = 0;
  const auto consider = [&](Leaving leaving, double norm) {
    if (leaving.excess * leaving.excess <= best_merit * norm) return;
    best_merit = leaving.excess * leaving.excess / norm;
    best = leaving;
  };
  for (std::uint32_t line = 0; line < basis_.columns.size(); ++line) {
    const std::uint32_t column = basis_.columns[line];
    const auto [lower, upper] = states_[column].limits;
    consider({false, line, excess_of(values_[column], lower ? 1 : 0, upper ? 1 : 0)}, basis_.norms[line]);
  }
  // A row's norm is estimated as if the lines of its columns were orthogonal.
  bool has_norms = false;
  for (std::uint32_t number = 0; number < rows_.size(); ++number) {
    const Row& row = rows_[number];
    const double excess = excess_of(row.activity, row.lower, row.upper);
    if (excess * excess <= best_merit || row.entry != none) continue;
    for (std::size_t line = 0; line < basis_.columns.size() && !has_norms; ++line) {
      for (const auto [other, coefficient] : columns_[basis_.columns[line]])
        by_row_[other] += coefficient * coefficient * basis_.norms[line];
    }
    has_norms = true;
    consider({true, number, excess}, 1 + by_row_[number]);
  }
  if (has_norms) std::ranges::fill(by_row_, 0);
  return best;
}

void DualSimplex::express(const Leaving& leaving) {
  if (leaving.is_row) {
    pivot_line_.assign(BasisInverse::padded(basis_.rows.size() + 1), 0);
    for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
      for (const auto [row, coefficient] : columns_[basis_.columns[line]]) {
        if (row == leaving.number) BasisInverse::add_multiple(pivot_line_, coefficient, basis_.line(line));
      }
    }
    pivot_line_[basis_.rows.size()] = -1;
  } else {
    pivot_line_.assign(basis_.line(leaving.number).begin(), basis_.line(leaving.number).end());
  }
  std::ranges::fill(pivot_by_row_, 0);
  for (std::size_t entry = 0; entry < basis_.rows.size(); ++entry)
    pivot_by_row_[basis_.rows[entry]] = pivot_line_[entry];
  if (leaving.is_row) pivot_by_row_[leaving.number] = -1;
}

// How much of the excess it can mend.
inline double DualSimplex::capacity(const Candidate& candidate) const {
  return std::abs(candidate.rate) *
         (candidate.is_row ? rows_[candidate.number].upper - rows_[candidate.number].lower : 1);
}

// In the order in which their reduced costs would change sign, as far as that can matter. It looks only up to a guess
// at the ratio, since most lie far beyond.
void DualSimplex::find_candidates(double excess) {
  const double sign = excess > 0 ? 1 : -1;
  rates_.resize(free_.size());
  for (std::size_t at = 0; at < free_.size(); ++at) rates_[at] = price(free_[at], pivot_by_row_);
  helpers_.resize(free_.size());
  for (double guess = ratio_guess_;; guess = guess < last_guess * ratio_guess_ ? guess * guess_growth : HUGE_VAL) {
    candidates_.clear();
    double total = 0;
    // `direction` is 1 for one that can rise, and -1 for one that can fall.
    const auto consider = [&](Candidate candidate, double direction, double cost) {
      const double help = sign * direction * candidate.rate;
      candidate.ratio = (std::max(-direction * cost, 0.0) + dual_tolerance) / help;
      if (help < least_pivot || candidate.ratio > guess) return;
      candidates_.push_back(candidate);
      total += capacity(candidate);
    };
    for (std::size_t entry = 0; entry < basis_.rows.size(); ++entry) {
      const std::uint32_t number = basis_.rows[entry];
      const Row& row = rows_[number];
      if (row.lower < row.upper)
        consider({0, -pivot_line_[entry], number, true}, 2 * row.activity > row.lower + row.upper ? -1 : 1,
                 duals_[number]);
    }
    std::size_t count = 0;
    for (std::uint32_t at = 0; at < free_.size(); ++at) {
      const double direction = 1 - 2 * values_[free_[at]];
      helpers_[count] = at;
      count +=
          -direction * reduced_costs_[free_[at]] <= guess * (sign * direction * rates_[at] - least_pivot / 2) ? 1 : 0;
    }
    for (const std::uint32_t at : std::span(helpers_).first(count)) {
      const std::uint32_t column = free_[at];
      if (!states_[column].is_basic)
        consider({0, rates_[at], column, false}, 1 - 2 * values_[column], reduced_costs_[column]);
    }
    if (total >= std::abs(excess) || guess == HUGE_VAL) break;
  }
  std::ranges::sort(candidates_, {}, &Candidate::ratio);
}

// Each goes to its other limit, and the basic columns follow.
void DualSimplex::flip(std::span<const Candidate> candidates) {
  for (const Candidate& candidate : candidates) {
    if (candidate.is_row) {
      const Row& row = rows_[candidate.number];
      by_row_[candidate.number] +=
          (2 * row.activity > row.lower + row.upper ? row.lower - row.upper : row.upper - row.lower);
    }
  }
  for (const Candidate& candidate : candidates) {
    if (candidate.is_row) continue;
    const double change = 1 - 2 * values_[candidate.number];
    move_column(candidate.number, change);
    for (const auto [row, coefficient] : columns_[candidate.number]) by_row_[row] -= coefficient * change;
  }
  sparse_.clear();
  for (std::uint32_t entry = 0; entry < basis_.rows.size(); ++entry) {
    if (by_row_[basis_.rows[entry]] != 0) sparse_.emplace_back(entry, by_row_[basis_.rows[entry]]);
  }
  std::ranges::fill(by_row_, 0);
  for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
    double change = 0;
    for (const auto& [entry, amount] : sparse_) change += basis_.line(line)[entry] * amount;
    if (std::abs(change) > least_entry) move_column(basis_.columns[line], change);
  }
  work_ += static_cast<Work>(basis_.columns.size() * sparse_.size());
}

void DualSimplex::move_duals(double step) {
  for (std::size_t at = 0; at < free_.size(); ++at) reduced_costs_[free_[at]] -= step * rates_[at];
  for (std::size_t row = 0; row < duals_.size(); ++row) duals_[row] += step * pivot_by_row_[row];
}

void DualSimplex::solve_for(const Candidate& entering) {
  sparse_.clear();
  if (entering.is_row) {
    sparse_.emplace_back(rows_[entering.number].entry, -1);
  } else {
    for (const auto [row, coefficient] : columns_[entering.number]) {
      if (rows_[row].entry != none) sparse_.emplace_back(rows_[row].entry, coefficient);
    }
  }
  pivot_column_.resize(basis_.columns.size());
  for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
    double sum = 0;
    for (const auto& [entry, coefficient] : sparse_) sum += basis_.line(line)[entry] * coefficient;
    pivot_column_[line] = std::abs(sum) > least_entry ? sum : 0;
  }
}

void DualSimplex::exchange(const Leaving& leaving, const Candidate& entering) {
  if (leaving.is_row) {
    rows_[leaving.number].entry = static_cast<std::uint32_t>(basis_.rows.size());
    basis_.add_row(leaving.number);
  } else {
    states_[basis_.columns[leaving.number]].is_basic = false;
    basis_.remove_line(leaving.number);
    pivot_column_[leaving.number] = pivot_column_.back();
  }
  std::size_t changed = 1;
  for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
    if (pivot_column_[line] == 0) continue;
    basis_.add_to_line(line, -pivot_column_[line] / entering.rate, pivot_line_);
    ++changed;
  }
  if (entering.is_row) {
    const std::uint32_t entry = rows_[entering.number].entry;
    rows_[basis_.rows.back()].entry = entry;
    rows_[entering.number].entry = none;
    basis_.remove_row(entry);
  } else {
    states_[entering.number].is_basic = true;
    basis_.add_line(entering.number, 1 / entering.rate, pivot_line_);
  }
  ++basis_.updates;
  work_ += work_of_an_iteration + work_of_a_row * std::ssize(rows_) + work_of_a_line * std::ssize(basis_.columns) +
           static_cast<Work>(changed * pivot_line_.size() / dense_entries_for_a_work);
}

// False if nothing can mend the excess.
bool DualSimplex::iterate(const Leaving& leaving) {
  express(leaving);
  find_candidates(leaving.excess);
  work_ += work_of_a_column * std::ssize(free_) + static_cast<Work>(free_entries_);
  const double sign = leaving.excess > 0 ? 1 : -1;
  double left = std::abs(leaving.excess);
  double strongest = 0;
  std::size_t chosen = 0;
  for (; chosen < candidates_.size() && capacity(candidates_[chosen]) < left - primal_tolerance; ++chosen) {
    left -= capacity(candidates_[chosen]);
    strongest = std::max(strongest, std::abs(candidates_[chosen].rate));
  }
  if (chosen == candidates_.size()) {
    // The bound falls at the rate `left` for ever.
    const double last_ratio = candidates_.empty() ? 0 : candidates_.back().ratio;
    move_duals(-sign * (last_ratio + 2 * total_gain_ / left));
    bound_ = -total_gain_;
    return false;
  }
  while (std::abs(candidates_[chosen].rate) < poor_pivot * strongest) left += capacity(candidates_[--chosen]);
  const Candidate entering = candidates_[chosen];
  ratio_guess_ = std::max(guess_growth * entering.ratio, ratio_guess_ * guess_decay);
  if (chosen > 0) flip(std::span(candidates_).first(chosen));

  double& cost = entering.is_row ? duals_[entering.number] : reduced_costs_[entering.number];
  const double step = -sign * std::max(-sign * cost / entering.rate, 0.0);
  bound_ -= std::abs(step) * left;
  for (const Candidate& passed : std::span(candidates_).first(chosen)) bound_ -= passed.ratio * capacity(passed);
  move_duals(step);
  cost = 0;

  solve_for(entering);
  const double rise = sign * left / entering.rate;
  for (std::size_t line = 0; line < basis_.columns.size(); ++line) {
    if (pivot_column_[line] != 0) move_column(basis_.columns[line], -rise * pivot_column_[line]);
  }
  if (!entering.is_row) move_column(entering.number, rise);
  if (!leaving.is_row) {
    const std::uint32_t column = basis_.columns[leaving.number];
    values_[column] = (sign > 0 ? states_[column].limits.second : states_[column].limits.first) ? 1 : 0;
    reduced_costs_[column] = -step;
  }
  exchange(leaving, entering);
  return true;
}

bool DualSimplex::run(Work allowed, double cutoff) {
  const Work end = work_ + allowed;
  std::uint64_t iterations = 0;
  bool has_ended = is_infeasible_;
  while (!has_ended && work_ < end) {
    if (++iterations % 16 == 0) context_.check();
    if (iterations % 64 == 0 && !is_accurate()) start();
    const Leaving leaving = choose_leaving();
    is_infeasible_ = leaving.number != none && !iterate(leaving);
    has_ended = leaving.number == none || is_infeasible_ || bound_ < cutoff;
  }
  context_.tally().add(Counter::lp_iterations, iterations);
  return has_ended;
}

}  // namespace rainbow
