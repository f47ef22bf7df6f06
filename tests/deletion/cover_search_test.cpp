#include "deletion/cover/cover_search.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>

#include "classes/cycle_rank.hpp"
#include "core/random.hpp"
#include "deletion/cover/cover_bounds.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

SetSystem random_system(std::uint64_t seed, std::uint32_t elements, std::uint32_t count, std::uint32_t largest) {
  Random random(seed);
  SetSystem sets(elements);
  while (sets.size() < count) {
    std::set<std::uint32_t> members;
    for (const std::uint32_t size = 2 + random.below(largest - 1); members.size() < size;)
      members.insert(random.below(elements));
    sets.add(std::vector(members.begin(), members.end()));
  }
  return sets;
}

std::int64_t brute_force_cover(const SetSystem& sets) {
  std::vector<std::uint32_t> masks(sets.size());
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    for (const std::uint32_t element : sets[set]) masks[set] |= 1U << element;
  }
  int best = static_cast<int>(sets.element_count());
  for (std::uint32_t cover = 0; cover < 1U << sets.element_count(); ++cover) {
    if (std::popcount(cover) < best &&
        std::ranges::all_of(masks, [&](std::uint32_t mask) { return (mask & cover) != 0; }))
      best = std::popcount(cover);
  }
  return best;
}

// The size of the smallest cover that an engine finds, which must be one.
template <class Engine>
std::int64_t smallest_by(const SetSystem& sets, unsigned threads, Engine engine) {
  Limits limits;
  limits.threads = threads;
  const Budget budget(limits);
  CoverRace race(sets.element_count() + 1, 0, budget);
  engine(race);
  const Cover cover = race.best().value();
  for (std::uint32_t set = 0; set < sets.size(); ++set)
    EXPECT_NE(std::ranges::find_first_of(sets[set], cover), sets[set].end());
  return std::ssize(cover);
}

void expect_engines_find(const SetSystem& sets, std::int64_t expected) {
  for (const unsigned threads : {1, 2, 8}) {
    for (const bool bitset : {true, false}) {
      DeletionTechniques techniques;
      techniques.bitset = bitset;
      ASSERT_EQ(smallest_by(sets, threads,
                            [&](CoverRace& race) {
                              search_covers({sets, 0, nullptr}, techniques, race);
                            }),
                expected);
    }
    if (!sets.only_pairs()) continue;
    ASSERT_EQ(smallest_by(sets, threads, [&](CoverRace& race) { cover_pairs_densely(sets, race); }), expected);
  }
}

TEST(CoverSearch, EveryEngineAndBoundMatchesBruteForce) {
  const Budget budget;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const SetSystem sets = random_system(seed, 13, 5 + seed % 41, 2 + seed % 3);
    const std::int64_t expected = brute_force_cover(sets);
    expect_engines_find(sets, expected);
    ASSERT_EQ(smallest_by(sets, 2, [&](CoverRace& race) { cover_sets_densely(sets, race); }), expected);
    ASSERT_LE(least_cover(reduce_cover({sets, 0, nullptr}, {}, true, budget).value(), {}, budget), expected);

    const CoverBound bound = bound_cover(sets, expected, 60, budget);
    ASSERT_LE(bound.size, expected);
    const CoverKernel forced = reduce_cover({sets, 0, nullptr}, bound.forced, false, budget).value();
    ASSERT_EQ(forced.cost + brute_force_cover(forced.sets), expected);
  }
}

TEST(CoverSearch, EnginesAgreeBeyondOneWord) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const SetSystem sets = random_system(seed, 80, seed % 2 == 0 ? 220 : 130, 2 + seed % 2);
    expect_engines_find(sets, smallest_by(sets, 1, [&](CoverRace& race) { cover_sets_densely(sets, race); }));
  }
}

TEST(CycleRank, NeverExceedsKappaAndSometimesMeetsIt) {
  const Budget budget;
  int tight = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Instance instance =
        seed % 2 == 0 ? testing::small_instance(seed) : testing::uniform_instance(seed, 20, 20, 10);
    const std::uint32_t bound = cycle_rank_bound(packing_of(instance, budget), budget);
    const std::uint32_t expected = testing::brute_force_kappa(instance, GraphClass::chordal);
    ASSERT_LE(bound, expected) << "seed " << seed;
    tight += bound > 0 && bound == expected ? 1 : 0;
  }
  EXPECT_GT(tight, 10);
}

}  // namespace
}  // namespace rainbow
