#include "proof/sum.hpp"

#include <algorithm>
#include <cassert>

#include "core/floor_divide.hpp"

namespace rainbow {

Sum::Sum(const Frame& frame)
    : frame_(frame), proof_(frame.proof), coefficients_(frame.weights.size()), is_touched_(frame.weights.size()) {}

void Sum::clear() {
  for (const std::uint32_t item : touched_) coefficients_[item] = is_touched_[item] = 0;
  touched_.clear();
  terms_.clear();
  words_.clear();
  limit_ = 0;
}

void Sum::add(const Inequality& inequality, Exact multiplier) {
  if (multiplier == 0) return;
  assert(multiplier > 0 || inequality.lower);
  if (multiplier < 0) {
    const auto [limit, number] = inequality.lower.value_or(Inequality::LowerLimit{});
    terms_.push_back({number, multiplier});
    limit_ += multiplier * limit;
  } else {
    terms_.push_back({inequality.number, inequality.negated ? -multiplier : multiplier});
    limit_ += multiplier * inequality.limit;
  }
  subtract(inequality, -multiplier);
}

void Sum::add(const Lemma& lemma) {
  const auto [weight, number, negated] = lemma.bound;
  add({lemma.frame->origins, lemma.frame->weights, weight, number, negated}, lemma.times);
}

void Sum::subtract(const Inequality& wanted, Exact factor) {
  if (touched_.size() < coefficients_.size()) {
    for (const std::uint32_t item : wanted.items) touch(item);
  }
  if (wanted.coefficients.empty()) {
    for (const std::uint32_t item : wanted.items) coefficients_[item] -= factor;
  } else {
    for (std::size_t term = 0; term < wanted.items.size(); ++term)
      coefficients_[wanted.items[term]] -= factor * wanted.coefficients[term];
  }
}

Exact Sum::slack() const {
  Exact slack = limit_;
  for (const std::uint32_t item : touched_) slack -= std::min<Exact>(coefficients_[item], 0);
  return slack;
}

ConstraintNumber Sum::write() {
  const ConstraintNumber number = proof_.file.add_step(words_);
  words_.clear();
  return number;
}

// The bounds of the variables cancel what is left of each coefficient. A reason may name a constraint only once.
ConstraintNumber Sum::write_with_reason() {
  std::ranges::sort(terms_, {}, &Term::number);
  std::size_t kept = 0;
  for (const Term term : terms_) {
    if (kept > 0 && terms_[kept - 1].number == term.number) {
      terms_[kept - 1].multiplier += term.multiplier;
    } else {
      terms_[kept++] = term;
    }
  }
  terms_.resize(kept);
  const auto is_left = [&](std::uint32_t item) { return coefficients_[item] != 0; };
  words_ << "{ lin" << std::ssize(terms_) + std::ranges::count_if(touched_, is_left);
  for (const auto& [number, multiplier] : terms_) words_ << number << multiplier;
  for (const std::uint32_t item : touched_) {
    const Exact left = coefficients_[item];
    if (left != 0) words_ << frame_.variables[item] + (left < 0 ? proof_.variables : 0) << -left;
  }
  words_ << "}";
  const ConstraintNumber number = write();
  clear();
  return number;
}

ConstraintNumber Sum::contradiction() {
  assert(slack() < 0);
  words_ << "L -1 0";
  return write_with_reason();
}

void Sum::state(const Inequality& inequality, Exact limit, Exact factor) {
  factor *= inequality.negated ? -1 : 1;
  words_ << (inequality.negated ? "G" : "L") << (inequality.negated ? -limit : limit)
         << std::ssize(inequality.items) - std::ranges::count(inequality.coefficients, 0);
  for (std::size_t term = 0; term < inequality.items.size(); ++term) {
    if (const Weight coefficient = inequality.coefficient(term); coefficient != 0)
      words_ << frame_.variables[inequality.items[term]] << factor * coefficient;
  }
}

// Dividing takes a step of its own, so that the long step has only integers.
void Sum::derive(Inequality& wanted, Exact divisor) {
  assert(divisor > 0 && !wanted.negated);
  subtract(wanted, divisor);
  const Exact limit = slack();
  state(wanted, limit, divisor);
  wanted.number = write_with_reason();
  wanted.limit = static_cast<Weight>(floor_divide(limit, divisor));
  if (divisor == 1) return;
  state(wanted, wanted.limit, 1);
  words_ << "{ rnd 1" << wanted.number << fmt::format("1/{} }}", divisor);
  wanted.number = write();
}

bool Sum::state_weight(bool at_most, Weight limit) {
  const bool negated = at_most == (frame_.objective_sign < 0);
  if (frame_.objective_sign != 0) {
    words_ << (negated ? "G" : "L") << frame_.objective_sign * limit << "OBJ";
  } else {
    Inequality weight = frame_.on_weight(at_most ? 1 : -1, 0);
    weight.negated = negated;
    state(weight, at_most ? limit : -limit, 1);
  }
  return negated;
}

ProvedBound Sum::derive_dual_bound() {
  Inequality weight = frame_.on_weight(1, 0);
  subtract(weight, 1);
  assert(slack() <= max_total_weight);
  const auto limit = static_cast<Weight>(std::max<Exact>(slack(), no_solution));
  if (frame_.objective_sign < 0) {
    // A sum is always "at most", so it takes a step to turn it into the objective's "at least".
    state(weight, limit, 1);
    const ConstraintNumber listed = write_with_reason();
    state_weight(true, limit);
    words_ << "{ lin 1" << listed << "-1 }";
    return {limit, write(), true};
  }
  state_weight(true, limit);
  return {limit, write_with_reason(), false};
}

void Sum::assume(Inequality& inequality) {
  state(inequality, inequality.limit, 1);
  words_ << "{ asm }";
  inequality.number = write();
}

Inequality Sum::assume_above(Weight weight) {
  Inequality goal = frame_.on_weight(-1, -weight - 1);
  goal.negated = state_weight(false, weight + 1);
  words_ << "{ asm }";
  goal.number = write();
  return goal;
}

ProvedBound Sum::discharge(const Inequality& goal, ConstraintNumber consequence, Weight at_most) {
  const Weight below = -goal.limit - 1;
  state_weight(true, below);
  words_ << "{ asm }";
  const ConstraintNumber otherwise = write();
  const Weight weight = std::max(below, at_most);
  const bool negated = state_weight(true, weight);
  words_ << "{ uns" << otherwise << otherwise << consequence << goal.number << "}";
  return {weight, write(), negated};
}

ConstraintNumber Sum::join(std::array<ConstraintNumber, 2> contradictions,
                           std::array<ConstraintNumber, 2> assumptions) {
  words_ << "L -1 0 { uns" << contradictions[0] << assumptions[0] << contradictions[1] << assumptions[1] << "}";
  return write();
}

}  // namespace rainbow
