#include "deletion/hitting/group_bound.hpp"

#include "core/random.hpp"
#include "deletion/hitting/hitting_set.hpp"

namespace rainbow {

Steps bound_by_groups(const Oracle& oracle, std::vector<ColorList> groups, Work work_a_group,
                      DeletionTechniques techniques, Standing& standing, bool& promising, const Context& context) {
  constexpr std::size_t groups_a_thread = 2;  // at a time
  constexpr std::size_t telling_groups = 32;
  constexpr double clearly_short = 0.8;   // of the bound
  Random(groups.size()).shuffle(groups);  // so that the first are a fair sample
  DeletionGoal goal{Effort::exact, techniques};
  goal.techniques.groups = goal.techniques.regrowth = false;
  std::int64_t finished = 0;  // the sum over the earlier groups
  for (std::span<const ColorList> rest = groups; !rest.empty();) {
    std::vector<std::optional<HittingSetSearch>> searches(std::min(rest.size(), groups_a_thread * context.threads()));
    std::int64_t sum = finished;
    const auto is_open = [](const auto& search) { return !search || !search->ended(); };
    for (Work left = work_a_group; left > 0 && std::ranges::any_of(searches, is_open); left -= shortest_slice) {
      std::atomic<Work> work = 0;
      std::atomic<std::int64_t> bounds = 0;
      context.for_each(searches.size(), [&](std::size_t i) {
        std::optional<HittingSetSearch>& search = searches[i];
        if (!search)
          search.emplace(subpacking(oracle.packing(), oracle.items_of(rest[i]), context), oracle.target(), goal,
                         context);
        work += search->advance(std::min(left, shortest_slice));
        bounds += search->lower_bound();
      });
      standing.raise_bound(sum = finished + bounds);
      co_yield work.load();
    }
    finished = sum;
    rest = rest.subspan(searches.size());
    const std::size_t done = groups.size() - rest.size();
    const double expected = static_cast<double>(sum) * static_cast<double>(groups.size()) / static_cast<double>(done);
    promising = !rest.empty() && expected > standing.lower_bound();
    if (done >= telling_groups && expected < clearly_short * standing.lower_bound()) break;
  }
}

}  // namespace rainbow
