#include "deletion/hitting/part_search.hpp"

#include "core/race.hpp"
#include "deletion/growth/growth_order.hpp"
#include "deletion/growth/regrowth.hpp"
#include "deletion/hitting/group_bound.hpp"
#include "deletion/hitting/plain_branching.hpp"

namespace rainbow {
namespace {

constexpr Work work_to_start_an_item = 1 * microsecond;
constexpr std::uint32_t items_of_a_small_part = 50'000;
// Most parts are settled by the exact search within this much, and the other two methods wait for it.
constexpr Work exact_head_start = 4 * millisecond;
// They keep their full share for about a round over the part, whatever they gain.
constexpr Work least_patience = 2 * millisecond;
constexpr Work patience_a_color = 20 * microsecond;
// The exact search is unlikely to close a wider gap, unless its sets are pairs. It then starts late, with a small
// share.
constexpr std::uint32_t widest_provable_gap = 1'000;
constexpr double share_far_from_proof = 0.25;
constexpr Work wait_far_from_proof_an_item = 2 * microsecond;
// It is then mostly the bound that is off.
constexpr double groups_share_far_from_proof = 2;

// Regrowth takes these group sizes in turn: small groups are quick, and large ones see more.
constexpr std::array<std::uint32_t, 4> regrown_sizes = {16, 32, 24, 64};

// The groups for the bound start at this size, and grow by half while there are at least so many.
constexpr std::uint32_t first_group_size = 12;
constexpr std::uint32_t fewest_groups = 4;
// A group may take so much for each pair of its colors.
constexpr Work work_a_color_pair = 4 * microsecond;

// Makes the work of a method count more the longer it has gained nothing, so that its share of the time dwindles. A
// useless one costs about the square root of the whole time, and one that gains again gets its share back.
// It is given credit while it is `promising`.
Steps while_it_pays(Steps steps, Work patience, const Standing& standing, const bool& promising,
                    const Context& context) {
  const auto gap = [&standing] { return standing.size() - standing.lower_bound(); };
  for (Work fruitless = 0; !steps.ended();) {
    const std::uint32_t before = gap();
    const Work work = steps.advance(context);
    fruitless += work;
    if (gap() < before || promising) patience += std::exchange(fruitless, 0);
    const Work counted = work * (1 + fruitless / patience);
    co_yield counted;
  }
}

}  // namespace

PartSearch::PartSearch(Packing packing, const TargetClass& target, const DeletionGoal& goal, const Context& context)
    : packing_(std::move(packing)),
      goal_(goal),
      context_(context),
      oracle_(packing_, target, context),
      standing_(oracle_.color_count()),
      pool_(oracle_.color_count()),
      finder_(oracle_, pool_, context),
      lazy_(oracle_, pool_, finder_, standing_, goal.techniques, context),
      steps_(run()) {}

PartSearch::~PartSearch() { context_.tally().add(Counter::obstructions, pool_.sets().size()); }

Steps PartSearch::run() {
  if (goal_.effort == Effort::plain) {
    grow();
    test_whole();
    co_return enumerate();
  }
  const bool small = packing_.size() <= items_of_a_small_part;
  small ? start_small() : start_large();
  if (standing_.settled()) co_return;
  const Work work = work_to_start_an_item * packing_.size();
  co_yield work;
  if (!is_far_from_proof()) co_yield lazy_.improve();
  if (!small && !lazy_.pool_seems_complete()) bound_by_class();
  if (goal_.effort == Effort::exact) co_yield take_turns();
}

// The set comes first, as a stopped run needs it most. The class's bound often settles the part without a pool.
void PartSearch::start_small() {
  grow();
  bound_by_class();
  if (standing_.size() == 0 || (standing_.settled() && !goal_.list_obstructions)) return;
  seed();
  bound_by_pool();
}

// Here the class's bound costs as much as the pool and says less, so it waits. Growing and seeding share nothing.
void PartSearch::start_large() {
  std::atomic<bool> in_class = false;
  context_.for_each(2, [&](std::size_t task) {
    if (task == 0) {
      grow();
      in_class = standing_.size() == 0;
    } else if (!in_class) {
      seed();
    }
  });
  if (!in_class) bound_by_pool();
}

bool PartSearch::is_far_from_proof() const {
  return standing_.size() - standing_.lower_bound() > widest_provable_gap && !lazy_.pool_reduces_to_pairs();
}

void PartSearch::seed() {
  if (goal_.techniques.seeding) finder_.seed();
  lazy_.reduce_pool();
}

void PartSearch::bound_by_class() {
  if (goal_.techniques.class_bound && !standing_.settled())
    standing_.raise_bound(oracle_.target().deletion_bound(packing_, context_));
}

void PartSearch::bound_by_pool() {
  if (pool_.sets().size() == 0) test_whole();
  DeletionTechniques cheap = goal_.techniques;
  cheap.lagrangian = false;
  lazy_.bound_by_pool(cheap);
}

// A growth may refuse what would fit, so only an obstruction shows that anything has to go.
void PartSearch::test_whole() {
  const ColorFlags nothing(oracle_.color_count());
  if (finder_.find(nothing).empty()) {
    standing_.offer(nothing);
  } else {
    standing_.raise_bound(1);
  }
}

void PartSearch::grow() {
  ObstructionPool own_pool(oracle_.color_count());
  ObstructionFinder finder(oracle_, own_pool, context_);
  const ColorList order = growth_order(oracle_, context_);
  for (std::unique_ptr<Growth>& growth : growths_for(oracle_, context_)) {
    ColorFlags deleted = growth->keep_in_order(order);
    growth->undo_to(0);
    finder.repair_roughly(deleted, order);
    if (!standing_.offer(deleted) && growth_) continue;
    growth_ = std::move(growth);
    grown_ = std::move(deleted);
  }
  // The growths for perfect refuse more than they must.
  if (oracle_.target().obstructions() != Obstructions::odd_holes_and_antiholes || !finder.can_trim(standing_.size()))
    return;
  ColorFlags trimmed = grown_;
  finder.trim(trimmed);
  standing_.offer(trimmed);
}

Steps PartSearch::take_turns() {
  bool promising = false;
  Race race;
  const bool far = is_far_from_proof();
  race.enter(lazy_.prove(), far ? share_far_from_proof : 1, far ? -wait_far_from_proof_an_item * packing_.size() : 0);
  const auto goes_on = [&] { return !standing_.settled() && !race.ended(); };
  // The other two can add nothing to a pool that has every obstruction that matters.
  for (Work spent = 0; !far && goes_on() && (spent < exact_head_start || lazy_.pool_seems_complete());) {
    const Work work = race.advance(context_);
    spent += work;
    co_yield work;
  }
  if (!goes_on()) co_return;
  const Work patience = least_patience + patience_a_color * standing_.size();
  constexpr bool no_promise = false;
  if (goal_.techniques.regrowth) race.enter(while_it_pays(regrow(), patience, standing_, no_promise, context_));
  // Listed obstructions should prove the bound, and those of the groups are not listed.
  if (goal_.techniques.groups && !goal_.list_obstructions)
    race.enter(while_it_pays(add_up_groups(promising), patience, standing_, promising, context_),
               far ? groups_share_far_from_proof : 1);
  while (goes_on()) co_yield race.advance(context_);
}

Steps PartSearch::regrow() {
  ColorGrouper grouper(oracle_, context_);
  Regrowth regrowth(*growth_, grown_);
  for (std::size_t round = 0;; ++round) {
    const std::vector<ColorList> groups = grouper.split(regrown_sizes[round % regrown_sizes.size()]);
    co_yield regrowth.visit(groups);
    if (std::ranges::count(grown_, 1) < standing_.size()) {
      // Only a growth that overlooks obstructions needs the repair, and any sufficient set fits that one.
      if (finder_.repair(grown_) == ObstructionFinder::Repair::abandoned) grown_ = standing_.deleted();
      standing_.offer(grown_);
    }
    co_yield grouper.take_work() + finder_.take_work();
  }
}

Steps PartSearch::add_up_groups(bool& promising) {
  if (oracle_.color_count() < fewest_groups * first_group_size) co_return;
  ColorGrouper grouper(oracle_, context_);
  for (std::uint32_t size = first_group_size; size <= oracle_.color_count() / fewest_groups; size += size / 2) {
    Steps steps = bound_by_groups(oracle_, grouper.split(size), work_a_color_pair * size * size, goal_.techniques,
                                  standing_, promising, context_);
    co_yield grouper.take_work();
    co_yield std::move(steps);
  }
}

void PartSearch::enumerate() {
  for (std::uint32_t size = standing_.at_most().value_or(standing_.lower_bound()); !standing_.settled(); ++size) {
    if (const std::optional<Cover> cover = branch_plainly(oracle_, size, context_)) {
      standing_.offer(oracle_.flags_of(*cover));
    } else {
      standing_.raise_bound(size + 1);
    }
  }
}

}  // namespace rainbow
