#include "matching/blocks/by_blocks.hpp"

#include <limits>

#include "matching/blocks/folder.hpp"
#include "matching/search/search.hpp"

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

  [[nodiscard]] std::uint32_t size() const { return search_.packing().size(); }
  [[nodiscard]] bool ended() const { return search_.ended(); }

  // Goes on for about `work`, with what `whole` knows.
  Work advance(Work work, const Outcome& whole) {
    Outcome& best = search_.best();
    best.raise_cutoff(whole.value - total_);
    best.tighten(whole.bound - total_);
    for (Work spent = 0;; spent += search_.advance()) {
      context_.report({total_ + best.value, total_ + best.bound});
      if (spent >= work || ended()) return spent;
    }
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

void race_folding_and_search(Folding& folding, Folder& folder, bool always_fold, const Techniques& techniques,
                             const Context& context, Outcome& best) {
  RemainderSearch joined(folding, techniques, context);
  Work assured = always_fold ? 0 : first_look_an_item * joined.size();
  Work earned = 0;
  Work spent_searching = 0;
  for (Work spent_folding = 0; !folder.ended();) {
    spent_searching += joined.advance(std::max(assured, earned) - spent_searching, best);
    if (joined.ended()) break;
    const std::uint64_t unfolded_before = folder.unfolded_blocks();
    const Work work =
        folder.pass(std::max(slice_after(spent_folding, context), least_slice_a_block * folding.tree().size()));
    spent_folding += work;
    if (folder.unfolded_blocks() == unfolded_before)
      assured = std::min(assured + work, first_bounds_an_item * joined.size());
    const double share = always_fold
                             ? least_search_share
                             : std::clamp(folder.price() / even_price, least_search_share, greatest_search_share);
    earned += static_cast<Work>(share * static_cast<double>(work));
  }
  joined.hand_over(best);
}

}  // namespace

BlocksOutcome solve_by_blocks(const Instance& instance, bool always_fold, const Techniques& techniques,
                              const Context& context) {
  const BlockTree tree(instance, context);
  Folding folding(instance, tree, context);
  Folder folder(folding, techniques, context);
  Outcome best;
  folder.pass(first_pass_work + first_pass_an_edge * instance.edge_count());
  context.attempt([&] {
    if (!folder.ended()) race_folding_and_search(folding, folder, always_fold, techniques, context, best);
    if (best.settled()) return;
    context.check();
    RemainderSearch roots(folding, techniques, context);
    roots.advance(std::numeric_limits<Work>::max(), best);
    roots.hand_over(best);
  });
  if (folding.total() > best.value) best = {folding.total(), best.bound, folding.unfold(folding.choices(), {})};
  if (!best.settled()) best.tighten(folding.simple_bound());
  return {std::move(best), tree.size()};
}

}  // namespace rainbow
