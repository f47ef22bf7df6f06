// When the LP at a root is solved, how many cuts a round adds, and when rounds end. The search and the prover share it.
#pragma once

#include <cmath>

#include "lp/descent.hpp"
#include "matching/search/zero_half.hpp"

namespace rainbow {

// Most rounds of the LP: from nothing, and for the point that the whole tree starts from.
inline constexpr int rounds_at_first = 12;
inline constexpr int rounds_before_tree = 16;

// `gap` is what the LP would still have to lose for the work to be done.
[[nodiscard]] inline bool is_solved(const Descent& descent, int rounds, double gap) {
  constexpr int least_rounds = 3;        // Early estimates are too rough.
  constexpr double close_enough = 0.02;  // as a share of the gap
  return rounds >= least_rounds && std::abs(descent.bound() - descent.estimate()) < close_enough * gap;
}

class CutRounds {
 public:
  // Of the LP, after a few new cuts.
  static constexpr int lp_rounds = 10;

  [[nodiscard]] bool still_pay() const { return rounds_ < most_rounds && weak_rounds_ < most_weak_rounds; }

  // Adds its work to `spent`.
  [[nodiscard]] std::vector<Cut> separate(const Packing& packing, const RowIndex& rows, std::span<const Cut> cuts,
                                          std::span<const double> values, const Context& context, Work& spent) {
    // A round adds a few cuts, and one for so many rows. More would slow the LP by more than they help.
    constexpr std::uint32_t least_cuts = 10;
    constexpr std::uint32_t rows_for_a_cut = 8;
    const std::size_t most = least_cuts + packing.row_end / rows_for_a_cut;
    std::vector<Cut> fresh = separate_zero_half(packing, rows, cuts, values, most, rounds_++, context, spent);
    if (fresh.empty()) weak_rounds_ = most_weak_rounds;
    return fresh;
  }

  // A round is weak if it closed less than a share of the gap, or than a trace of weight.
  void judge(const Packing& packing, double gap_before, double closed) {
    // A capacitated packing was measured to gain less from late rounds.
    const double weak_share = packing.capacitated() ? 0.06 : 0.02;
    constexpr double weak_weight = 1e-3;
    weak_rounds_ = closed <= weak_share * std::abs(gap_before) + weak_weight ? weak_rounds_ + 1 : 0;
  }

 private:
  static constexpr int most_rounds = 60;
  static constexpr int most_weak_rounds = 2;

  int rounds_ = 0;
  int weak_rounds_ = 0;  // in a row
};

}  // namespace rainbow
