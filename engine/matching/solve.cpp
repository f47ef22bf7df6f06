// The entry point for maximum weight rainbow matching: checks the options, runs a method, and completes its result.
#include "rainbow/solve.hpp"

#include <fmt/format.h>

#include "classes/obstruction.hpp"
#include "core/switches.hpp"
#include "deletion/quick_deletion.hpp"
#include "matching/blocks/block_folding.hpp"
#include "matching/branch/branching.hpp"
#include "matching/components.hpp"
#include "matching/greedy.hpp"
#include "matching/search/search.hpp"

namespace rainbow {
namespace {

constexpr std::array<Switch<Techniques>, 9> solve_switches = {{
    {"reductions", &Techniques::reductions},
    {"bitset", &Techniques::bitset},
    {"near-chordal", &Techniques::branch},
    {"local-search", &Techniques::local_search},
    {"simplex", &Techniques::simplex},
    {"parity", &Techniques::parity},
    {"fixing", &Techniques::fixing},
    {"cuts", &Techniques::cuts},
    {"diving", &Techniques::diving},
}};

SolveMethod method_for(const SolveOptions& options) {
  const char* asked = name(options.method);
  if (!options.graph_class && !options.deleted && options.prune) return options.method;
  if (options.method == SolveMethod::automatic || options.method == SolveMethod::branch) return SolveMethod::branch;
  throw Error(fmt::format("--class, --deleted and --no-prune belong to --method branch, not to --method {}", asked));
}

Goal watched_goal(const Budget& budget) {
  Goal goal;
  if (budget.watched()) goal.report = [&budget](Weight value, Weight bound) { budget.report({value, bound}); };
  return goal;
}

std::vector<ColorId> colors_to_branch_over(const Instance& instance, const SolveOptions& options,
                                           const Budget& budget) {
  const TargetClass& target = target_class(options.graph_class.value_or(GraphClass::chordal));
  if (!options.deleted) return quick_deletion(instance, target, budget);
  if (const auto obstruction = find_obstruction(instance, target, *options.deleted, budget)) {
    throw Error(fmt::format("deleting the given colors does not make the conflict graph {}; it still has this {}",
                            target.name(), describe(instance, *obstruction)));
  }
  std::vector<ColorId> colors = *options.deleted;
  std::ranges::sort(colors);
  colors.erase(std::unique(colors.begin(), colors.end()), colors.end());
  return colors;
}

Outcome solve_by_branching(const Instance& instance, std::span<const ColorId> deleted, const SolveOptions& options,
                           const Techniques& techniques, const Budget& budget) {
  const std::vector<bool> is_deleted = color_flags(instance, deleted);
  const Packing packing = useful_edges(instance, budget);
  const auto branch = [&](const Packing& part, const Goal& goal) {
    std::vector<std::uint32_t> groups;
    for (const Item& item : part.items) {
      const std::uint32_t color =
          index(instance.edges()[&part == &packing ? item.origin : packing[item.origin].origin].color);
      groups.push_back(is_deleted[color] ? color : none);
    }
    return branch_over_groups(part, groups, options.graph_class.value_or(GraphClass::chordal), options.prune, goal,
                              budget);
  };
  const Goal goal = watched_goal(budget);
  Outcome outcome =
      options.prune ? solve_by_components(packing, goal, techniques.reductions, budget, branch) : branch(packing, goal);
  to_origins(packing, outcome.items);
  return outcome;
}

Outcome solve_by_search(const Instance& instance, const Techniques& techniques, const Budget& budget) {
  const Packing packing = useful_edges(instance, budget);
  Outcome outcome = search_packing(packing, watched_goal(budget), techniques, budget);
  to_origins(packing, outcome.items);
  return outcome;
}

// After a limit: gives each unused color its heaviest free edge, and bounds by the heaviest edge of each.
void complete_greedily(const Instance& instance, Outcome& outcome) {
  Bits<0> used_vertices(instance.vertex_count());
  Bits<0> used_colors(instance.color_count());
  const auto take = [&](const Edge& edge) {
    used_vertices.insert(index(edge.u));
    used_vertices.insert(index(edge.v));
    used_colors.insert(index(edge.color));
  };
  for (const std::uint32_t edge : outcome.items) take(instance.edges()[edge]);
  const auto old_size = static_cast<std::ptrdiff_t>(outcome.items.size());

  for (std::uint32_t color = 0; color < instance.color_count(); ++color) {
    if (used_colors.contains(color)) continue;
    std::uint32_t choice = none;
    Weight heaviest = 0;
    for (std::uint32_t id = instance.color_start()[color]; id < instance.color_start()[color + 1]; ++id) {
      const Edge& edge = instance.edges()[id];
      if (instance.weights()[id] <= heaviest || used_vertices.contains(index(edge.u)) ||
          used_vertices.contains(index(edge.v)))
        continue;
      choice = id;
      heaviest = instance.weights()[id];
    }
    if (choice == none) continue;
    take(instance.edges()[choice]);
    outcome.items.push_back(choice);
    outcome.value += heaviest;
  }
  std::inplace_merge(outcome.items.begin(), outcome.items.begin() + old_size, outcome.items.end());
  outcome.tighten(bound_by_colors(instance));
}

// Parts of the search report on their own; the caller hears only what improves on all that came before.
Limits with_best_progress(Limits limits) {
  if (!limits.on_progress) return limits;
  limits.on_progress = [tell = limits.on_progress, best = Progress{0, max_total_weight}](const Progress& now) mutable {
    if (now.value <= best.value && now.bound >= best.bound) return;
    best = {std::max(best.value, now.value), std::min(best.bound, now.bound)};
    tell(best);
  };
  return limits;
}

}  // namespace

const char* name(SolveMethod method) {
  constexpr std::array names = {"auto", "branch", "blocks", "search"};
  if (static_cast<std::size_t>(method) >= names.size()) throw Error("there is no such method for solve");
  return names[static_cast<std::size_t>(method)];
}

std::vector<std::string> solve_techniques() { return switch_names<Techniques>(solve_switches); }

SolveResult solve(const Instance& instance, const SolveOptions& options) {
  const Stopwatch stopwatch;
  const Budget budget(with_best_progress(options.limits));
  auto techniques = switched_off<Techniques>(solve_switches, options.without);
  SolveResult result;
  result.method = method_for(options);
  Outcome outcome;
  budget.attempt([&] {
    if (result.method == SolveMethod::branch) {
      result.deleted = colors_to_branch_over(instance, options, budget);
      outcome = solve_by_branching(instance, result.deleted, options, techniques, budget);
    } else if (result.method == SolveMethod::search) {
      techniques.branch = false;
      outcome = solve_by_search(instance, techniques, budget);
    } else {
      Folded folded = solve_by_blocks(instance, techniques, budget);
      outcome = std::move(folded.outcome);
      if (folded.blocks > 1) result.method = SolveMethod::blocks;
    }
  });
  if (!std::ranges::is_sorted(outcome.items)) std::ranges::sort(outcome.items);
  if (outcome.value < outcome.bound) complete_greedily(instance, outcome);

  result.status = outcome.value == outcome.bound ? Status::optimal : Status::limit;
  result.value = outcome.value;
  result.bound = outcome.bound;
  result.matching.reserve(outcome.items.size());
  for (const std::uint32_t edge : outcome.items) result.matching.push_back(EdgeId{edge});
  budget.tally().add_seconds("solve", stopwatch.seconds());
  result.stats = budget.stats();
  if (result.method == SolveMethod::automatic) result.method = SolveMethod::search;
  return result;
}

}  // namespace rainbow
