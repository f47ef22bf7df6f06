// The entry points for relaxations: they check the options, and turn scaled weights into the file's.
#include "rainbow/bound.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/rounding_loss.hpp"
#include "core/settings.hpp"
#include "core/table_storage.hpp"
#include "matching/problem_model.hpp"
#include "rainbow/solve.hpp"
#include "relaxation/ranged_relaxation.hpp"
#include "relaxation/rounding_up.hpp"
#include "relaxation/semidefinite_relaxation.hpp"

namespace rainbow {
namespace {

bool is_semidefinite(RelaxationKind kind) { return kind == RelaxationKind::theta || kind == RelaxationKind::lasserre; }

void check_relaxation(const BoundOptions& options) {
  const std::string kind = name(options.relaxation);
  if (is_semidefinite(options.relaxation) && options.level == 0) throw Error("the levels of " + kind + " count from 1");
  if (options.literal && options.relaxation != RelaxationKind::lasserre)
    throw Error("only lasserre has a literal form, and not " + kind);
  if (!is_semidefinite(options.relaxation) && options.method != SemidefiniteMethod::automatic)
    throw Error(setting("method") + " belongs to theta and lasserre, and not to " + kind);
}

// A power of ten may be beyond a double where the weights are not, so it is applied in two steps.
double in_file_units(double scaled, const Instance& instance) {
  const int first = std::clamp(instance.decimals(), -200, 200);
  return scaled / std::pow(10.0, first) / std::pow(10.0, instance.decimals() - first);
}

// Above the exact quotient by more than the roundings above, and than printing the shortest decimal, can take away.
double bound_in_file_units(double scaled, const Instance& instance) {
  if (instance.decimals() == 0 && scaled == std::floor(scaled) && std::abs(scaled) < 0x1p53) return scaled;
  return scaled == 0 ? 0 : next_up(in_file_units(scaled, instance) * (1 + std::copysign(0x1p-50, scaled)));
}

bool is_about_conflicts(const Instance& instance, const Problem& problem) {
  return !problem.minimize && !is_capacitated(instance, problem);
}

void require_conflicts(const Instance& instance, const BoundOptions& options) {
  const Diagnostic asked = setting("relaxation", name(options.relaxation));
  require_limits_of_one(instance, asked);
  const Problem& problem = options.problem;
  if (is_about_conflicts(instance, problem)) return;
  const Diagnostic other = !problem.fixed.empty() ? setting("fixed")
                           : problem.minimize     ? setting("minimize", true)
                           : problem.perfect      ? setting("perfect", true)
                           : problem.fixes_size() ? setting("size")
                                                  : Diagnostic("a budget other than 1");
  throw Error(asked + " knows only conflicts, and cannot honor " + other + "; " + setting("relaxation", "lp") + " can");
}

BoundResult bound_on_conflicts(const Instance& instance, const BoundOptions& options, const LadderPlan& plan,
                               const Context& context) {
  BoundResult result;
  const double rounded_away = 1.001 * static_cast<double>(most_rounding_loss(instance, {}));
  double least = INFINITY;
  const auto take = [&](Weight matching, double proved) {
    least = std::min(least, proved);
    assert(static_cast<double>(matching) <= least);
    result.bound = bound_in_file_units(rounded_away > 0 ? next_up(least + rounded_away) : least, instance);
    context.report({matching, static_cast<Weight>(least)});
    if (options.on_bound) options.on_bound(result.bound);
  };
  take(0, rounded_up(bound_by_colors(instance)));
  const bool finished = context.attempt([&] {
    // Every relaxation is closed downwards, so an edge that weighs nothing may as well be 0.
    const Packing packing = useful_edges(instance, context);
    const Fractional solution = is_semidefinite(options.relaxation)
                                    ? semidefinite_relaxation(packing, plan, options.worker, context, take)
                                    : linear_relaxation(packing, options.relaxation == RelaxationKind::clique, context,
                                                        [&](double proved) { take(0, proved); });
    result.point.resize(instance.edge_count());
    for (std::uint32_t item = 0; item < packing.size(); ++item)
      result.point[packing[item].origin] = std::clamp(solution.point[item], 0.0, 1.0);
    result.value = in_file_units(solution.value, instance);
    result.accuracy = in_file_units(solution.accuracy, instance);
  });
  if (!finished) {
    result.status = Status::limit;
    result.value = result.bound;
  }
  return result;
}

BoundResult bound_with_ranges(const Instance& instance, const BoundOptions& options, const Context& context) {
  const Problem& problem = options.problem;
  if (problem.max_size && !problem.perfect) {
    throw Error("a relaxation cannot honor " + setting("size", "max") +
                ", which is two objectives; solve finds that size, so give it as " +
                setting("size", Setting::Figure{"K"}));
  }
  // Adding zero keeps a negative zero out of the result.
  const auto with_sign = [&](double gain) { return (problem.minimize ? -gain : gain) + 0.0; };
  const double rounded_away = 1.001 * static_cast<double>(most_rounding_loss(instance, problem));
  BoundResult result;
  const auto take = [&](double proved) {
    result.bound = with_sign(bound_in_file_units(rounded_away > 0 ? next_up(proved + rounded_away) : proved, instance));
    if (options.on_bound) options.on_bound(result.bound);
  };
  Weight gains = 0;
  for (const Weight weight : instance.weights()) gains += std::max<Weight>(0, problem.minimize ? -weight : weight);
  take(rounded_up(gains));
  const bool finished = context.attempt([&] {
    std::optional<Fractional> solution = ranged_relaxation(instance, problem, context);
    if (!solution) {
      result.status = Status::infeasible;
      return;
    }
    take(std::min(solution->bound, rounded_up(gains)));
    result.point = std::move(solution->point);
    for (double& share : result.point) share = std::clamp(share, 0.0, 1.0);
    result.value = with_sign(in_file_units(solution->value, instance));
    result.accuracy = in_file_units(solution->accuracy, instance);
  });
  if (!finished) result.status = Status::limit;
  if (result.status != Status::optimal) result.value = result.bound;
  return result;
}

}  // namespace

const char* name(SemidefiniteMethod method) {
  constexpr std::array names = {"auto", "first-order", "csdp"};
  if (static_cast<std::size_t>(method) >= names.size()) throw Error("there is no such method");
  return names[static_cast<std::size_t>(method)];
}

const char* name(RelaxationKind kind) {
  constexpr std::array names = {"lp", "clique", "theta", "lasserre"};
  if (static_cast<std::size_t>(kind) >= names.size()) throw Error("there is no such relaxation");
  return names[static_cast<std::size_t>(kind)];
}

BoundResult bound(const Instance& instance, const BoundOptions& options) {
  const Stopwatch stopwatch;
  check_relaxation(options);
  options.problem.check(instance);
  if (options.relaxation != RelaxationKind::lp) require_conflicts(instance, options);
  const Context context(options.limits);
  const LadderPlan plan = ladder_plan(options, context);
  BoundResult result = is_about_conflicts(instance, options.problem)
                           ? bound_on_conflicts(instance, options, plan, context)
                           : bound_with_ranges(instance, options, context);
  context.tally().add_seconds("bound", stopwatch.seconds());
  result.stats = context.stats();
  return result;
}

GapResult gap_to_optimum(const Instance& instance, const BoundResult& solved, const Limits& limits,
                         const Problem& problem) {
  constexpr double least_seconds = 2;
  const auto spent = solved.stats.seconds.find("bound");
  const double share = std::max(least_seconds, spent == solved.stats.seconds.end() ? 0 : spent->second);
  SolveOptions options;
  options.problem = problem;
  options.limits = limits;
  options.limits.seconds = std::min(share, limits.seconds.value_or(share));
  const SolveResult found = solve(instance, options);
  const Instance& held = found.rescaled ? found.rescaled->instance : instance;
  const double weight = in_file_units(static_cast<double>(found.value), held);
  GapResult gap{found.status, found.value, 1, found.found, held.decimals()};
  if (found.found && weight > 0 && solved.value > 0) {
    gap.ratio = std::max(1.0, problem.minimize ? weight / solved.value : solved.value / weight);
  } else if (!is_about_conflicts(instance, problem)) {
    gap.has_ratio = false;
  }
  return gap;
}

void write_sdpa(const Instance& instance, const BoundOptions& options,
                const std::function<void(std::string_view)>& write) {
  check_relaxation(options);
  if (!is_semidefinite(options.relaxation)) throw Error("only theta and lasserre are semidefinite programs");
  require_conflicts(instance, options);
  const Context context(options.limits);
  const std::vector<MomentProgram> programs =
      moment_programs(useful_edges(instance, context), ladder_plan(options, context), context);
  write(fmt::format("* Rainbow matching, {} level {}. The minimum is the bound, negated.\n", name(options.relaxation),
                    options.level));
  // The format needs a variable, so no edges become "minimize y with y ≥ 0".
  if (programs.empty()) return write("1\n1\n1\n1\n1 1 1 1 1\n");

  std::vector<std::uint32_t> orders;
  std::vector<double> costs;
  for (const MomentProgram& program : programs) {
    for (const MomentProgram::Block& block : program.blocks) orders.push_back(block.order);
    for (const double weight : std::span(program.objective).subspan(1))
      costs.push_back(0.0 - in_file_units(weight, instance));
  }
  write(fmt::format("{}\n{}\n{}\n{}\n", costs.size(), orders.size(), fmt::join(orders, " "), fmt::join(costs, " ")));
  std::size_t variables = 0;
  std::size_t blocks = 0;
  for (const MomentProgram& program : programs) {
    const std::vector<std::vector<SparseTerm>> terms = terms_by_moment(program, context);
    for (std::size_t moment = 0; moment < terms.size(); ++moment) {
      context.check();
      for (const SparseTerm& term : terms[moment]) {
        write(fmt::format("{} {} {} {} {}\n", moment == 0 ? 0 : variables + moment, blocks + term.block + 1,
                          term.row + 1, term.column + 1, moment == 0 ? -term.coefficient : term.coefficient));
      }
    }
    variables += terms.size() - 1;
    blocks += program.blocks.size();
  }
}

}  // namespace rainbow
