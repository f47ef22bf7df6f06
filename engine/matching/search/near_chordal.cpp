#include "matching/search/near_chordal.hpp"

#include "classes/elimination.hpp"
#include "matching/branch/branching.hpp"

namespace rainbow {

void branch_if_near_chordal(const Packing& packing, const Goal& goal, const Budget& budget, Outcome& best) {
  // So many linear-time branches cost about as much as one LP.
  constexpr std::size_t most_branches = 256;
  // Elimination takes about one row with each item, so with more items than rows it would hardly start.
  if (packing.size() > 2 * packing.row_end) return;
  Elimination elimination(packing, budget);
  const LivePacking& rest = elimination.rest();
  std::vector<std::uint32_t> groups(packing.size(), none);
  std::size_t branches = 1;
  for (elimination.run(); rest.alive_count() > 0; elimination.run()) {
    // Any row serves as the color class of Theorem 5, since a matching takes at most one item of it.
    std::uint32_t largest = 1;
    for (std::uint32_t row = 2; row < packing.row_end; ++row) {
      if (rest.members(row).size() > rest.members(largest).size()) largest = row;
    }
    branches *= rest.members(largest).size() + 1;
    if (branches > most_branches) return;
    while (!rest.members(largest).empty()) {
      const std::uint32_t item = rest.members(largest).back();
      groups[item] = largest;
      elimination.discard(item);
    }
  }
  budget.tally().add(Counter::blocks_by_branch, 1);
  const Outcome outcome = branch_over_groups(packing, groups, GraphClass::chordal, true, goal, budget);
  best.offer(packing, outcome.items);
  best.tighten(outcome.bound);
}

}  // namespace rainbow
