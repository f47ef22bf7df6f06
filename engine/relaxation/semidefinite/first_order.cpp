#include "relaxation/semidefinite/first_order.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "relaxation/semidefinite/anderson.hpp"
#include "relaxation/semidefinite/moment_map.hpp"
#include "relaxation/semidefinite/safe_bound.hpp"

namespace rainbow {
namespace {

using Vector = std::vector<double>;

// Under so large a penalty, the multipliers are too small a part of the state to move the moments.
constexpr double pinning_penalty = 1e7;

// With X and N the two parts of the state, y the moments, c the objective and ρ the penalty, the multipliers are Z =
// ρN.
class Admm {
 public:
  // How far the iterate is from optimal, in the packing's weights.
  struct Standing {
    double value;  // of the Lagrangian, whose error is of second order
    double error;
  };

  Admm(const MomentProgram& program, const Goal& goal, const Solvers& solvers, const WarmStart& warm)
      : program_(program),
        lapack_(solvers.lapack),
        team_(solvers.team),
        map_(program, team_),
        anderson_(program.entries.size(), lapack_, team_),
        rooms_(team_.size()),
        by_size_(program.blocks.size()),
        state_(program.entries.size()),
        negative_(state_.size()),
        residual_(state_.size()),
        forms_(program.form_count()),
        moments_(program.sets.size()),
        right_side_(moments_.size()) {
    std::iota(by_size_.begin(), by_size_.end(), 0);
    std::ranges::stable_sort(by_size_, std::greater(),
                             [&](std::uint32_t block) { return program.blocks[block].order; });
    pin(goal.matchings, warm);
  }

  void iterate() {
    if (iterations_++ > pinned_at_) move_on();
    split_state();
    fit_moments();
    measure();
  }

  [[nodiscard]] Standing standing() const {
    const double primal = std::inner_product(moments_.begin(), moments_.end(), program_.objective.begin(), 0.0);
    const double value = primal + penalty_ * sums_.negative_with_residual;
    // If the optimal multipliers and moments are about as long as these, each residual can cost at most this much. It
    // would have to point along them for that, so it mostly costs far less.
    constexpr double usual_share = 0.1;
    const double primal_error = penalty_ * std::sqrt(sums_.negative * sums_.residual);
    const double dual_error = penalty_ * std::sqrt(sums_.positive * sums_.residual);
    return {value, std::max({std::abs(value - primal), std::abs(value - dual()),
                             usual_share * std::sqrt(primal_error * dual_error)})};
  }

  [[nodiscard]] Vector multipliers() const {
    Vector entries(negative_.size());
    for_each_block([&](const MomentProgram::Block& block, std::size_t /*number*/, unsigned /*thread*/) {
      block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
        entries[entry] = penalty_ * negative_[entry] * map_.scales()[entry] / (row == column ? 1 : 2);
      });
    });
    return entries;
  }

  // The best matchings are often optimal solutions. Every one of them that is mixed in rules out more multipliers at
  // once.
  void pin(const std::vector<ItemList>& matchings, const WarmStart& warm) {
    pinned_ = true;
    pinned_at_ = iterations_;
    anderson_.forget();
    std::ranges::fill(moments_, 0);
    std::vector<std::uint8_t> holds(moments_.size());
    holds[0] = 1;
    for (const ItemList& matching : matchings) {
      std::fill_n(holds.begin() + 1, program_.item_count, 0);
      for (const std::uint32_t item : matching) holds[item + 1] = 1;
      for (std::size_t moment = 1; moment < moments_.size(); ++moment) {
        holds[moment] = holds[program_.sets[moment].rest] & holds[program_.sets[moment].item + 1];
        moments_[moment] += holds[moment] / static_cast<double>(matchings.size());
      }
    }
    moments_[0] = 1;
    map_.evaluate(moments_, forms_);
    for (std::size_t entry = 0; entry < state_.size(); ++entry)
      state_[entry] = map_.scales()[entry] * forms_[program_.entries[entry]];
    const double weights =
        std::inner_product(program_.objective.begin(), program_.objective.end(), program_.objective.begin(), 0.0);
    penalty_ = pinning_penalty * std::sqrt(weights / program_.item_count) / static_cast<double>(program_.blocks.size());
    if (warm.blocks.size() != program_.blocks.size()) return;
    for (std::size_t number = 0; number < warm.blocks.size(); ++number) {
      const MomentProgram::Block& below = warm.blocks[number];
      std::size_t from = below.first_entry;
      program_.blocks[number].for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
        if (row < below.order)
          state_[entry] -= warm.multipliers[from++] * (row == column ? 1 : 2) / (penalty_ * map_.scales()[entry]);
      });
    }
  }

  // Lets the moments leave the matching.
  void release() {
    pinned_ = false;
    // The multipliers need a few iterations to form, before their length means anything.
    constexpr std::uint64_t iterations_to_form = 5;
    released_at_ = iterations_;
    next_balancing_ = std::max(iterations_, pinned_at_ + iterations_to_form);
    greatest_change_ = pinning_penalty;
  }

  [[nodiscard]] double dual() const { return penalty_ * sums_.constant; }
  [[nodiscard]] double residual() const { return std::sqrt(sums_.residual); }
  [[nodiscard]] Vector point() const { return {moments_.begin() + 1, moments_.begin() + 1 + program_.item_count}; }
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }

 private:
  // Squared lengths, and one product.
  struct Sums {
    double positive = 0;
    double negative = 0;
    double residual = 0;
    double negative_with_residual = 0;
    double constant = 0;  // the product of N with the constant entries
  };

  struct Room {
    Matrix matrix;
    EigenRoom eigen;
  };

  template <class Body>
  void for_each_block(const Body& body) const {
    team_.for_each(by_size_.size(), [&](std::size_t task, unsigned thread) {
      body(program_.blocks[by_size_[task]], by_size_[task], thread);
    });
  }

  // Also sums X + N = V + 2N into the forms, each of which belongs to one block.
  void split_state() {
    std::ranges::fill(forms_, 0);
    for_each_block([&](const MomentProgram::Block& block, std::size_t /*number*/, unsigned thread) {
      Matrix& matrix = rooms_[thread].matrix;
      matrix.reset(static_cast<int>(block.order));
      block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
        matrix(row, column) = row == column ? state_[entry] : state_[entry] * (1 / std::numbers::sqrt2);
      });
      const bool positive = lapack_.keep_smaller_part(matrix, rooms_[thread].eigen);
      block.for_each_entry([&](std::size_t entry, std::uint32_t row, std::uint32_t column) {
        const double part = row == column ? matrix(row, column) : matrix(row, column) * std::numbers::sqrt2;
        negative_[entry] = positive ? part - state_[entry] : part;
        if (const std::uint32_t form = program_.entries[entry])
          forms_[form] += map_.scales()[entry] * (state_[entry] + 2 * negative_[entry]);
      });
    });
  }

  // Minimizes |Ay - X - N|² / 2 - c·y / ρ.
  void fit_moments() {
    map_.gather(forms_, right_side_);
    for (std::uint32_t item = 1; item <= program_.item_count; ++item)
      right_side_[item] += program_.objective[item] / penalty_;
    constexpr double share_of_residual = 0.02;
    map_.solve(right_side_, iterations_ > pinned_at_ + 1 ? share_of_residual * std::sqrt(sums_.residual) : 1e-9,
               moments_);
  }

  // The residual is Ay - X.
  void measure() {
    map_.evaluate(moments_, forms_);
    std::vector<Sums> parts(program_.blocks.size());
    for_each_block([&](const MomentProgram::Block& block, std::size_t number, unsigned /*thread*/) {
      Sums sums;
      for (std::size_t entry = block.first_entry; entry < block.first_entry + block.entry_count(); ++entry) {
        const double positive = state_[entry] + negative_[entry];
        const double residual = map_.scales()[entry] * forms_[program_.entries[entry]] - positive;
        residual_[entry] = residual;
        sums.positive += positive * positive;
        sums.negative += negative_[entry] * negative_[entry];
        sums.residual += residual * residual;
        sums.negative_with_residual += negative_[entry] * residual;
      }
      // Only the corner, whose line is of the empty set, can have a constant.
      if (!block.of_item) sums.constant = map_.scales()[block.first_entry] * negative_[block.first_entry];
      parts[number] = sums;
    });
    sums_ = {};
    for (const Sums& part : parts) {
      for (double Sums::*sum :
           {&Sums::positive, &Sums::negative, &Sums::residual, &Sums::negative_with_residual, &Sums::constant})
        sums_.*sum += part.*sum;
    }
    if (!std::isfinite(sums_.residual)) throw Error("the first-order method diverged");
  }

  void move_on() {
    // The method is fastest where both parts of the state are of about one length.
    constexpr double tolerated_imbalance = 1.5;
    constexpr double greatest_later_change = 10;
    const double imbalance =
        std::clamp(std::sqrt(sums_.negative / sums_.positive), 1 / greatest_change_, greatest_change_);
    if (!pinned_ && iterations_ >= next_balancing_ && std::isnormal(imbalance) &&
        std::max(imbalance, 1 / imbalance) > tolerated_imbalance) {
      penalty_ *= imbalance;
      greatest_change_ = greatest_later_change;
      for (std::size_t entry = 0; entry < state_.size(); ++entry)
        state_[entry] += negative_[entry] * (1 - 1 / imbalance);
      next_balancing_ = iterations_ + 10 + (iterations_ - released_at_) / 2;
      return anderson_.forget();
    }
    anderson_.advance(state_, residual_, std::sqrt(sums_.residual));
  }

  const MomentProgram& program_;
  const Lapack& lapack_;
  Team& team_;
  MomentMap map_;
  Anderson anderson_;
  std::vector<Room> rooms_;             // by thread
  std::vector<std::uint32_t> by_size_;  // the blocks, largest first, so that the threads end together
  Vector state_, negative_, residual_;  // by entry
  Vector forms_;
  Vector moments_, right_side_;
  double penalty_ = 1;
  double greatest_change_ = 1;  // of the penalty, at the next balancing
  Sums sums_;
  std::uint64_t iterations_ = 0;
  bool pinned_ = true;
  std::uint64_t pinned_at_ = 0;
  std::uint64_t released_at_ = 0;
  std::uint64_t next_balancing_ = 0;
};

class FirstOrderRun {
 public:
  FirstOrderRun(const MomentProgram& program, const Goal& goal, const Solvers& solvers, const WarmStart& warm)
      : program_(program), goal_(goal), solvers_(solvers), admm_(program, goal, solvers, warm) {}

  // The two modes take turns, each time with more patience, until it is clear whether the level is exact.
  Estimate run() {
    constexpr std::uint64_t first_patience = 10;
    for (std::uint64_t patience = first_patience;; patience *= 4) {
      if (goal_.floor > 0) {
        if (const std::optional<Estimate> exact = prove_the_matchings(patience)) return *exact;
      }
      if (const std::optional<Estimate> solved = solve_freely(4 * patience)) return *solved;
      admm_.pin(goal_.matchings, warm_start());
    }
  }

  [[nodiscard]] WarmStart warm_start() const { return {program_.blocks, admm_.multipliers()}; }

 private:
  static constexpr std::uint64_t iterations_between_bounds = 10;

  // While the moments are pinned to the matchings, the method only looks for multipliers that prove them optimal. Where
  // there are any, the residual falls steadily, and far faster than when the moments are free to roam. Nothing once it
  // has stopped falling.
  std::optional<Estimate> prove_the_matchings(std::uint64_t review) {
    constexpr double least_progress = 1.3;  // from one review to the next, at which the iterations have doubled
    double least = INFINITY;
    double reviewed = INFINITY;
    for (std::uint64_t done = 1; may_go_on(); ++done) {
      admm_.iterate();
      least = std::min(least, admm_.residual());
      if (done % iterations_between_bounds != 0) continue;
      const double ceiling = std::max(prove_bound(), admm_.dual());
      if (ceiling - goal_.floor <= goal_.accuracy * goal_.floor)
        return estimate(goal_.floor, std::abs(ceiling - goal_.floor), ceiling);
      if (done < review) continue;
      if (least * least_progress > reviewed) break;
      reviewed = least;
      review *= 2;
    }
    return std::nullopt;
  }

  // Nothing if, after `patience` iterations, the value is still at the floor.
  std::optional<Estimate> solve_freely(std::uint64_t patience) {
    constexpr std::uint64_t iterations_to_settle = 20;
    constexpr double rough_accuracy = 1e-3;
    admm_.release();
    for (std::uint64_t done = 1;; ++done) {
      admm_.iterate();
      const auto [value, error] = admm_.standing();
      const bool inexact = error <= rough_accuracy * value && value - goal_.floor > 3 * error;
      const bool answered = error <= goal_.accuracy * value || (goal_.only_if_exact && inexact);
      const bool ended = !may_go_on() || (done >= iterations_to_settle && answered);
      if (ended || done % iterations_between_bounds == 0) prove_bound();
      if (ended) return estimate(value, error, answered ? value + error : INFINITY);
      // The value settles long before its error shows that, so even a small share of the error is a sign of a gap.
      constexpr double share_of_error = 0.15;
      if (done == patience && goal_.floor > 0 && value <= goal_.floor + share_of_error * error) return std::nullopt;
    }
  }

  [[nodiscard]] bool may_go_on() const { return static_cast<double>(admm_.iterations()) < goal_.most_iterations; }

  double prove_bound() {
    const double bound = safe_bound(program_, admm_.multipliers(), solvers_.lapack, solvers_.team);
    goal_.on_bound(bound);
    return bound;
  }

  [[nodiscard]] Estimate estimate(double value, double error, double ceiling) const {
    return {value, ceiling, error, admm_.point(), admm_.iterations()};
  }

  const MomentProgram& program_;
  const Goal& goal_;
  const Solvers& solvers_;
  Admm admm_;
};

}  // namespace

Estimate solve_by_first_order(const MomentProgram& program, const Goal& goal, const Solvers& solvers, WarmStart& warm) {
  FirstOrderRun run(program, goal, solvers, warm);
  Estimate estimate = run.run();
  warm = run.warm_start();
  return estimate;
}

}  // namespace rainbow
