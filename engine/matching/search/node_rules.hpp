// How long to work on the LP at a node of a tree, and what to branch on. The search and the prover share these.
#pragma once

#include "lp/descent.hpp"
#include "matching/search/pseudocosts.hpp"
#include "matching/tuning.hpp"

namespace rainbow {

// Improves a loaded LP. False once it shows that the node holds no matching of the target weight.
[[nodiscard]] inline bool stays_open(Descent& descent, Weight target) {
  for (int round = 1;; ++round) {
    descent.improve();
    if (descent.rules_out(target)) return false;
    const double lag = descent.bound() - descent.estimate();
    const bool hopeless = descent.estimate() - static_cast<double>(target) > tuning::hopeless_share_of_lag * lag;
    if (round >= tuning::most_rounds_at_a_node || (round >= tuning::least_rounds_at_a_node && hopeless)) return true;
  }
}

// The branch that made a node.
struct LastBranch {
  // Records what the branch has cost, now that the node has an estimate of its own.
  void learn(double own_estimate, Weight target, bool equalities, Pseudocosts& pseudocosts) {
    const double loss = estimate - own_estimate;
    const double closing_loss = estimate - static_cast<double>(target) + 1;
    if (item != none)
      pseudocosts.record(item, in, value,
                         equalities ? std::min(loss, tuning::greatest_closing_losses * closing_loss) : loss);
    estimate = own_estimate;
  }

  // Becomes the branch that leaves out the most telling of the open items, and closes that item.
  void choose(std::vector<LpPoint::Open>& open, const Pseudocosts& pseudocosts, const std::array<float, 2>& prior) {
    auto choice = open.begin();
    double best_score = -1;
    for (auto entry = open.begin(); entry != open.end(); ++entry) {
      // With huge weights a whole solution may still not meet the bound; an item at 1 then serves.
      const double score = entry->value > tuning::barely_fractional && entry->value < 1 - tuning::barely_fractional
                               ? 1 + pseudocosts.score(entry->item, entry->value, prior)
                               : entry->value;
      if (score > best_score) {
        best_score = score;
        choice = entry;
      }
    }
    item = choice->item;
    value = choice->value;
    in = false;
    open.erase(choice);
  }

  double estimate = 0;  // of the parent's LP
  std::uint32_t item = none;
  float value = 0;
  bool in = false;
};

}  // namespace rainbow
