// The entry point for κ: checks the options and picks a method.
#include "deletion/block_dp.hpp"
#include "deletion/quick_deletion.hpp"
#include "rainbow/solve.hpp"

namespace rainbow {
namespace {

std::vector<ColorId> color_ids(const Deletion& deletion) {
  std::vector<ColorId> colors;
  colors.reserve(deletion.colors.size());
  for (const std::uint32_t color : deletion.colors) colors.push_back(ColorId{color});
  return colors;
}

}  // namespace

const char* name(KappaMethod method) {
  constexpr std::array names = {"auto", "dp"};
  if (static_cast<std::size_t>(method) >= names.size()) throw Error("there is no such method for kappa");
  return names[static_cast<std::size_t>(method)];
}

std::vector<ColorId> quick_deletion(const Instance& instance, const TargetClass& target, const Budget& budget) {
  const Deletion deletion = delete_by_blocks(instance, target, {Effort::quick, {}, {}, {}}, budget);
  budget.check();
  return color_ids(deletion);
}

KappaResult kappa(const Instance& instance, const KappaOptions& options) {
  const Stopwatch stopwatch;
  const Budget budget(options.limits);
  const DeletionGoal goal{options.prune ? Effort::exact : Effort::plain, {}, {}, {}};
  const Deletion deletion = delete_by_blocks(instance, target_class(options.graph_class), goal, budget);
  KappaResult result;
  result.method = KappaMethod::dp;
  result.deleted = color_ids(deletion);
  result.lower_bound = deletion.lower_bound;
  result.status = result.lower_bound == result.deleted.size() ? Status::optimal : Status::limit;
  budget.tally().add_seconds("kappa", stopwatch.seconds());
  result.stats = budget.stats();
  return result;
}

}  // namespace rainbow
