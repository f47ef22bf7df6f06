#include "deletion/cover/cover_search.hpp"

#include <gtest/gtest.h>

#include "deletion/cores/core_search.hpp"
#include "deletion/cover/cover_walk.hpp"
#include "deletion/cover/dense_sets.hpp"
#include "deletion/pairs/dense_pairs.hpp"
#include "tests/support/set_systems.hpp"

namespace rainbow {
namespace {

using testing::brute_force_cover;
using testing::is_cover;
using testing::random_system;

// The size of the smallest cover that an engine finds, which must be one.
template <class Engine>
std::int64_t smallest_by(const SetSystem& sets, unsigned threads, Engine engine) {
  Limits limits;
  limits.threads = threads;
  const Context context(limits);
  CoverRace race(sets.element_count() + 1, 0, context);
  for (Steps steps = engine(sets, race); !steps.ended();) steps.advance(context);
  const Cover cover = race.best().value();
  EXPECT_TRUE(is_cover(sets, cover));
  return std::ssize(cover);
}

// In steps so short that most end without an answer. The bound must hold after each.
std::int64_t smallest_by_cores(CoreSearch& search, const SetSystem& sets, std::int64_t expected) {
  for (;;) {
    Work effort = 1;
    const std::optional<Cover> cover = search.advance(effort);
    EXPECT_LE(search.lower_bound(), expected);
    if (!cover) continue;
    EXPECT_TRUE(is_cover(sets, *cover));
    EXPECT_EQ(search.lower_bound(), std::ssize(*cover));
    return std::ssize(*cover);
  }
}

void expect_engines_find(const SetSystem& sets, std::int64_t expected) {
  for (const unsigned threads : {1, 2, 8}) {
    for (const bool bitset : {true, false}) {
      DeletionTechniques techniques;
      techniques.bitset = bitset;
      const auto by_tree = [&](const SetSystem& system, CoverRace& race) {
        return search_covers({system, 0, nullptr}, techniques, race);
      };
      ASSERT_EQ(smallest_by(sets, threads, by_tree), expected);
    }
    if (!sets.only_pairs()) continue;
    ASSERT_EQ(smallest_by(sets, threads, cover_pairs_densely), expected);
  }
  const Context context;
  CoreSearch cores(sets, context);
  ASSERT_EQ(smallest_by_cores(cores, sets, expected), expected);
}

TEST(CoverSearch, EveryEngineAndBoundMatchesBruteForce) {
  const Context context;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const SetSystem sets = random_system(seed, 13, 5 + seed % 41, 2 + seed % 3);
    const std::int64_t expected = brute_force_cover(sets);
    expect_engines_find(sets, expected);
    ASSERT_EQ(smallest_by(sets, 2, cover_sets_densely), expected);
    ASSERT_LE(least_cover(reduce_cover({sets, 0, nullptr}, {}, true, context).value(), {}, context).size, expected);

    const CoverBound bound = bound_cover(sets, expected, 60, context);
    ASSERT_LE(bound.size, expected);
    const CoverKernel forced = reduce_cover({sets, 0, nullptr}, bound.forced, false, context).value();
    ASSERT_EQ(forced.cost + brute_force_cover(forced.sets), expected);
  }
}

TEST(CoverSearch, TheEnginesForPairsMatchBruteForceWhereTheyMustBranch) {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const SetSystem pairs = random_system(seed, 36, 70 + 5 * seed, 2);
    expect_engines_find(pairs, brute_force_cover(pairs));
  }
}

TEST(CoverSearch, EnginesAgreeBeyondOneWord) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const SetSystem sets = random_system(seed, 80, seed % 2 == 0 ? 220 : 130, 2 + seed % 2);
    expect_engines_find(sets, smallest_by(sets, 1, cover_sets_densely));
  }
  for (const std::uint32_t vertices : {150, 200, 270}) {
    const SetSystem pairs = random_system(vertices, vertices, 2 * vertices, 2);
    expect_engines_find(pairs, smallest_by(pairs, 1, cover_pairs_densely));
  }
}

TEST(CoreSearch, KeepsItsCoresAsTheSystemGrows) {
  const Context context;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    const SetSystem all = random_system(seed, 18, 80, 2 + seed % 4);
    SetSystem sets(all.element_count());
    for (std::uint32_t set = 0; set < 20; ++set) sets.add(all[set]);
    CoreSearch search(sets, context);
    while (sets.size() < all.size()) {
      for (int more = 0; more < 10; ++more) sets.add(all[sets.size()]);
      const std::int64_t expected = brute_force_cover(sets);
      ASSERT_EQ(smallest_by_cores(search, sets, expected), expected) << "seed " << seed;
    }
  }
}

TEST(CoreSearch, ItsBoundHoldsAtEveryStop) {
  const SetSystem sets = random_system(1, 24, 110, 3);
  const std::int64_t expected = brute_force_cover(sets);
  Limits limits;
  for (limits.polls = 0;; ++*limits.polls) {
    const Context context(limits);
    std::optional<CoreSearch> search;
    const auto run = [&] { EXPECT_EQ(smallest_by_cores(search.emplace(sets, context), sets, expected), expected); };
    if (context.attempt(run)) break;
    ASSERT_LE(search ? search->lower_bound() : 0, expected);
  }
  EXPECT_GT(*limits.polls, 20);
}

TEST(CoverSearch, AStopAtAnyPollIsNeverTakenForTheEndOfTheSearch) {
  for (const std::uint32_t largest : {2, 3}) {
    // Two components, so that searches nest.
    const SetSystem half = random_system(largest, 24, 130, largest);
    SetSystem sets(48);
    for (std::uint32_t set = 0; set < 2 * half.size(); ++set) {
      Cover members(half[set / 2].begin(), half[set / 2].end());
      for (std::uint32_t& element : members) element += set % 2 * 24;
      sets.add(members);
    }
    const std::int64_t expected = 2 * brute_force_cover(half);
    const DeletionTechniques techniques;
    Limits limits;
    limits.threads = 1;
    for (limits.polls = 0;; ++*limits.polls) {
      const Context context(limits);
      CoverRace race(expected + 1, expected, context);
      bool returned = false;
      const auto search = [&]() -> Steps {
        Steps inner = search_covers({sets, 0, nullptr}, techniques, race);
        co_yield std::move(inner);
        returned = true;
      };
      for (Steps steps = search(); !steps.ended();) steps.advance(context);
      if (!returned) continue;
      ASSERT_TRUE(is_cover(sets, race.best().value()));
      break;
    }
    EXPECT_GT(*limits.polls, 10);
  }
}

TEST(CoverWalk, ReachesASmallestCoverAndClaimsNoSmaller) {
  const Context context;
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    const SetSystem sets = random_system(seed, 20, 60, 2 + seed % 3);
    const auto smallest = static_cast<std::uint32_t>(brute_force_cover(sets));
    CoverWalk walk(sets, context);
    Work effort = millisecond;
    ASSERT_TRUE(walk.find(smallest, effort)) << "seed " << seed;
    ASSERT_TRUE(is_cover(sets, walk.chosen()));
    effort = 50 * microsecond;
    ASSERT_FALSE(walk.find(smallest - 1, effort));
  }
}

}  // namespace
}  // namespace rainbow
