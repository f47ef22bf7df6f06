// Makes every step of a proof: a sum of inequalities, an assumption, or the join of two cases.
//
// A sum works out its own right-hand side, in integers, and adds whichever of x ≥ 0 and x ≤ 1 it takes to reach the
// wanted coefficients. So a step is valid whatever multipliers floating point has proposed; poor ones only prove less.
#pragma once

#include <utility>

#include "proof/frame.hpp"

namespace rainbow {

// Belongs to one thread, and reuses its memory.
class Sum {
 public:
  // Keeps the reference to the frame.
  explicit Sum(const Frame& frame);

  void clear();
  // Only an inequality with a lower limit takes a negative multiplier.
  void add(const Inequality& inequality, Exact multiplier);

  // The lemma is about a part of this frame.
  void add(const Lemma& lemma);

  [[nodiscard]] Exact coefficient(std::uint32_t item) const { return coefficients_[item]; }
  // All others have a coefficient of zero.
  [[nodiscard]] const ItemList& items() const { return touched_; }
  // The limit, less the least that the left-hand side can be. Below zero, the sum is a contradiction.
  [[nodiscard]] Exact slack() const;

  // Each of these writes a step, and clears the sum.
  ConstraintNumber contradiction();
  // Brings the coefficients to `divisor` times those of `wanted`, divides and rounds down. Fills in the rest of it.
  void derive(Inequality& wanted, Exact divisor = 1);
  // The same for the frame's weight.
  ProvedBound derive_dual_bound();

  // The steps that are no sums.
  void assume(Inequality& inequality);
  // "The weight is above `weight`."
  [[nodiscard]] Inequality assume_above(Weight weight);
  // From what holds if the weight is above `goal`'s bound: a contradiction, or that it is at most `at_most`.
  ProvedBound discharge(const Inequality& goal, ConstraintNumber consequence, Weight at_most);
  // Two contradictions, each with the assumption of its case.
  ConstraintNumber join(std::array<ConstraintNumber, 2> contradictions, std::array<ConstraintNumber, 2> assumptions);

 private:
  struct Term {
    ConstraintNumber number;
    Exact multiplier;
  };

  void touch(std::uint32_t item) {
    if (std::exchange(is_touched_[item], 1) == 0) touched_.push_back(item);
  }
  // Takes `factor` times the left-hand side away, so that slack() is the limit that it would get.
  void subtract(const Inequality& wanted, Exact factor);
  void state(const Inequality& inequality, Exact limit, Exact factor);
  // Says whether it is negated.
  bool state_weight(bool at_most, Weight limit);
  ConstraintNumber write_with_reason();
  ConstraintNumber write();

  const Frame& frame_;
  Proof proof_;
  std::vector<Exact> coefficients_;
  std::vector<std::uint8_t> is_touched_;
  ItemList touched_;
  Exact limit_ = 0;
  std::vector<Term> terms_;
  Words words_;
};

}  // namespace rainbow
