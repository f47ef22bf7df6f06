#include "tests/support/packings.hpp"

#include <algorithm>

namespace rainbow::testing {
namespace {

void extend_matching(const Packing& packing, std::uint32_t first, ItemList& matching, Weight weight,
                     const std::function<void(const ItemList&, Weight)>& visit) {
  visit(matching, weight);
  for (std::uint32_t item = first; item < packing.size(); ++item) {
    if (std::ranges::any_of(matching, [&](std::uint32_t other) { return packing[item].meets(packing[other]); }))
      continue;
    matching.push_back(item);
    extend_matching(packing, item + 1, matching, weight + packing[item].weight, visit);
    matching.pop_back();
  }
}

}  // namespace

Packing packing_for(const Instance& instance) { return useful_edges(instance, Budget()); }

void for_each_matching(const Packing& packing, const std::function<void(const ItemList&, Weight)>& visit) {
  ItemList matching;
  extend_matching(packing, 0, matching, 0, visit);
}

Weight brute_force_optimum(const Packing& packing) {
  Weight best = 0;
  for_each_matching(packing, [&](const ItemList& /*matching*/, Weight weight) { best = std::max(best, weight); });
  return best;
}

}  // namespace rainbow::testing
