// The entry point for κ: checks the options and picks a method.
#include "core/settings.hpp"
#include "core/switches.hpp"
#include "core/table_storage.hpp"
#include "deletion/blocks/block_dp.hpp"
#include "deletion/hitting/hitting_set.hpp"
#include "deletion/quick_deletion.hpp"
#include "rainbow/solve.hpp"

namespace rainbow {
namespace {

constexpr std::array<Switch<DeletionTechniques>, 9> kappa_switches = {{
    {"seeding", &DeletionTechniques::seeding},
    {"local-search", &DeletionTechniques::local_search},
    {"reductions", &DeletionTechniques::reductions},
    {"lagrangian", &DeletionTechniques::lagrangian},
    {"bitset", &DeletionTechniques::bitset},
    {"cycle-rank", &DeletionTechniques::class_bound},
    {"regrowth", &DeletionTechniques::regrowth},
    {"groups", &DeletionTechniques::groups},
    {"cores", &DeletionTechniques::cores},
}};

std::vector<ColorId> color_ids(const std::vector<std::uint32_t>& numbers) {
  std::vector<ColorId> colors;
  colors.reserve(numbers.size());
  for (const std::uint32_t color : numbers) colors.push_back(ColorId{color});
  return colors;
}

void refuse_dp(const TargetClass& target) {
  const std::string reason =
      target.locality() == Locality::whole
          ? "one of its obstructions is disconnected, so kappa does not even add up over components"
          : "one of its obstructions has a clique cutset, and so can reach across an articulation color";
  throw Error(setting("method", "dp") + " needs a clique-sum local class, and " + target.name() +
              " is not one: " + reason + "; use " + setting("method", "hitting-set"));
}

Status status_of(const Deletion& deletion, std::optional<std::uint32_t> at_most) {
  if (!at_most) return deletion.lower_bound == deletion.colors.size() ? Status::optimal : Status::limit;
  if (deletion.colors.size() <= *at_most) return Status::yes;
  return deletion.lower_bound > *at_most ? Status::no : Status::limit;
}

// A quick pass over the blocks is exact on the small ones and settles most questions. If it does not, a large block is
// in the way, and only the search on the whole can stop as soon as the answer is known.
Deletion decide(const Instance& instance, const TargetClass& target, const DeletionGoal& goal, const Context& context,
                KappaMethod& method) {
  Deletion best = delete_by_blocks(instance, target, {Effort::quick, goal.techniques}, context);
  if (status_of(best, goal.at_most) != Status::limit || context.exhausted()) return best;
  method = KappaMethod::hitting_set;
  Deletion other = delete_by_hitting_set(instance, target, goal, context);
  if (other.colors.size() < best.colors.size()) best.colors = std::move(other.colors);
  best.lower_bound = std::max(best.lower_bound, other.lower_bound);
  return best;
}

}  // namespace

const char* name(KappaMethod method) {
  constexpr std::array names = {"auto", "dp", "hitting-set"};
  if (static_cast<std::size_t>(method) >= names.size()) throw Error("there is no such method for kappa");
  return names[static_cast<std::size_t>(method)];
}

std::vector<std::string> kappa_techniques() { return switch_names<DeletionTechniques>(kappa_switches); }

std::vector<ColorId> quick_deletion(const Instance& instance, const TargetClass& target, const Context& context) {
  const DeletionGoal goal{Effort::quick};
  const Deletion deletion = target.locality() == Locality::blocks
                                ? delete_by_blocks(instance, target, goal, context)
                                : delete_by_hitting_set(instance, target, goal, context);
  context.check();
  return color_ids(deletion.colors);
}

KappaResult kappa(const Instance& instance, const KappaOptions& options) {
  const Stopwatch stopwatch;
  const Context context(options.limits);
  require_limits_of_one(instance, Diagnostic("kappa"));
  const std::unique_ptr<TargetClass> own_class =
      options.forbidden.empty() ? nullptr : forbidding_class(options.forbidden);
  const TargetClass& target = own_class ? *own_class : target_class(options.graph_class);
  const DeletionGoal goal{options.prune ? Effort::exact : Effort::plain,
                          switched_off<DeletionTechniques>(kappa_switches, options.without), options.at_most,
                          options.list_obstructions};
  static_cast<void>(name(options.method));
  const bool local = target.locality() == Locality::blocks;
  if (options.method == KappaMethod::dp && !local) refuse_dp(target);

  if (options.list_obstructions && (options.method == KappaMethod::dp || !options.prune)) {
    throw Error(setting("list_obstructions", true) + " belongs to " + setting("method", "hitting-set") + ", without " +
                setting("prune", false));
  }

  KappaResult result;
  result.method = local && options.method != KappaMethod::hitting_set && !options.list_obstructions
                      ? KappaMethod::dp
                      : KappaMethod::hitting_set;
  Deletion deletion;
  if (result.method == KappaMethod::hitting_set) {
    deletion = delete_by_hitting_set(instance, target, goal, context);
  } else if (options.method == KappaMethod::automatic && options.at_most && options.prune) {
    deletion = decide(instance, target, goal, context, result.method);
  } else {
    deletion = delete_by_blocks(instance, target, goal, context);
  }
  result.deleted = color_ids(deletion.colors);
  for (const auto& obstruction : deletion.obstructions) result.obstructions.push_back(color_ids(obstruction));
  result.lower_bound = deletion.lower_bound;
  result.status = status_of(deletion, options.at_most);
  context.tally().add_seconds("kappa", stopwatch.seconds());
  result.stats = context.stats();
  return result;
}

}  // namespace rainbow
