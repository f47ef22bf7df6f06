// When the LP at a root is solved, how many cuts a round adds, and when rounds end. The search and the prover share it.
#pragma once

#include <cmath>

#include "lp/descent.hpp"
#include "matching/search/zero_half.hpp"
#include "matching/tuning.hpp"

namespace rainbow {

// `gap` is what the LP would still have to lose for the work to be done.
[[nodiscard]] inline bool is_solved(const Descent& descent, int rounds, double gap) {
  return rounds >= tuning::least_rounds_at_the_root &&
         std::abs(descent.bound() - descent.estimate()) < tuning::close_enough * gap;
}

class CutRounds {
 public:
  [[nodiscard]] bool still_pay() const {
    return rounds_ < tuning::most_cut_rounds && weak_rounds_ < tuning::most_weak_rounds;
  }

  // Adds its work to `spent`.
  [[nodiscard]] std::vector<Cut> separate(const Packing& packing, const RowIndex& rows, std::span<const Cut> cuts,
                                          std::span<const double> values, const Context& context, Work& spent) {
    const std::size_t most = tuning::least_cuts + packing.row_end / tuning::rows_for_a_cut;
    std::vector<Cut> fresh = separate_zero_half(packing, rows, cuts, values, most, rounds_++, context, spent);
    if (fresh.empty()) weak_rounds_ = tuning::most_weak_rounds;
    return fresh;
  }

  void judge(const Packing& packing, double gap_before, double closed) {
    const double weak_share = packing.capacitated() ? tuning::capacitated_weak_share : tuning::unit_weak_share;
    weak_rounds_ = closed <= weak_share * std::abs(gap_before) + tuning::weak_weight ? weak_rounds_ + 1 : 0;
  }

 private:
  int rounds_ = 0;
  int weak_rounds_ = 0;  // in a row
};

}  // namespace rainbow
