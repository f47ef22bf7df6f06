#include <gtest/gtest.h>

#include <bit>
#include <map>

#include "core/random.hpp"
#include "relaxation/h_perfection.hpp"
#include "relaxation/odd_holes.hpp"
#include "tests/relaxation/relaxation_testing.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

using testing::rainbow_graph;

// A rainbow cycle with chords of one more color, number 0.
Instance cycle_with_chords(std::uint64_t seed, std::uint32_t length, int chords) {
  Random random(seed);
  InstanceBuilder builder;
  for (int i = 0; i < chords; ++i) {
    const std::uint32_t u = random.below(length);
    builder.add_edge(std::to_string(u), std::to_string((u + 2 + random.below(length - 3)) % length), "chord",
                     8 + random.below(4));
  }
  for (std::uint32_t u = 0; u < length; ++u)
    builder.add_edge(std::to_string(u), std::to_string((u + 1) % length), std::to_string(u), 10 + random.below(2));
  return builder.build();
}

double ratio_at(const Instance& instance, unsigned level) {
  const double value = testing::bound_of(instance, level == 0 ? RelaxationKind::lp : RelaxationKind::lasserre, level);
  return value / static_cast<double>(testing::brute_force_optimum(instance));
}

TEST(Rank, TheoremOneHolds) {
  int needed = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 7, 11, 5 + seed % 6, 4);
    const RankResult result = rank(instance);
    ASSERT_EQ(result.perfect_kappa, testing::brute_force_kappa(instance, GraphClass::perfect));
    EXPECT_NEAR(ratio_at(instance, *result.perfect_kappa + 1), 1, 1e-6) << "seed " << seed;
    EXPECT_LE(result.own_weights.level, result.guaranteed_level);
    if (result.own_weights.level == 0) continue;
    EXPECT_GT(ratio_at(instance, result.own_weights.level - 1), 1 + 1e-6);
    ++needed;
  }
  EXPECT_GT(needed, 5);
}

// For every weighting tried, and with the program of that very level solved.
TEST(Rank, LevelKappaOfLasserreAndOneMoreOfThetaAreExact) {
  std::map<unsigned, int> seen;
  int theta_needed_it = 0;
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    const Instance instance =
        seed % 3 == 0 ? cycle_with_chords(seed, 5 + seed % 2 * 2, seed % 4 / 2)
                      : testing::uniform_instance(seed, 5 + seed % 4, 10 + seed % 3, 7 + seed % 9, 1 + seed % 2);
    const unsigned k = testing::brute_force_kappa(instance, GraphClass::perfect);
    if (k > 2) continue;
    ++seen[k];
    const auto optimum = static_cast<double>(testing::brute_force_optimum(instance));
    EXPECT_NEAR(ratio_at(instance, std::max(k, 1U)), 1, 1e-5) << "seed " << seed;
    EXPECT_NEAR(testing::bound_of(instance, RelaxationKind::theta, k + 1) / optimum, 1, 1e-5) << "seed " << seed;
    theta_needed_it += k == 1 && testing::bound_of(instance, RelaxationKind::theta, 1) > optimum + 1e-3 ? 1 : 0;
    EXPECT_LE(rank(instance).exact_level, std::max(k, 1U));
  }
  for (const int count : {seen[0], seen[1], seen[2], theta_needed_it}) EXPECT_GT(count, 0);
}

TEST(Rank, ThetaIsMeasuredBesideThePapersGuarantee) {
  RankOptions options;
  const RankResult by_lasserre = rank(rainbow_graph(5), options);
  options.relaxation = RelaxationKind::theta;
  const RankResult by_theta = rank(rainbow_graph(5), options);
  EXPECT_TRUE(by_lasserre.guaranteed_level == 2U && by_lasserre.exact_level == 1U &&
              by_lasserre.own_weights.level == 1);
  EXPECT_TRUE(by_theta.guaranteed_level == 2U && by_theta.exact_level == 2U && by_theta.own_weights.level == 2);
  options.relaxation = RelaxationKind::lp;
  EXPECT_THROW((void)rank(rainbow_graph(5), options), Error);
}

TEST(Rank, CorollaryTwoAndTheoremTwoHold) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const std::uint32_t length = 5 + 2 * (seed % 3);
    const unsigned k = seed % 2;
    const Instance instance = cycle_with_chords(seed, length, static_cast<int>(2 * k));
    RankOptions options;
    options.deleted = std::vector<ColorId>(k, ColorId{0});
    const Guarantee guarantee = rank(instance, options).guarantees.at(0);
    ASSERT_EQ(guarantee.h_perfect, HPerfection::yes);
    ASSERT_EQ(guarantee.level, k + length / 2);
    ASSERT_EQ(guarantee.gap, 1 + 1.0 / (length - 1));
    EXPECT_NEAR(ratio_at(instance, *guarantee.level), 1, 1e-5);
    EXPECT_EQ(rank(instance, options).exact_level, k + 1);
    EXPECT_NEAR(ratio_at(instance, k + 1), 1, 1e-5);
    EXPECT_LE(ratio_at(instance, k + 1), *guarantee.gap + 1e-6);
    EXPECT_TRUE(k > 0 || ratio_at(instance, 0) > 1.01);
  }
}

TEST(Rank, TheRainbowK7NeedsLevelTwo) {
  RankOptions options;
  options.deleted.emplace();
  const RankResult result = rank(rainbow_graph(7, true), options);
  EXPECT_TRUE(result.own_weights.met);
  EXPECT_GE(result.own_weights.level, 2);
  EXPECT_EQ(result.guarantees.at(0).h_perfect, HPerfection::undecided);
  EXPECT_EQ(result.guaranteed_level, std::nullopt);
}

TEST(Rank, TrialsFindALevelThatTheFilesWeightsDoNotNeed) {
  const Instance instance = testing::instance_of({{"1", "2", "a", 9}, {"2", "3", "b"}, {"3", "1", "c"}});
  RankOptions options;
  options.trials = 20;
  const RankResult result = rank(instance, options);
  EXPECT_EQ(result.own_weights.level, 0);
  EXPECT_EQ(result.all_weights.level, 1);
  EXPECT_EQ(result.trials, 20);
}

TEST(Rank, AnAssumptionMakesTheResultConditional) {
  RankOptions options;
  options.deleted.emplace();
  options.assume_h_perfect = true;
  EXPECT_TRUE(rank(cycle_with_chords(1, 20, 2), options).conditional);
  EXPECT_FALSE(rank(rainbow_graph(5), options).conditional);
}

TEST(HPerfection, IsDecidedExactly) {
  const Context context;
  const auto decide = [&](const Instance& instance) {
    return decide_h_perfection(packing_of(instance, context), max_decided_items, context);
  };
  // Two odd cycles through one color are a clique-sum.
  EXPECT_EQ(decide(testing::instance_of({{"1", "2", "p"},
                                         {"2", "3", "b"},
                                         {"3", "4", "c"},
                                         {"4", "5", "d"},
                                         {"5", "1", "e"},
                                         {"6", "7", "p"},
                                         {"7", "8", "f"},
                                         {"8", "9", "g"},
                                         {"9", "0", "h"},
                                         {"0", "6", "i"}})),
            HPerfection::yes);
  // A chord makes the odd-set inequality of five vertices a facet that is no odd hole's.
  EXPECT_EQ(
      decide(testing::instance_of(
          {{"1", "2", "a"}, {"2", "3", "b"}, {"3", "4", "c"}, {"4", "5", "d"}, {"5", "1", "e"}, {"1", "3", "f"}})),
      HPerfection::no);
  EXPECT_EQ(decide(rainbow_graph(101)), HPerfection::yes);
  EXPECT_EQ(decide(testing::cyclic_latin_square(4)), HPerfection::no);
}

// Chvátal's theorem.
TEST(Polytope, CliquesGiveWholeVerticesExactlyForAPerfectGraph) {
  const Context context;
  int perfect_ones = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 9, 10, 9);
    const Packing packing = packing_of(instance, context);
    std::vector<RankInequality> cliques;
    for (unsigned set = 1; set < 1U << packing.size(); ++set) {
      RankInequality clique{Bits<1>(), 1};
      bool all_meet = true;
      for (std::uint32_t item = 0; item < packing.size(); ++item) {
        if ((set >> item & 1) == 0) continue;
        for (const std::uint32_t other : clique.items) all_meet = all_meet && packing[item].meets(packing[other]);
        clique.items.insert(item);
      }
      if (all_meet) cliques.push_back(clique);
    }
    const bool perfect = !find_obstruction(instance, GraphClass::perfect);
    EXPECT_EQ(has_whole_vertices(cliques, packing.size(), context), perfect) << "seed " << seed;
    perfect_ones += perfect ? 1 : 0;
  }
  EXPECT_TRUE(perfect_ones > 10 && perfect_ones < 110) << perfect_ones;
}

TEST(OddHoles, AreListedOnceEach) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Packing packing = packing_of(testing::uniform_instance(seed, 9, 12, 9), context);
    std::vector<unsigned> listed;
    for_each_odd_hole(packing, context, [&](const ItemList& hole) {
      listed.push_back(0);
      for (const std::uint32_t item : hole) listed.back() |= 1U << item;
    });
    std::ranges::sort(listed);
    std::vector<unsigned> expected;
    for (unsigned set = 0; set < 1U << packing.size(); ++set) {
      if (std::popcount(set) < 5 || std::popcount(set) % 2 == 0) continue;
      ItemList items = all_items(packing);
      std::erase_if(items, [&](std::uint32_t item) { return (set >> item & 1) == 0; });
      const auto on_a_cycle = [&](std::uint32_t a) {
        return std::ranges::count_if(items, [&](std::uint32_t b) { return packing[a].meets(packing[b]); }) == 3;
      };
      if (std::ranges::all_of(items, on_a_cycle) &&
          components_of(subpacking(packing, items, context), context).size() == 1)
        expected.push_back(set);
    }
    EXPECT_EQ(listed, expected) << "seed " << seed;
  }
}

}  // namespace
}  // namespace rainbow
