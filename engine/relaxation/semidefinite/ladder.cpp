#include "relaxation/semidefinite/ladder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "relaxation/semidefinite/best_matchings.hpp"
#include "relaxation/semidefinite/conflict_side.hpp"
#include "relaxation/semidefinite/costs.hpp"
#include "relaxation/semidefinite/csdp_solver.hpp"

namespace rainbow {
namespace {

// What an interior-point method must reach, even where rounding keeps it from the accuracy that was asked for.
constexpr double five_digits = 1e-5;
constexpr double out_of_reach = std::numeric_limits<double>::infinity();

// Estimated seconds, before the program is built.
struct RungCosts {
  std::optional<ProgramSize> size;
  double conflict_side = out_of_reach;

  [[nodiscard]] double first_order() const { return size ? first_order_seconds(size->projections) : out_of_reach; }
  [[nodiscard]] double least() const { return std::min(conflict_side, first_order()); }
};

RungCosts costs_of(const Packing& packing, const Hierarchy& rung, const LadderPlan& plan, const Context& context) {
  RungCosts costs{moment_program_size(packing, rung, plan.most_bytes, context)};
  if (costs.size && plan.method == SemidefiniteMethod::csdp &&
      csdp_bytes(moment_program(packing, rung, context)) > plan.most_bytes)
    costs.size.reset();
  const double conflicts = conflict_count(packing);
  if (rung.is_lovasz_theta() && plan.method == SemidefiniteMethod::automatic &&
      conflict_side_bytes(packing.size(), conflicts) <= plan.most_bytes)
    costs.conflict_side = conflict_side_seconds(packing.size(), conflicts);
  return costs;
}

double csdp_cost(const MomentProgram& program, const ProgramSize& size) {
  double term_pairs = 0;
  for (const MomentProgram::Block& block : program.blocks) {
    double terms = 0;
    for (const std::uint32_t form : std::span(program.entries).subspan(block.first_entry, block.entry_count()))
      terms += static_cast<double>(program.form(form).size());
    term_pairs += terms * terms;
  }
  return csdp_seconds(static_cast<double>(program.sets.size()), term_pairs, size.projections);
}

// One packing's way up.
class Ascent {
 public:
  Ascent(Climber& climber, const LadderPlan& plan, const Solvers& solvers, ClimbListener& listener)
      : climber_(climber),
        plan_(plan),
        solvers_(solvers),
        listener_(listener),
        top_seconds_(costs_of(climber.packing, plan.top, plan, context_).least()) {}

  // False if it is too costly, as then are all rungs of its kind above it.
  bool try_lower(const Hierarchy& rung) {
    const RungCosts costs = costs_of(climber_.packing, rung, plan_, context_);
    if (!is_cheap(costs.least())) return false;
    squeeze(solve(rung, costs, true));
    return true;
  }

  void solve_top() {
    if (top_seconds_ == out_of_reach) return;
    Estimate estimate = solve(plan_.top, costs_of(climber_.packing, plan_.top, plan_, context_), false);
    if (squeeze(estimate)) return;
    if (!(estimate.accuracy <= std::max(plan_.accuracy, five_digits) * estimate.value))
      throw Error(fmt::format("it ended at {:.7g}, but only to within {:.2g}", estimate.value, estimate.accuracy));
    climber_.solved = true;
    climber_.value = estimate.value;
    climber_.accuracy = estimate.accuracy;
    climber_.point = std::move(estimate.point);
  }

 private:
  // Most of a lower rung's work is lost unless it is exact. Below a top that will be refused, it must be brief.
  [[nodiscard]] bool is_cheap(double seconds) const {
    constexpr double share_of_top = 0.5;
    constexpr double seconds_before_refusal = 20;
    return seconds <= (top_seconds_ == out_of_reach ? seconds_before_refusal : share_of_top * top_seconds_);
  }

  bool squeeze(const Estimate& estimate) {
    if (plan_.squeeze) climber_.try_squeeze(estimate.ceiling, plan_.accuracy);
    return climber_.solved;
  }

  Estimate solve(const Hierarchy& rung, const RungCosts& costs, bool only_if_exact) {
    const double floor = plan_.squeeze ? static_cast<double>(total_weight(climber_.packing, climber_.matching)) : 0;
    const Goal goal{plan_.accuracy, {climber_.matching}, floor, only_if_exact, [this](double bound) {
                      listener_.take_bound(climber_, bound);
                    }};
    Estimate estimate = solve_by_cheapest(rung, costs, goal);
    listener_.count(Counter::sdp_iterations, estimate.iterations);
    return estimate;
  }

  Estimate solve_by_cheapest(const Hierarchy& rung, const RungCosts& costs, const Goal& goal) {
    // A second thread makes a small dense matrix slower.
    constexpr double seconds_worth_threads = 0.05;
    const auto use_blas_threads = [&](double seconds) {
      solvers_.lapack.use_threads(seconds > seconds_worth_threads ? solvers_.team.size() : 1);
    };
    if (!costs.size || costs.conflict_side <= costs.first_order()) {
      use_blas_threads(costs.conflict_side);
      return solve_on_conflict_side(climber_.packing, goal, solvers_);
    }
    const MomentProgram program = moment_program(climber_.packing, rung, context_);
    listener_.count(Counter::moments, program.sets.size() - 1);
    WarmStart& warm = warm_[rung.kind == RelaxationKind::theta ? 0 : 1];
    if (!plan_.warm_starts) warm = {};
    const double seconds = csdp_bytes(program) <= plan_.most_bytes ? csdp_cost(program, *costs.size) : out_of_reach;
    const auto by_csdp = [&] {
      use_blas_threads(seconds);
      return solve_by_csdp(program, goal, solvers_, warm);
    };
    if (plan_.method == SemidefiniteMethod::csdp) {
      if (const std::optional<Estimate> estimate = by_csdp()) return *estimate;
      throw Error("CSDP did not converge");
    }
    const auto by_first_order = [&](double most_iterations) {
      Goal own = goal;
      // A lower rung that is all but exact would never end.
      constexpr double iterations_of_a_lower_rung = 1000;
      own.most_iterations =
          goal.only_if_exact ? std::min(most_iterations, iterations_of_a_lower_rung) : most_iterations;
      if (goal.floor > 0) own.matchings = ties(costs.first_order());
      solvers_.lapack.use_threads(1);
      return solve_by_first_order(program, own, solvers_, warm);
    };
    // The first-order method needs a hundred iterations on one program and never ends on the next. So it gets a part of
    // the time that CSDP would take, if that is enough to have a chance.
    constexpr double share_of_csdp = 0.5;
    constexpr double fewest_useful_iterations = 60;
    const double iterations = plan_.method == SemidefiniteMethod::automatic
                                  ? share_of_csdp * seconds / costs.size->projections
                                  : out_of_reach;
    Estimate first;
    if (iterations >= fewest_useful_iterations) {
      first = by_first_order(iterations);
      if (first.ceiling != out_of_reach || (goal.only_if_exact && !is_cheap(seconds))) return first;
    }
    std::optional<Estimate> second = by_csdp();
    if (!second || second->accuracy > std::max(plan_.accuracy, five_digits) * second->value)
      second = by_first_order(out_of_reach);
    second->iterations += first.iterations;
    return *second;
  }

  [[nodiscard]] std::vector<ItemList> ties(double seconds_of_solving) const {
    constexpr double share = 0.02;
    return tied_matchings(climber_.packing, climber_.matching, static_cast<Work>(share * seconds_of_solving * 1e9),
                          context_);
  }

  Climber& climber_;
  const LadderPlan& plan_;
  const Solvers& solvers_;
  ClimbListener& listener_;
  const Context context_;  // The parent keeps the limits, by ending this process.
  double top_seconds_;
  std::array<WarmStart, 2> warm_;  // of theta, and of lasserre
};

}  // namespace

void Climber::try_squeeze(double above, double relative_accuracy) {
  const auto floor = static_cast<double>(total_weight(packing, matching));
  if (!(above - floor <= relative_accuracy * floor)) return;
  solved = true;
  value = floor;
  accuracy = std::abs(above - floor);
  point.assign(packing.size(), 0);
  for (const std::uint32_t item : matching) point[item] = 1;
}

bool rung_fits(const Packing& packing, const Hierarchy& rung, const LadderPlan& plan, const Context& context) {
  return costs_of(packing, rung, plan, context).least() != out_of_reach;
}

void climb(std::span<Climber> climbers, const LadderPlan& plan, const Solvers& solvers, ClimbListener& listener) {
  for (Climber& climber : climbers) {
    Ascent ascent(climber, plan, solvers, listener);
    Hierarchy rung = plan.top;
    rung.kind = RelaxationKind::theta;
    rung.level = 1;
    const auto is_top = [&] { return rung.kind == plan.top.kind && rung.level == plan.top.level; };
    // Levels above the number of items are all one program.
    for (int skipped = 0; !is_top() && !climber.solved && skipped < 2 && rung.level <= climber.packing.size();) {
      const bool useful = plan.squeeze || (plan.warm_starts && rung.kind == plan.top.kind);
      if (useful) skipped = ascent.try_lower(rung) ? 0 : skipped + 1;
      rung.level += rung.kind == RelaxationKind::lasserre ? 1 : 0;
      rung.kind = rung.kind == RelaxationKind::theta ? RelaxationKind::lasserre : RelaxationKind::theta;
    }
    if (!climber.solved) ascent.solve_top();
  }
}

}  // namespace rainbow
