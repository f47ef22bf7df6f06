#include "relaxation/semidefinite_relaxation.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/settings.hpp"
#include "core/switches.hpp"
#include "heuristics/greedy.hpp"
#include "relaxation/child/worker.hpp"
#include "relaxation/rounding_up.hpp"
#include "relaxation/semidefinite/best_matchings.hpp"

namespace rainbow {
namespace {

struct BoundTechniques {
  bool squeeze = true;
  bool pieces = true;
  bool warm_starts = true;
};

constexpr std::array<Switch<BoundTechniques>, 3> bound_switches = {{{"squeeze", &BoundTechniques::squeeze},
                                                                    {"pieces", &BoundTechniques::pieces},
                                                                    {"warm-starts", &BoundTechniques::warm_starts}}};

// Half of what the process may have, and at most 4 GiB: past that, a solve would take hours.
double memory_for_a_program(const Context& context) {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return std::min({bytes / 2, static_cast<double>(context.memory_limit().value_or(~0ULL)) / 2, 0x1p32});
}

std::vector<Packing> parts_of(const Packing& packing, const LadderPlan& plan, const Context& context) {
  std::vector<Packing> parts;
  for (const ItemList& items :
       plan.top.literal ? std::vector<ItemList>{all_items(packing)} : components_of(packing, context)) {
    context.check();
    if (!items.empty()) parts.push_back(subpacking(packing, items, context));
  }
  return parts;
}

[[noreturn]] void refuse(const Packing& part, const LadderPlan& plan, const Context& context) {
  Hierarchy next = plan.top;
  for (next.level = 1; next.level < plan.top.level && rung_fits(part, next, plan, context);) ++next.level;
  throw TooLarge(fmt::format("{} level {} needs more than the {:.2g} GiB that one program may take; ",
                             name(plan.top.kind), plan.top.level, plan.most_bytes / 0x1p30) +
                 (next.level > 1 ? fmt::format("the highest level that fits is {}", next.level - 1)
                                 : "no level fits, but " + setting("relaxation", "clique") + " and lp do"));
}

// Unlike the bounds of the searches, this one holds for fractional points too.
Weight heaviest_of_each_color(const Packing& part) {
  std::vector<Weight> heaviest(part.row_end);
  for (const Item& item : part.items) heaviest[item.color_row()] = std::max(heaviest[item.color_row()], item.weight);
  return std::accumulate(heaviest.begin(), heaviest.end(), Weight{0});
}

class Preparation {
 public:
  Preparation(const Packing& packing, const LadderPlan& plan, const Context& context,
              const std::function<void(Weight, double)>& on_bounds)
      : plan_(plan), context_(context), on_bounds_(on_bounds) {
    for (Packing& part : parts_of(packing, plan, context)) {
      ItemList matching = quick_outcome(model_of(part)).items;
      const double bound = rounded_up(heaviest_of_each_color(part));
      climbers.push_back({std::move(part), std::move(matching), bound});
    }
  }

  // Every part gets its LP before any gets more, since a limit may come.
  void run() {
    // Beyond this, looking for cliques can take longer than what it might save.
    constexpr std::uint32_t most_items_for_cliques = 200;
    for_each_open([&](Climber& climber) { tighten(climber, false); });
    for_each_open([&](Climber& climber) {
      Work effort = 100 * millisecond;
      climber.matching = good_matching(climber.packing, effort, context_);
      if (plan_.squeeze && !squeeze(climber) && climber.packing.size() <= most_items_for_cliques)
        tighten(climber, true);
    });
  }

  void report() const {
    Weight weight = 0;
    for (const Climber& climber : climbers) weight += total_weight(climber.packing, climber.matching);
    on_bounds_(weight, total_bound());
  }

  [[nodiscard]] double total_bound() const {
    double bound = 0;
    for (const Climber& climber : climbers) bound = sum_rounded_up(bound, climber.bound);
    return bound;
  }

  std::vector<Climber> climbers;

 private:
  template <class Step>
  void for_each_open(const Step& step) {
    const bool finished = context_.attempt([&] {
      for (Climber& climber : climbers) {
        context_.check();
        if (!squeeze(climber)) step(climber);
        squeeze(climber);
      }
    });
    report();
    if (!finished) throw Stopped();
  }

  // So far the bound is that of an LP's dual solution, which every rung lies below.
  bool squeeze(Climber& climber) const {
    constexpr double accuracy_of_an_lp = 1e-9;
    if (plan_.squeeze && !climber.solved) climber.try_squeeze(climber.bound, accuracy_of_an_lp);
    return climber.solved;
  }

  void tighten(Climber& climber, bool cliques) const {
    static_cast<void>(linear_relaxation(climber.packing, cliques, context_,
                                        [&](double bound) { climber.bound = std::min(climber.bound, bound); }));
  }

  const LadderPlan& plan_;
  const Context& context_;
  const std::function<void(Weight, double)>& on_bounds_;
};

}  // namespace

std::vector<std::string> bound_techniques() { return switch_names<BoundTechniques>(bound_switches); }

LadderPlan ladder_plan(const BoundOptions& options, const Context& context) {
  constexpr double finest_accuracy = 1e-9;
  if (!(options.accuracy >= finest_accuracy && options.accuracy < 1))
    throw Error(setting("accuracy") +
                fmt::format(" must be at least {} and below 1, and not {}", finest_accuracy, options.accuracy));
  const auto techniques = switched_off<BoundTechniques>(bound_switches, options.without);
  LadderPlan plan{
      {options.relaxation, options.level, options.literal, techniques.pieces}, options.method, options.accuracy};
  // The literal program is there to be compared with, so nothing stands in for it.
  if (options.literal && options.method == SemidefiniteMethod::automatic) plan.method = SemidefiniteMethod::csdp;
  plan.squeeze = techniques.squeeze && !options.literal;
  plan.warm_starts = techniques.warm_starts && !options.literal;
  plan.most_bytes = memory_for_a_program(context);
  plan.threads = std::min(context.threads(), available_cores());
  return plan;
}

Fractional semidefinite_relaxation(const Packing& packing, const LadderPlan& plan, const std::string& worker,
                                   const Context& context, const std::function<void(Weight, double)>& on_bounds) {
  Preparation parts(packing, plan, context, on_bounds);
  parts.run();
  // A part for which even the lowest rung is too large is refused before any time is spent on the others.
  const Hierarchy lowest = plan.squeeze ? Hierarchy{RelaxationKind::theta, 1, false, plan.top.in_pieces} : plan.top;
  for (const Climber& climber : parts.climbers) {
    if (!climber.solved && !rung_fits(climber.packing, lowest, plan, context)) refuse(climber.packing, plan, context);
  }
  climb_in_child(parts.climbers, plan, worker, context, [&] { parts.report(); });
  Fractional sum{0, 0, std::vector<double>(packing.size()), parts.total_bound()};
  for (const Climber& climber : parts.climbers) {
    if (!climber.solved) refuse(climber.packing, plan, context);
    sum.value += climber.value;
    sum.accuracy += climber.accuracy;
    for (std::uint32_t item = 0; item < climber.packing.size(); ++item)
      sum.point[climber.packing[item].origin] = climber.point[item];
  }
  return sum;
}

std::vector<MomentProgram> moment_programs(const Packing& packing, const LadderPlan& plan, const Context& context) {
  LadderPlan by_moments = plan;
  by_moments.method = SemidefiniteMethod::first_order;
  std::vector<MomentProgram> programs;
  for (const Packing& part : parts_of(packing, plan, context)) {
    if (!rung_fits(part, plan.top, by_moments, context)) refuse(part, by_moments, context);
    programs.push_back(moment_program(part, plan.top, context));
  }
  return programs;
}

}  // namespace rainbow
