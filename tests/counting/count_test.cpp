#include <gtest/gtest.h>

#include <set>

#include "counting/natural.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

Instance instance_to_count(std::uint64_t seed) {
  switch (seed % 5) {
    case 0:
      return uniform_instance(seed, 10, 45, 5 + seed % 2);
    case 1:
      return band_instance(seed, 8, 6, 3);
    case 2:
      return side_by_side(
          {uniform_instance(seed, 6, 9, 4), uniform_instance(seed + 1, 7, 12, 5), cyclic_latin_square(2)});
    case 3:
      return clustered_instance(seed, 3, 3);
    default:
      return small_instance(seed);
  }
}

CountOptions counting(std::optional<std::uint32_t> size, unsigned threads, std::uint64_t round) {
  const std::vector<std::vector<std::string>> off = {{}, {"tables"}, {"tables", "middle"}, count_techniques()};
  CountOptions options{size, false, {}, off[round % off.size()]};
  options.limits.threads = threads;
  return options;
}

TEST(Count, EveryMethodAgreesWithBruteForceAtEverySize) {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Instance instance = instance_to_count(seed);
    std::vector<std::uint64_t> counts = brute_force_counts(instance);
    for (const unsigned threads : {1, 2, 8}) {
      const CountResult largest = count(instance, counting({}, threads, seed / 5));
      ASSERT_EQ(largest.status, Status::optimal);
      ASSERT_EQ(largest.size, counts.size() - 1) << "seed " << seed;
      ASSERT_EQ(largest.count, std::to_string(counts.back())) << "seed " << seed;
    }
    counts.resize(std::max<std::size_t>(counts.size() + 1, instance.vertex_count()));
    for (std::uint32_t size = 0; size < counts.size(); ++size) {
      const CountResult result = count(instance, counting(size, std::array{1, 2, 8}[size % 3], seed / 5));
      ASSERT_EQ(result.status, Status::optimal);
      ASSERT_EQ(result.count, std::to_string(counts[size])) << "seed " << seed << ", size " << size;
    }
    const std::uint32_t vertices = instance.vertex_count();
    ASSERT_EQ(count(instance, {.perfect = true}).count, std::to_string(vertices % 2 == 0 ? counts[vertices / 2] : 0));
  }
}

TEST(Count, AStopGivesALowerBound) {
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    const Instance instance = seed % 5 == 0 ? cyclic_latin_square(5) : instance_to_count(seed);
    const std::vector<std::uint64_t> counts = brute_force_counts(instance);
    const auto size = static_cast<std::uint32_t>(std::min<std::size_t>(3, counts.size() - 1));
    for (const std::optional<std::uint32_t> asked : {std::optional(size), std::optional<std::uint32_t>()}) {
      CountOptions options = counting(asked, std::array{1, 2, 8}[seed % 3], seed / 5 % 3);
      const std::uint64_t expected = asked ? counts[size] : counts.back();
      // Splitting polls thousands of times, so the later polls are sampled.
      for (options.limits.polls = 0;; *options.limits.polls += 1 + *options.limits.polls / 24) {
        const CountResult result = count(instance, options);
        ASSERT_LE(std::stoull(result.count), expected) << "seed " << seed;
        if (result.status == Status::limit) continue;
        ASSERT_EQ(std::stoull(result.count), expected) << "seed " << seed;
        break;
      }
    }
  }
}

// OEIS A006717.
TEST(Count, FindsTheTransversalsOfCyclicLatinSquares) {
  const std::map<std::uint32_t, std::string> known = {{5, "15"}, {7, "133"}, {9, "2025"}, {10, "0"}, {11, "37851"}};
  for (const auto& [order, transversals] : known)
    EXPECT_EQ(count(cyclic_latin_square(order), {.perfect = true}).count, transversals);
}

TEST(Count, IsExactFarPastAnyMachineWord) {
  InstanceBuilder apart;
  InstanceBuilder path;
  for (int place = 0; place < 4000; ++place) {
    const std::string here = std::to_string(place);
    for (int color = 0; color < 10; ++color) {
      apart.add_edge("a" + here, "b" + here, here + " " + std::to_string(color));
      if (place < 599) path.add_edge(here, std::to_string(place + 1), here + " " + std::to_string(color));
    }
  }
  EXPECT_EQ(count(apart.build()).count, "1" + std::string(4000, '0'));
  const Instance instance = path.build();
  EXPECT_EQ(count(instance).count, "1" + std::string(300, '0'));
  // A path of 600 vertices has C(301, 2) matchings that miss two of them.
  EXPECT_EQ(count(instance, {.size = 299}).count, "45150" + std::string(299, '0'));
}

TEST(Natural, MultipliesLongNumbersWithEveryCarry) {
  Natural nines;
  for (int digit = 0; digit < 9000; ++digit) (nines = nines * Natural(10)) += Natural(9);
  EXPECT_EQ((nines * nines).text(), std::string(8999, '9') + "8" + std::string(8999, '0') + "1");
  EXPECT_EQ((nines += Natural(1)).text(), "1" + std::string(9000, '0'));
  EXPECT_EQ((nines * Natural()).text(), "0");
}

void expect_listed_once(const Instance& instance, std::optional<std::uint32_t> size) {
  std::set<std::vector<EdgeId>> listed;
  CountOptions options{size};
  const CountResult expected = count(instance, options);
  options.on_matching = [&](std::span<const EdgeId> edges) {
    ItemList ids;
    for (const EdgeId edge : edges) ids.push_back(index(edge));
    const Packing chosen = packing_of(instance, ids);
    ASSERT_TRUE(edges.size() == expected.size && is_matching(chosen, all_items(chosen)));
    ASSERT_TRUE(std::ranges::is_sorted(edges) && listed.emplace(edges.begin(), edges.end()).second);
  };
  EXPECT_EQ(count(instance, options).count, expected.count);
  EXPECT_EQ(std::to_string(listed.size()), expected.count);
}

TEST(List, GivesEachMatchingOnce) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    expect_listed_once(instance_to_count(seed), {});
    expect_listed_once(instance_to_count(seed), seed % 4);
  }
}

TEST(List, IsNotLostInDeadEnds) {
  // The path has one perfect matching. Its other edges come first, and only at the end does a wrong one show.
  InstanceBuilder builder;
  for (const int first : {1, 0}) {
    for (int place = first; place < 199; place += 2)
      builder.add_edge(std::to_string(place), std::to_string(place + 1), std::to_string(place));
  }
  expect_listed_once(side_by_side({builder.build(), cyclic_latin_square(3)}), {});
}

}  // namespace
}  // namespace rainbow::testing
