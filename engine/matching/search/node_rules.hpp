// How long to work on the LP at a node of a tree, and what to branch on. The search and the prover share these.
#pragma once

#include "lp/descent.hpp"
#include "matching/search/pseudocosts.hpp"

namespace rainbow {

// A task keeps its first nodes to itself, since most subtrees end there.
inline constexpr std::uint64_t nodes_before_sharing = 4;
// The prior of the pseudocosts costs a pass over the items.
inline constexpr std::uint64_t nodes_between_priors = 64;

// Improves a loaded LP. False once it shows that the node holds no matching of the target weight.
[[nodiscard]] inline bool stays_open(Descent& descent, Weight target) {
  // The estimate means little before the second round.
  constexpr int least_rounds = 2;
  constexpr int most_rounds = 10;
  // The bound lags behind the estimate. Once that is above the target by this share of the lag, the node stays open.
  constexpr double hopeless_share_of_lag = 0.2;
  for (int round = 1;; ++round) {
    descent.improve();
    if (descent.rules_out(target)) return false;
    const double lag = descent.bound() - descent.estimate();
    const bool hopeless = descent.estimate() - static_cast<double>(target) > hopeless_share_of_lag * lag;
    if (round >= most_rounds || (round >= least_rounds && hopeless)) return true;
  }
}

// The branch that made a node.
struct LastBranch {
  // Records what the branch has cost, now that the node has an estimate of its own.
  void learn(double own_estimate, Weight target, bool equalities, Pseudocosts& pseudocosts) {
    // A node that cannot meet its equalities loses without limit, which says no more than that it was closed.
    constexpr double greatest_closing_losses = 4;
    const double loss = estimate - own_estimate;
    const double closing_loss = estimate - static_cast<double>(target) + 1;
    if (item != none)
      pseudocosts.record(item, in, value, equalities ? std::min(loss, greatest_closing_losses * closing_loss) : loss);
    estimate = own_estimate;
  }

  // Becomes the branch that leaves out the most telling of the open items, and closes that item.
  void choose(std::vector<LpPoint::Open>& open, const Pseudocosts& pseudocosts, const std::array<float, 2>& prior) {
    // An item is a candidate if its value is this far from 0 and 1.
    constexpr float barely_fractional = 0.02F;
    auto choice = open.begin();
    double best_score = -1;
    for (auto entry = open.begin(); entry != open.end(); ++entry) {
      // With huge weights a whole solution may still not meet the bound; an item at 1 then serves.
      const double score = entry->value > barely_fractional && entry->value < 1 - barely_fractional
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
