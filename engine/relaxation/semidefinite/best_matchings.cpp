#include "relaxation/semidefinite/best_matchings.hpp"

#include <algorithm>
#include <set>

#include "core/random.hpp"
#include "search/search.hpp"

namespace rainbow {

ItemList good_matching(const Packing& packing, Work& effort, const Context& context) {
  Limits limits;
  limits.threads = 1;
  const Context own(limits);
  Search search(model_of(subpacking(packing, all_items(packing), context)), {}, own);
  for (; effort > 0 && !search.ended(); effort -= search.advance()) context.check();
  ItemList items = search.chosen_origins();
  std::ranges::sort(items);
  return items;
}

// Random noise, too small to outweigh a unit of weight, breaks the ties.
std::vector<ItemList> tied_matchings(const Packing& packing, const ItemList& matching, Work effort,
                                     const Context& context) {
  constexpr std::uint32_t noise = 8;
  constexpr int repeats_before_giving_up = 50;
  constexpr std::size_t most_for_each_item = 4;
  const std::size_t most = most_for_each_item * packing.size();
  const Weight unit = Weight{noise} * packing.size();
  if (heaviest_weight(packing) >= max_total_weight / unit / packing.size()) return {matching};
  std::set<ItemList> found = {matching};
  Random random(1);
  for (int repeats = 0; effort > 0 && found.size() < most && repeats < repeats_before_giving_up;) {
    Packing noisy = packing;
    for (Item& item : noisy.items) item.weight = item.weight * unit + random.below(noise);
    const ItemList other = good_matching(noisy, effort, context);
    const bool is_new = total_weight(packing, other) == total_weight(packing, matching) && found.insert(other).second;
    repeats = is_new ? 0 : repeats + 1;
  }
  return {found.begin(), found.end()};
}

}  // namespace rainbow
