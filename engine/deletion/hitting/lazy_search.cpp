// A walk proposes sets that hit the pool, and each proposal either passes the class's test or adds obstructions. When
// the walk finds no set of some size, a search tree either proves that there is none or supplies one. That size climbs
// from the lower bound in strides that at least double the work, so a limit always finds a good bound proved. Beside a
// tree that takes long, the search by cores raises the bound in its own way, and the walk looks for better sets.
#include "deletion/hitting/lazy_search.hpp"

#include "deletion/cover/cover_search.hpp"

namespace rainbow {
namespace {

// The walk gets at least the cost of reducing its sets a few times.
constexpr Work least_walk = 15 * microsecond;
constexpr Work walk_an_entry = 300;
constexpr Work walk_a_tested_item = 150;
constexpr Work work_a_reduced_entry = 30;
// The share of a method that is behind, where the one ahead has 1.
constexpr double small_share = 0.1;
// The search by cores has a full share for so long, to catch up with the bounds that the others start from.
constexpr Work core_trial = 20 * millisecond;
constexpr Work core_trial_an_entry = 2 * microsecond;
// The kernel of a pool that keeps growing is given up after so many versions.
constexpr int most_kernels_tried = 4;
// A gap of one in so many is close.
constexpr std::int64_t close_part = 8;
// A tree whose work grew by less than this factor is followed by a stride twice as long.
constexpr Work gentle_growth = 3;

}  // namespace

const std::shared_ptr<const CoverKernel>& LazySearch::kernel() {
  if (!kernel_ || sets_in_kernel_ != pool_.sets().size()) {
    // Without decisions no set can run empty.
    kernel_ = std::make_shared<const CoverKernel>(
        reduce_cover({pool_.sets(), 0, nullptr}, {}, techniques_.reductions, context_).value_or(CoverKernel()));
    sets_in_kernel_ = pool_.sets().size();
    work_ += work_a_reduced_entry * static_cast<Work>(pool_.sets().entries());
  }
  return kernel_;
}

// A pool that reduces to pairs is likely complete, and its kernel may be a hundredth of its size. Any other keeps
// growing, and then it is better to work on the pool itself than to start again each time.
Workbench& LazySearch::workbench() {
  if (workbench_ && (workbench_->kernel() == nullptr || workbench_->kernel() == kernel().get())) return *workbench_;
  core_bound_ = core_work_ = 0;
  if (kernel()->sets.only_pairs() && ++kernels_tried_ <= most_kernels_tried)
    return workbench_.emplace(kernel_, context_);
  return workbench_.emplace(pool_.sets(), context_);
}

Work LazySearch::take_work() { return std::exchange(work_, 0) + finder_.take_work(); }

Work LazySearch::least_effort() {
  const std::size_t items = workbench().kernel() == nullptr ? oracle_.packing().size() : 0;
  return least_walk + walk_an_entry * static_cast<Work>(workbench().system().entries() + items);
}

void LazySearch::bound_by_pool(const DeletionTechniques& techniques) {
  const CoverBound bound = least_cover(*kernel(), techniques, context_);
  work_ += bound.work;
  standing_.raise_bound(bound.size);
}

// Repairs a set that hits the pool, and offers it.
void LazySearch::propose(const Cover& cover) {
  ++proposals_;
  ColorFlags deleted = oracle_.flags_of(cover);
  const ObstructionFinder::Repair repair = finder_.repair(deleted);
  last_proposal_passed_ = repair == ObstructionFinder::Repair::needless;
  if (repair == ObstructionFinder::Repair::abandoned) return;
  standing_.offer(deleted);
  // A repair deletes more than it must, and where obstructions are long, trimming is what finds the good sets.
  const bool promising = std::ranges::count(deleted, 1) <= standing_.size() + 1;
  if (repair == ObstructionFinder::Repair::done && promising && finder_.can_trim(standing_.size())) {
    finder_.trim(deleted);
    standing_.offer(deleted);
  }
}

Finding LazySearch::walk_on(Workbench& bench, std::uint32_t below, Work effort) const {
  // A small kernel's proposal is tested on the whole packing, which a short walk would not be worth.
  if (bench.kernel() != nullptr) effort = std::max(effort, walk_a_tested_item * oracle_.packing().size());
  return bench.walk(standing_.lower_bound(), below - 1, effort);
}

// Walks towards sets of fewer than `size` colors until the effort is spent.
Steps LazySearch::walk_below(std::uint32_t size, Work effort) {
  while (techniques_.local_search && !standing_.settled() && effort > 0) {
    const Finding found = walk_on(workbench(), std::min(size, standing_.size()), std::min(effort, shortest_slice));
    if (found.cover) propose(*found.cover);
    const Work work = found.work + take_work();
    effort -= work;
    co_yield work;
  }
}

Steps LazySearch::improve() { co_yield walk_below(standing_.size(), least_effort()); }

// The size for which to ask next whether it is enough.
std::uint32_t LazySearch::next_size(std::int64_t stride, bool searched_before) const {
  const std::uint32_t last = standing_.size() - 1;  // refuting it ends the search
  const auto size = static_cast<std::uint32_t>(std::min<std::int64_t>(standing_.lower_bound() + stride - 1, last));
  // The size before the last costs a good part of what the last does, and is worth little.
  return standing_.at_most().value_or(size + 1 == last && searched_before ? last : size);
}

std::array<double, LazySearch::method_count> LazySearch::shares() const {
  const bool cores_lead = techniques_.cores && core_bound_ >= standing_.lower_bound();
  const bool cores_are_new = core_work_ < core_trial + core_trial_an_entry * static_cast<Work>(kernel_->sets.entries());
  // Where the first bound is close to the best set, the bound is probably right and the set is what is missing.
  const std::int64_t covered = standing_.size() - kernel_->cost;
  const std::int64_t smaller_side = std::min(covered, kernel_->sets.element_count() - covered);
  const bool close = close_part * (standing_.size() - first_bound_) <= smaller_side;
  std::array<double, method_count> shares{};
  shares[tree] = cores_lead && !cores_are_new ? 3 * small_share : 1;
  if (techniques_.cores) shares[cores] = cores_lead || cores_are_new ? 1 : small_share;
  if (techniques_.local_search) shares[walk] = close || 2 * walk_work_at_gain_ > walk_work_ ? 1 : small_share;
  return shares;
}

// Those that have earned a slice. The tree has the first, which is all that most questions need.
std::vector<LazySearch::Method> LazySearch::methods_due() {
  std::vector<Method> due;
  for (const std::array weights = shares();;) {
    for (const Method method : {tree, cores, walk}) {
      if (credits_[method] > 0) due.push_back(method);
    }
    if (!due.empty()) return due;
    for (const Method method : {tree, cores, walk})
      credits_[method] +=
          static_cast<Work>(weights[method] * static_cast<double>(slice_after(decided_work_, context_)));
  }
}

// Ends once the race has a set of `size` colors that hits the pool, or the answer is known some other way. The methods
// only read the pool, so they run side by side, and what they find is put in afterwards.
Steps LazySearch::decide(std::uint32_t size, CoverRace& race) {
  Steps search = search_covers(*kernel(), techniques_, race);
  while (!search.ended() && size < standing_.size() && size >= standing_.lower_bound() && !standing_.settled()) {
    const std::vector<Method> due = methods_due();
    Workbench& bench = workbench();
    std::array<Finding, method_count> found;
    context_.for_each(due.size(), [&](std::size_t i) {
      const Method method = due[i];
      if (method == cores) found[cores] = bench.seek_cores(credits_[cores]);
      if (method == walk) found[walk] = walk_on(bench, standing_.size(), credits_[walk]);
      while (method == tree && !search.ended() && found[tree].work < credits_[tree])
        found[tree].work += search.advance(context_);
    });
    // A limit ends the tree's steps too, and that proves nothing.
    context_.check();
    if (search.ended() && !race.best()) found[tree].lower_bound = size + 1;
    const std::uint32_t size_before = standing_.size();
    Work work = 0;
    for (const Method method : due) {
      standing_.raise_bound(found[method].lower_bound);
      if (found[method].cover && !standing_.settled()) propose(*found[method].cover);
      found[method].work += take_work();
      credits_[method] -= found[method].work;
      work += found[method].work;
    }
    core_bound_ = std::max(core_bound_, found[cores].lower_bound);
    core_work_ += found[cores].work;
    walk_work_ += found[walk].work;
    if (found[walk].cover && standing_.size() < size_before) walk_work_at_gain_ = walk_work_;
    decided_work_ += work;
    co_yield work;
  }
}

Steps LazySearch::prove() {
  bound_by_pool(techniques_);
  first_bound_ = standing_.lower_bound();
  std::int64_t stride = 1;
  Work last_search = 0;
  while (!standing_.settled()) {
    const std::uint32_t size = next_size(stride, last_search > 0);
    if (workbench().kernel() == nullptr) {
      // On a pool that may be incomplete, the walk finds what is missing far sooner than a tree would.
      const std::uint64_t proposals = proposals_;
      const Work effort = std::max(least_effort(), static_cast<Work>(small_share * static_cast<double>(last_search)));
      co_yield walk_below(size + 1, effort);
      const bool barren = proposals_ == proposals;
      if (size + 1 < standing_.size()) co_yield walk_below(standing_.size(), effort);
      if (!barren) continue;
    }
    const auto race = std::make_unique<CoverRace>(std::int64_t{size} + 1, size, context_);
    co_yield decide(size, *race);
    if (const std::optional<Cover> cover = race->best()) {
      workbench().move_to(*cover);
      propose(*cover);
      if (!standing_.settled()) bound_by_pool(techniques_);
    } else {
      const bool gentle = race->spent() < gentle_growth * last_search || race->spent() < least_effort();
      stride = gentle ? std::min<std::int64_t>(2 * stride, standing_.size()) : (stride + 1) / 2;
      last_search = race->spent();
    }
    co_yield take_work();
  }
}

}  // namespace rainbow
