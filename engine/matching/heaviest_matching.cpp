#include "matching/heaviest_matching.hpp"

#include <fmt/format.h>

#include "classes/obstruction.hpp"
#include "core/settings.hpp"
#include "core/switches.hpp"
#include "core/table_storage.hpp"
#include "deletion/quick_deletion.hpp"
#include "heuristics/greedy.hpp"
#include "matching/blocks/by_blocks.hpp"
#include "matching/branch/branching.hpp"
#include "matching/gap.hpp"
#include "matching/intervals.hpp"
#include "matching/obstacles.hpp"
#include "matching/problem_model.hpp"
#include "matching/sifting.hpp"
#include "search/components.hpp"
#include "search/search.hpp"
#include "search/solve_model.hpp"

namespace rainbow {
namespace {

constexpr std::array<Switch<Techniques>, 22> solve_switches = {{
    {"reductions", &Techniques::reductions},
    {"bitset", &Techniques::bitset},
    {"plain-matching", &Techniques::ordinary_matching},
    {"tables", &Techniques::tables},
    {"offsets", &Techniques::offsets},
    {"local-search", &Techniques::local_search},
    {"parity", &Techniques::parity},
    {"fixing", &Techniques::fixing},
    {"regions", &Techniques::regions},
    {"hubs", nullptr},
    {"cuts", &Techniques::cuts},
    {"diving", &Techniques::diving},
    {"folding", &Techniques::folding},
    {"size-prices", &Techniques::size_prices},
    {"near-chordal", nullptr},
    {"simplex", &Techniques::simplex},
    {"flow", &Techniques::flow},
    {"b-matching", &Techniques::b_matching},
    {"cores", &Techniques::cores},
    {"clause-learning", &Techniques::clause_learning},
    {"neighborhoods", &Techniques::neighborhoods},
    {"exact-cover", &Techniques::exact_cover},
}};

Diagnostic branching_settings() {
  return setting("graph_class") + ", " + setting("deleted") + " and " + setting("prune", false);
}

SolveMethod method_for(const SolveOptions& options) {
  const char* asked = name(options.method);  // throws if there is none
  if (!options.graph_class && !options.deleted && options.prune) return options.method;
  if (options.method == SolveMethod::automatic || options.method == SolveMethod::branch) return SolveMethod::branch;
  throw Error(branching_settings() + " belong to " + setting("method", "branch") + ", not to " +
              setting("method", asked));
}

void refuse_branching(const Problem& problem) {
  const Diagnostic asked = problem.perfect                                         ? setting("perfect", true)
                           : problem.fixes_size()                                  ? setting("size")
                           : !problem.fixed.empty()                                ? setting("fixed")
                           : problem.minimize                                      ? setting("minimize", true)
                           : problem.color_budget != 1 || problem.color_min != 0   ? setting("color_budget")
                           : problem.vertex_budget != 1 || problem.vertex_min != 0 ? setting("vertex_budget")
                                                                                   : setting("budgets");
  throw Error(setting("method", "branch") + " cannot honor " + asked +
              ", since Theorem 5 is about stable sets; leave out " + setting("method") + ", " + branching_settings());
}

std::vector<ColorId> colors_to_branch_over(const Instance& instance, const SolveOptions& options,
                                           const Context& context) {
  const TargetClass& target = target_class(options.graph_class.value_or(GraphClass::chordal));
  if (!options.deleted) return quick_deletion(instance, target, context);
  if (const auto obstruction = find_obstruction(instance, target, *options.deleted, context)) {
    throw Error(fmt::format("deleting the given colors does not make the conflict graph {}; it still has this {}",
                            target.name(), describe(instance, *obstruction)));
  }
  std::vector<ColorId> colors = *options.deleted;
  std::ranges::sort(colors);
  colors.erase(std::unique(colors.begin(), colors.end()), colors.end());
  return colors;
}

// Origins are edges.
Model model_of_useful_edges(const Instance& instance, const Context& context) {
  ItemList edges;
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    if (instance.weights()[edge] > 0) edges.push_back(edge);
  }
  return model_of_edges(instance, edges, instance.weights(), context);
}

// Like the next, it returns an outcome whose items are edges.
Outcome solve_by_branching(const Instance& instance, std::span<const ColorId> deleted, const SolveOptions& options,
                           const Techniques& techniques, const Context& context) {
  const std::vector<bool> is_deleted = color_flags(instance, deleted);
  const Model model = model_of_useful_edges(instance, context);
  // The origins of `component` are positions in `model`.
  const auto branch = [&](const Model& component, bool /*is_last*/, Outcome& best) {
    std::vector<std::uint32_t> groups;
    for (std::uint32_t item = 0; item < component.size(); ++item) {
      const std::uint32_t color = index(instance.edges()[model.origin(component.origin(item))].color);
      groups.push_back(is_deleted[color] ? color : none);
    }
    return branch_over_groups(packing_of(component, instance.is_table()), std::move(groups),
                              options.graph_class.value_or(GraphClass::chordal), options.prune, context, best);
  };
  Outcome best = quick_outcome(model);
  // The plain enumeration takes the instance as one component, and goes on even when the optimum is known.
  Steps steps = options.prune
                    ? solve_by_components(model, PresolveRules::all_if(techniques.reductions), branch, context, best)
                    : branch(submodel(model, all_items(model), context), true, best);
  for (;; steps.advance(context)) {
    context.report({best.value, best.bound});
    if (steps.ended() || (options.prune && best.settled())) break;
  }
  to_origins(model, best.items);
  return best;
}

Outcome solve_by_search(const Instance& instance, const Techniques& techniques, const Context& context) {
  Search search(model_of_useful_edges(instance, context), techniques, context);
  const Outcome& best = search.best();
  for (;; search.advance()) {
    context.report({best.value, best.bound});
    if (search.ended()) return {best.value, best.bound, search.chosen_origins()};
  }
}

// After a limit: gives each unused color its heaviest free edge.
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
}

[[maybe_unused]] bool is_consistent(const Instance& instance, const Outcome& outcome) {
  const Packing chosen = packing_of(instance, outcome.items);
  return is_matching(chosen, all_items(chosen)) && total_weight(chosen, all_items(chosen)) == outcome.value &&
         outcome.value <= outcome.bound;
}

void take_outcome(SolveResult& result, const Outcome& outcome, const SolveOptions& options) {
  const Weight sign = options.problem.minimize ? -1 : 1;
  result.found = outcome.found();
  result.value = outcome.found() ? sign * outcome.value : 0;
  result.bound = sign * outcome.bound;
  result.matching.reserve(outcome.items.size());
  for (const std::uint32_t edge : outcome.items) result.matching.push_back(EdgeId{edge});
  if (!std::ranges::is_sorted(result.matching)) std::ranges::sort(result.matching);
  if (!outcome.found() || result.size_bound) {
    result.status = Status::limit;
  } else if (outcome.value < outcome.bound) {
    result.status = within_gap({outcome.value, outcome.bound}, options.gap) ? Status::within_gap : Status::limit;
  }
}

void solve_unit_problem(SolveResult& result, const Instance& instance, const SolveOptions& options,
                        Techniques techniques, const Context& context) {
  techniques.folding = false;  // The blocks of Γ do that better.
  Outcome outcome;
  context.attempt([&] {
    if (result.method == SolveMethod::branch) {
      result.deleted = colors_to_branch_over(instance, options, context);
      outcome = solve_by_branching(instance, result.deleted, options, techniques, context);
    } else if (result.method == SolveMethod::search) {
      outcome = solve_by_search(instance, techniques, context);
    } else {
      BlocksOutcome folded = solve_by_blocks(instance, result.method == SolveMethod::blocks, techniques, context);
      outcome = std::move(folded.outcome);
      if (folded.blocks > 1) result.method = SolveMethod::blocks;
    }
  });
  if (!std::ranges::is_sorted(outcome.items)) std::ranges::sort(outcome.items);
  if (outcome.value < outcome.bound && !instance.is_table()) complete_greedily(instance, outcome);
  if (outcome.value < outcome.bound) outcome.tighten(bound_by_colors(instance));
  assert(is_consistent(instance, outcome));
  take_outcome(result, outcome, options);
}

void solve_capacitated_problem(SolveResult& result, const Instance& instance, const SolveOptions& options,
                               Techniques techniques, const Context& context) {
  if (result.method == SolveMethod::branch) refuse_branching(options.problem);
  if (result.method == SolveMethod::search) techniques.folding = false;
  const Problem& problem = options.problem;
  std::optional<std::string> obstacle = obstacle_by_counting(instance, problem);
  ModelOutcome solved;
  if (!problem.fixes_size() && !problem.has_lower_limits(instance)) solved.outcome.value = 0;
  if (!obstacle) {
    const std::optional<std::uint32_t> size = size_asked_for(instance, problem);
    context.attempt([&] {
      const SizeWanted wanted{size, !size && problem.max_size};
      solved = suits_intervals(instance, problem, techniques)
                   ? solve_intervals(instance, problem, wanted, techniques, context)
                   : solve_model(model_of(instance, problem, context), wanted, techniques, context);
    });
  }
  if (solved.infeasible) obstacle = obstacle_after_search(instance, problem, solved.size_bound, context);
  if (context.tally().count(Counter::blocks) > 0) result.method = SolveMethod::blocks;
  if (!obstacle) result.size_bound = solved.size_bound;
  take_outcome(result, solved.outcome, options);
  if (!obstacle) return;
  result.status = Status::infeasible;
  result.reason = std::move(*obstacle);
}

SolveResult solve_as_held(const Instance& instance, const SolveOptions& options, const Techniques& techniques) {
  const Stopwatch stopwatch;
  const Context context(watching_progress(options, [&context] { context.stop(); }));
  options.problem.check(instance);
  SolveResult result;
  result.method = method_for(options);
  std::optional<Outcome> assigned;
  if (result.method == SolveMethod::automatic || result.method == SolveMethod::search)
    context.attempt([&] { assigned = solve_dense_assignment(instance, options.problem, techniques, context); });
  if (assigned) {
    take_outcome(result, *assigned, options);
  } else {
    if (result.method == SolveMethod::branch) require_limits_of_one(instance, setting("method", "branch"));
    const bool is_unit = !is_capacitated(instance, options.problem) && !options.problem.minimize &&
                         (!instance.is_table() || result.method == SolveMethod::branch);
    (is_unit ? solve_unit_problem : solve_capacitated_problem)(result, instance, options, techniques, context);
  }
  context.tally().add_seconds("solve", stopwatch.seconds());
  result.stats = context.stats();
  if (result.method == SolveMethod::automatic) result.method = SolveMethod::search;
  return result;
}

}  // namespace

const char* name(SolveMethod method) {
  constexpr std::array names = {"auto", "branch", "blocks", "search"};
  if (static_cast<std::size_t>(method) >= names.size()) throw Error("there is no such method for solve");
  return names[static_cast<std::size_t>(method)];
}

std::vector<std::string> solve_techniques() { return switch_names<Techniques>(solve_switches); }

Techniques techniques_without(const std::vector<std::string>& names) {
  return switched_off<Techniques>(solve_switches, names);
}

HeldResult heaviest_matching(const Instance& instance, const SolveOptions& options, const Techniques& techniques) {
  return solve_with_enough_decimals(instance, options, [&](const Instance& held, const SolveOptions& pass) {
    return solve_as_held(held, pass, techniques);
  });
}

}  // namespace rainbow
