#include "tests/support/packings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "matching/greedy.hpp"

namespace rainbow::testing {
namespace {

void extend_matching(const Packing& packing, std::uint32_t first, ItemList& matching, Weight weight,
                     const std::function<void(const ItemList&, Weight)>& visit) {
  if (meets_equalities(packing, matching)) visit(matching, weight);
  for (std::uint32_t item = first; item < packing.size(); ++item) {
    const auto is_full = [&](std::uint32_t row) {
      const auto is_in_it = [&](std::uint32_t other) { return packing[other].in(row); };
      return row != no_row && std::ranges::count_if(matching, is_in_it) >= packing.capacity(row).most;
    };
    if (matching.size() == packing.exact_size || std::ranges::any_of(packing[item].rows, is_full)) continue;
    matching.push_back(item);
    extend_matching(packing, item + 1, matching, weight + packing[item].weight, visit);
    matching.pop_back();
  }
}

// `finished` tells whether the method got to its end before a limit.
std::string fault_in_run(const Packing& packing, Weight optimum, const Method& method, const Limits& limits,
                         bool& finished) {
  const Context context(limits);
  Outcome best = packing.capacitated()
                     ? Outcome{no_matching, quick_outcome(packing).bound, {}, quick_outcome(packing).cutoff}
                     : Outcome();
  context.attempt([&] {
    for (Steps steps = method(context, best);
         !steps.ended() && !best.settled() && fault_in(packing, best, optimum).empty();)
      steps.advance(context);
  });
  finished = best.settled();
  std::string fault = fault_in(packing, best, optimum);
  if (fault.empty() && !finished && !context.exhausted()) fault = "it ended without a proof";
  return fault.empty() ? fault
                       : fmt::format("{} (threads {}, polls {})", fault, limits.threads, limits.polls.value_or(0));
}

}  // namespace

Packing packing_for(const Instance& instance) { return useful_edges(instance, Context()); }

void for_each_matching(const Packing& packing, const std::function<void(const ItemList&, Weight)>& visit) {
  ItemList matching;
  extend_matching(packing, 0, matching, 0, visit);
}

Weight brute_force_optimum(const Packing& packing) {
  Weight best = no_matching;
  for_each_matching(packing, [&](const ItemList& /*matching*/, Weight weight) { best = std::max(best, weight); });
  return best;
}

std::string fault_in(const Packing& packing, const Outcome& outcome, Weight optimum) {
  if (!outcome.found()) return outcome.bound < optimum ? fmt::format("the bound cuts off the optimum {}", optimum) : "";
  if (!is_matching(packing, outcome.items)) return "the items conflict";
  if (!meets_equalities(packing, outcome.items)) return "the items fail the demands";
  if (total_weight(packing, outcome.items) != outcome.value) return "the items do not weigh the value";
  if (outcome.value > optimum || outcome.bound < optimum)
    return fmt::format("the optimum {} is not within {} to {}", optimum, outcome.value, outcome.bound);
  return "";
}

std::string fault_in_steps(const Packing& packing, Weight optimum, const Method& method) {
  std::string faults;
  Limits limits;
  for (const unsigned threads : {1, 2, 8}) {
    limits.threads = threads;
    bool finished = false;
    faults += fault_in_run(packing, optimum, method, limits, finished);
  }
  return faults;
}

std::string fault_at_stops(const Packing& packing, Weight optimum, const Method& method) {
  std::string fault;
  Limits limits;
  for (const unsigned threads : {1, 2, 8}) {
    limits.threads = threads;
    limits.polls = 0;
    for (bool finished = false; !finished && fault.empty(); ++*limits.polls)
      fault = fault_in_run(packing, optimum, method, limits, finished);
  }
  return fault;
}

}  // namespace rainbow::testing
