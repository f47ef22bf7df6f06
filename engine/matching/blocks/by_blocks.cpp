#include "matching/blocks/by_blocks.hpp"

#include <limits>

#include "core/race.hpp"
#include "matching/blocks/folder.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

// Large blocks get less work in the first pass than reading the instance took, since none may need folding.
constexpr Work first_pass_work = 2 * millisecond;
constexpr Work first_pass_an_edge = 50;
// A pass costs this much for each block that it only looks at, so a slice must be worth far more.
constexpr Work least_slice_a_block = 500;
// The joined search goes first, with enough to see whether the remainder is ordinary, narrow or reduces to nothing.
constexpr Work first_look_an_item = 800;
// While passes fold nothing it gets as much as they do, until it has had enough for an LP bound and a good matching.
constexpr Work first_bounds_an_item = 10 * microsecond;
// Beyond that it gets as much as the folding at this price, and in proportion at others, within these limits.
constexpr double even_price = 16;
constexpr double least_search_share = 0.125;
constexpr double greatest_search_share = 4;

// The search of the remainder as it is now, which stays valid while the folding goes on.
class RemainderSearch {
 public:
  RemainderSearch(const Folding& folding, const Techniques& techniques, const Context& context)
      : folding_(folding),
        context_(context),
        choices_(folding.choices()),
        total_(folding.total()),
        search_(folding.remainder(context), techniques, context) {}

  [[nodiscard]] std::uint32_t size() const { return search_.model().size(); }
  [[nodiscard]] bool ended() const { return search_.ended(); }

  // Takes a step, with what `whole` knows.
  Work advance(const Outcome& whole) {
    Outcome& best = search_.best();
    best.raise_cutoff(whole.value - total_);
    best.tighten(whole.bound - total_);
    const Work work = ended() ? 0 : search_.advance();
    context_.report({total_ + best.value, total_ + best.bound});
    return work;
  }

  void hand_over(Outcome& whole) {
    if (total_ + search_.best().value > whole.value) {
      whole.value = total_ + search_.best().value;
      whole.items = folding_.unfold(std::move(choices_), search_.chosen_origins());
    }
    whole.tighten(total_ + search_.best().bound);
  }

 private:
  const Folding& folding_;
  const Context& context_;
  Choices choices_;
  Weight total_;
  Search search_;
};

// The share of the joined search changes as the folding goes on, so it pays for its work at that rate.
class FoldingRace {
 public:
  FoldingRace(Folding& folding, Folder& folder, bool always_fold, const Techniques& techniques, const Context& context)
      : folding_(folding),
        folder_(folder),
        always_fold_(always_fold),
        context_(context),
        joined_(folding, techniques, context) {}

  void run(Outcome& best) {
    Race race;
    race.enter(search(best), 1, always_fold_ ? 0 : first_look_an_item * joined_.size());
    race.enter(fold());
    while (!folder_.ended() && !joined_.ended()) race.advance(context_);
    joined_.hand_over(best);
  }

 private:
  Steps search(const Outcome& best) {
    for (Work spent = 0;;) {
      const Work work = joined_.advance(best);
      spent += work;
      const double share = stalled_ && spent < first_bounds_an_item * joined_.size() ? std::max(share_, 1.0) : share_;
      co_yield static_cast<Work>(static_cast<double>(work) / share);
    }
  }

  Steps fold() {
    for (Work spent = 0;;) {
      const std::uint64_t unfolded_before = folder_.unfolded_blocks();
      const Work work =
          folder_.pass(std::max(slice_after(spent, context_), least_slice_a_block * folding_.tree().size()));
      spent += work;
      stalled_ = folder_.unfolded_blocks() == unfolded_before;
      share_ = always_fold_ ? least_search_share
                            : std::clamp(folder_.price() / even_price, least_search_share, greatest_search_share);
      co_yield work;
    }
  }

  Folding& folding_;
  Folder& folder_;
  bool always_fold_;
  const Context& context_;
  RemainderSearch joined_;
  double share_ = 1;
  bool stalled_ = false;  // The last pass folded nothing.
};

}  // namespace

BlocksOutcome solve_by_blocks(const Instance& instance, bool always_fold, const Techniques& techniques,
                              const Context& context) {
  const BlockTree tree(instance, context);
  Folding folding(instance, tree, context);
  Folder folder(folding, techniques, context);
  Outcome best;
  folder.pass(first_pass_work + first_pass_an_edge * instance.edge_count());
  context.attempt([&] {
    if (!folder.ended()) FoldingRace(folding, folder, always_fold, techniques, context).run(best);
    if (best.settled()) return;
    context.check();
    RemainderSearch roots(folding, techniques, context);
    do {
      roots.advance(best);
    } while (!roots.ended());
    roots.hand_over(best);
  });
  if (folding.total() > best.value) best = {folding.total(), best.bound, folding.unfold(folding.choices(), {})};
  if (!best.settled()) best.tighten(folding.simple_bound());
  return {std::move(best), tree.size()};
}

}  // namespace rainbow
