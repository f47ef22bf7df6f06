#include "proof/reasons.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>

#include "core/floor_divide.hpp"

namespace rainbow {
namespace {

std::uint32_t in_frame(const Model& model, const CutPool& cuts, std::uint32_t constraint) {
  return constraint < model.row_end ? constraint : cuts.cuts()[constraint - model.row_end].in_frame;
}

// Rounds each coefficient down.
Inequality divide_and_round(Sum& sum, Exact divisor) {
  Inequality rounded;
  for (const std::uint32_t item : sum.items()) {
    const Exact coefficient = floor_divide(sum.coefficient(item), divisor);
    if (coefficient == 0) continue;
    rounded.items.push_back(item);
    rounded.coefficients.push_back(static_cast<Weight>(coefficient));
  }
  sum.derive(rounded, divisor);
  return rounded;
}

// `refute` makes the sum a contradiction from the goal that the weight is above the bound.
Reason by_contradiction(const FramePointer& frame, Weight bound,
                        std::function<void(const Inequality& goal, Sum&)> refute) {
  return [frame, bound, refute = std::move(refute)](std::vector<Lemma>& lemmas) {
    Sum sum(*frame);
    const Inequality goal = sum.assume_above(bound);
    refute(goal, sum);
    lemmas.push_back({frame, sum.discharge(goal, sum.contradiction(), no_solution)});
  };
}

}  // namespace

Multipliers::Multipliers(const Model& model, const CutPool& cuts, const Duals& duals) {
  std::int64_t divisor = fine_unit;
  for (std::uint32_t number = 0; number < duals.size(); ++number) {
    // As in DualBound, a dual counts only on a side where its constraint has a limit.
    const Range range = number < model.row_end ? model.range(number) : Range();
    if (duals[number] == 0 || (duals[number] > 0 ? range.max == Range::unlimited : range.min == 0)) continue;
    terms.emplace_back(in_frame(model, cuts, number), duals[number]);
    divisor = std::gcd(divisor, static_cast<std::int64_t>(duals[number] % divisor));
  }
  unit = fine_unit / divisor;
  for (auto& [constraint, multiplier] : terms) multiplier /= divisor;
}

void Multipliers::add_up(const Frame& frame, const Inequality& goal, Sum& sum) const {
  sum.clear();
  sum.add(goal, unit);
  for (const auto& [constraint, multiplier] : terms) sum.add(frame.constraints[constraint], multiplier);
}

Outcome unproved_outcome(const Model& model) {
  Outcome outcome{model.has_lower_limits() ? no_solution : 0, 0, {}, no_solution, [](std::vector<Lemma>& /*none*/) {}};
  for (std::uint32_t item = 0; item < model.size(); ++item) outcome.bound += std::max<Weight>(model.weight(item), 0);
  return outcome;
}

void derive_cuts(Frame& frame, const Model& model, const CutPool& pool, std::span<Cut> fresh) {
  Sum sum(frame);
  for (Cut& cut : fresh) {
    for (const auto [constraint, lower] : cut.summed)
      sum.add(frame.constraints[in_frame(model, pool, constraint)], lower ? -1 : 1);
    Inequality derived;
    for (const auto [item, coefficient] : cut.terms) {
      derived.items.push_back(item);
      derived.coefficients.push_back(coefficient);
    }
    sum.derive(derived, cut.divisor);
    assert(derived.limit <= cut.limit);
    cut.in_frame = static_cast<std::uint32_t>(frame.constraints.size());
    frame.constraints.push_back(std::move(derived));
  }
}

Reason by_duals(const FramePointer& frame, Multipliers duals, Weight bound) {
  return by_contradiction(frame, bound, [&own = *frame, duals = std::move(duals)](const Inequality& goal, Sum& sum) {
    duals.add_up(own, goal, sum);
  });
}

// With the obstacle's multipliers m and its modulus q, rounding (Σ m row) / q loses nothing on the usable items, and
// something on the right. Adding (Σ (q - m) row) / q and rounding again gives the sum of the tight rows with a limit
// that is less by one. In place of those rows, with a multiplier above the slack, it contradicts the goal.
Reason by_parity(const FramePointer& frame, Multipliers duals, ParityObstacle obstacle, Weight bound) {
  const auto refute = [&own = *frame, duals = std::move(duals), obstacle = std::move(obstacle)](const Inequality& goal,
                                                                                                Sum& sum) {
    duals.add_up(own, goal, sum);
    const Exact slack = sum.slack();
    if (slack < 0) return;  // The file's limits are tighter than the model's.
    const Exact modulus = obstacle.modulus;
    const auto add_tight_rows = [&](const auto& multiplier_of) {
      for (std::size_t at = 0; at < obstacle.tight_rows.size(); ++at) {
        const auto [row, lower] = obstacle.tight_rows[at];
        sum.add(own.constraints[row], (lower ? -1 : 1) * multiplier_of(obstacle.multipliers[at]));
      }
    };
    sum.clear();
    add_tight_rows([](Exact multiplier) { return multiplier; });
    const Inequality rounded = divide_and_round(sum, modulus);
    sum.add(rounded, modulus);
    add_tight_rows([&](Exact multiplier) { return modulus - multiplier; });
    const Inequality one_short = divide_and_round(sum, modulus);

    std::vector<Exact> lowered(own.constraints.size());
    for (const auto& [constraint, multiplier] : duals.terms) lowered[constraint] = multiplier;
    for (const auto [row, lower] : obstacle.tight_rows) lowered[row] += lower ? slack + 1 : -slack - 1;
    sum.add(goal, duals.unit);
    for (std::size_t number = 1; number < lowered.size(); ++number) sum.add(own.constraints[number], lowered[number]);
    sum.add(one_short, slack + 1);
  };
  return by_contradiction(frame, bound, refute);
}

Reason by_restart(const FramePointer& frame, Multipliers duals, Multipliers shifts, Weight beaten, Reason of_parts) {
  assert(shifts.unit == 1);
  return [frame, duals = std::move(duals), shifts = std::move(shifts), beaten,
          of_parts = std::move(of_parts)](std::vector<Lemma>& lemmas) {
    std::vector<Lemma> parts;
    of_parts(parts);
    Sum sum(*frame);
    const Inequality goal = sum.assume_above(beaten);
    duals.add_up(*frame, goal, sum);
    const Exact slack = sum.slack();
    if (slack < 0) return lemmas.push_back({frame, sum.discharge(goal, sum.contradiction(), no_solution)});
    Inequality ruled_out;
    std::ranges::copy_if(sum.items(), std::back_inserter(ruled_out.items),
                         [&](std::uint32_t item) { return sum.coefficient(item) > slack; });
    ruled_out.items.empty() ? sum.clear() : sum.derive(ruled_out, slack + 1);
    assert(ruled_out.limit == 0);

    for (const Lemma& part : parts) sum.add(part);
    for (const auto& [constraint, shift] : shifts.terms) sum.add(frame->constraints[constraint], shift);
    Exact missing = 0;
    for (const std::uint32_t item : ruled_out.items)
      missing = std::max(missing, frame->weights[item] - sum.coefficient(item));
    sum.add(ruled_out, missing);
    const ProvedBound if_met = sum.derive_dual_bound();
    lemmas.push_back({frame, sum.discharge(goal, if_met.number, if_met.weight)});
  };
}

Reason as_reason(const Lemma& lemma) {
  return [lemma](std::vector<Lemma>& lemmas) { lemmas.push_back(lemma); };
}

ProvedBound bound_from(const FramePointer& frame, const Reason& reason) {
  std::vector<Lemma> lemmas;
  reason(lemmas);
  if (lemmas.size() == 1 && lemmas[0].frame == frame) return lemmas[0].bound;
  Sum sum(*frame);
  for (const Lemma& lemma : lemmas) sum.add(lemma);
  return sum.derive_dual_bound();
}

}  // namespace rainbow
