// Both sides of Theorem 1: the level that a deletion set guarantees, and the level at which the bound is seen to be
// exact.
#include <algorithm>

#include "classes/obstruction.hpp"
#include "core/random.hpp"
#include "core/table_storage.hpp"
#include "deletion/blocks/block_dp.hpp"
#include "relaxation/h_perfection.hpp"
#include "relaxation/odd_holes.hpp"
#include "relaxation/semidefinite_relaxation.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

Guarantee perfect_guarantee(std::vector<ColorId> deleted) {
  const auto level = static_cast<unsigned>(deleted.size() + 1);
  return {std::move(deleted), true, HPerfection::yes, 0, 0, level, 1.0};
}

Guarantee guarantee_of(const Instance& instance, std::vector<ColorId> deleted, bool assume, std::uint32_t most_items,
                       const Context& context) {
  const std::vector<bool> flags = color_flags(instance, deleted);
  ItemList kept;
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    if (!flags[index(instance.edges()[edge].color)]) kept.push_back(edge);
  }
  const Packing residual = packing_of(instance, kept);
  if (perfect_class().find(residual, context).empty()) return perfect_guarantee(std::move(deleted));

  Guarantee guarantee{std::move(deleted), false, decide_h_perfection(residual, most_items, context), 0, 0, {}, {}};
  if (guarantee.h_perfect == HPerfection::undecided && assume) guarantee.h_perfect = HPerfection::assumed;
  if (guarantee.h_perfect != HPerfection::yes && guarantee.h_perfect != HPerfection::assumed) return guarantee;
  for_each_odd_hole(residual, context, [&](const ItemList& hole) {
    const auto length = static_cast<unsigned>(hole.size());
    if (guarantee.shortest_odd_hole == 0 || length < guarantee.shortest_odd_hole) guarantee.shortest_odd_hole = length;
    guarantee.longest_odd_hole = std::max(guarantee.longest_odd_hole, length);
  });
  guarantee.level = static_cast<unsigned>(guarantee.deleted.size()) + guarantee.longest_odd_hole / 2;
  guarantee.gap = 1 + 1.0 / (guarantee.shortest_odd_hole - 1);
  return guarantee;
}

// The best set for Corollary 2 among the first few of fewer than `below` colors, or else the empty set.
Guarantee h_perfect_guarantee(const Instance& instance, std::size_t below, bool assume, const Context& context) {
  // Listing vertices takes seconds near max_decided_items, which a search cannot afford for each set.
  constexpr std::uint32_t most_items_in_search = 13;
  constexpr std::uint32_t most_edges_to_search = 64;
  int sets_left = 200;
  Guarantee best = guarantee_of(instance, {}, assume, max_decided_items, context);
  if (instance.edge_count() > most_edges_to_search) return best;
  // An odd hole makes r at least 2.
  const auto promising = [&](std::size_t size) {
    return sets_left > 0 && size < below && (!best.level || size + 2 < *best.level);
  };
  for (std::size_t size = 1; promising(size); ++size) {
    std::vector<bool> chosen(instance.color_count());
    std::fill_n(chosen.begin(), size, true);
    do {
      std::vector<ColorId> deleted;
      for (std::uint32_t color = 0; color < chosen.size(); ++color) {
        if (chosen[color]) deleted.push_back(ColorId{color});
      }
      Guarantee found = guarantee_of(instance, std::move(deleted), false, most_items_in_search, context);
      if (found.level && (!best.level || *found.level < *best.level)) best = std::move(found);
      --sets_left;
    } while (promising(size) && std::prev_permutation(chosen.begin(), chosen.end()));
  }
  return best;
}

void find_guarantees(const Instance& instance, const RankOptions& options, const Context& context, RankResult& result) {
  std::vector<ColorId> colors = options.deleted.value_or(std::vector<ColorId>());
  if (options.deleted) {
    std::ranges::sort(colors);
    colors.erase(std::unique(colors.begin(), colors.end()), colors.end());
    result.guarantees.push_back(guarantee_of(instance, colors, options.assume_h_perfect, max_decided_items, context));
    return;
  }
  // Theorem 1 holds for any set that leaves the graph perfect, so even one that a limit cut short gives a level.
  const Deletion deletion = delete_by_blocks(instance, perfect_class(), {}, context);
  for (const std::uint32_t color : deletion.colors) colors.push_back(ColorId{color});
  result.guarantees.push_back(perfect_guarantee(colors));
  if (deletion.lower_bound != colors.size()) throw Stopped();
  result.perfect_kappa = deletion.lower_bound;
  if (!colors.empty())
    result.guarantees.push_back(h_perfect_guarantee(instance, colors.size(), options.assume_h_perfect, context));
}

// docs/paper.md has the arguments.
std::optional<unsigned> exact_level(const Guarantee& guarantee, RelaxationKind kind) {
  if (guarantee.h_perfect != HPerfection::yes) return std::nullopt;
  const auto by_slacks = static_cast<unsigned>(guarantee.deleted.size() + (guarantee.perfect ? 0 : 1));
  return kind == RelaxationKind::theta ? by_slacks + 1 : std::max(by_slacks, 1U);
}

// Raises the level until the bound meets the optimum or no longer fits.
void measure(const Packing& packing, const RankOptions& options, const Context& context, MeasuredLevel& measured) {
  constexpr double tolerance = 1e-6;
  measured.met = false;
  const auto optimum = static_cast<double>(Search(model_of(packing), {}, context).optimum());
  for (;; ++measured.level) {
    BoundOptions relaxation{options.relaxation, measured.level, false, {}};
    relaxation.accuracy = tolerance;
    Fractional bound;
    try {
      bound = measured.level == 0 ? linear_relaxation(packing, false, context, [](double /*bound*/) {})
                                  : semidefinite_relaxation(packing, ladder_plan(relaxation, context), options.worker,
                                                            context, [](Weight /*matching*/, double /*bound*/) {});
    } catch (const TooLarge&) {
      return;
    }
    measured.met = bound.value - optimum <= tolerance * optimum + 2 * bound.accuracy;
    if (measured.met) return;
  }
}

// Small weights, zero among them, single out a subgraph's rank inequality more often than large ones do.
Packing randomly_weighted(const Instance& instance, std::uint64_t seed, unsigned trial, const Context& context) {
  constexpr std::array<std::uint32_t, 3> ranges = {100, 2, 4};
  Random random(Random::mix(seed) + trial);
  Packing packing = packing_of(instance, context);
  for (Item& item : packing.items)
    item.weight = random.below(8) == 0 ? 0 : 1 + random.below(ranges[trial % ranges.size()] - 1);
  std::erase_if(packing.items, [](const Item& item) { return item.weight == 0; });
  return packing;
}

}  // namespace

const char* name(HPerfection answer) {
  constexpr std::array names = {"yes", "no", "assumed", "undecided"};
  return names.at(static_cast<std::size_t>(answer));
}

RankResult rank(const Instance& instance, const RankOptions& options) {
  if (options.relaxation != RelaxationKind::lasserre && options.relaxation != RelaxationKind::theta)
    throw Error(std::string("only theta and lasserre have levels, and not ") + name(options.relaxation));
  require_limits_of_one(instance, Diagnostic("rank"));
  Stopwatch stopwatch;
  Limits limits = options.limits;
  limits.on_progress = nullptr;  // no one value and bound would stand for all of this
  const Context context(limits);
  RankResult result;
  const bool finished = context.attempt([&] {
    find_guarantees(instance, options, context, result);
    context.tally().add_seconds("guarantee", stopwatch.lap());
    measure(useful_edges(instance, context), options, context, result.own_weights);
    // A trial matters only if it needs a higher level than those before it.
    result.all_weights = result.own_weights;
    for (; result.trials < options.trials && result.all_weights.met; ++result.trials) {
      measure(randomly_weighted(instance, options.seed, result.trials, context), options, context, result.all_weights);
    }
    context.tally().add_seconds("measure", stopwatch.lap());
  });
  if (!finished) result.status = Status::limit;
  result.all_weights.level = std::max(result.all_weights.level, result.own_weights.level);
  for (const Guarantee& guarantee : result.guarantees) {
    if (const auto level = exact_level(guarantee, options.relaxation))
      result.exact_level = std::min(*level, result.exact_level.value_or(*level));
    if (!guarantee.level || (result.guaranteed_level && *result.guaranteed_level <= *guarantee.level)) continue;
    result.guaranteed_level = guarantee.level;
    result.conditional = guarantee.h_perfect == HPerfection::assumed;
  }
  result.stats = context.stats();
  return result;
}

}  // namespace rainbow
