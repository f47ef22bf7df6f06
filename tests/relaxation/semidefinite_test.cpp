#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "relaxation/child/blas_memory.hpp"
#include "relaxation/semidefinite/pieces.hpp"
#include "relaxation/semidefinite/safe_bound.hpp"
#include "tests/relaxation/relaxation_testing.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow {
namespace {

constexpr std::array<std::pair<RelaxationKind, unsigned>, 3> low_rungs = {
    {{RelaxationKind::theta, 1}, {RelaxationKind::lasserre, 1}, {RelaxationKind::theta, 2}}};

// CSDP on the whole program, with none of our techniques.
double plain_value(const Instance& instance, RelaxationKind kind, unsigned level) {
  return bound(instance, {kind, level, false, {}, "", SemidefiniteMethod::csdp, 1e-5, bound_techniques()}).value;
}

// Two dense graphs that share the color 0.
Instance tied_pair(std::uint64_t seed) {
  Random random(seed);
  InstanceBuilder builder;
  for (const std::string side : {"a", "b"}) {
    for (int u = 0; u < 5; ++u) {
      for (int v = 0; v < u; ++v) {
        if (u - v != 1 && u - v != 4 && random.below(3) != 0) continue;
        const std::string color = u == 1 || random.below(6) == 0 ? "0" : side + std::to_string(u * 5 + v);
        builder.add_edge(side + std::to_string(u), side + std::to_string(v), color, 4 + random.below(2));
      }
    }
  }
  return builder.build();
}

TEST(Semidefinite, EveryMethodHasTheValueOfCsdpAndABoundAboveTheOptimum) {
  int inexact = 0;
  for (std::uint64_t seed = 0; seed < 27; ++seed) {
    const Instance instance = testing::uniform_instance(seed, 5 + seed % 4 / 3, 11, 12 + 3 * seed, 1 + seed % 2);
    const auto optimum = static_cast<double>(testing::brute_force_optimum(instance));
    const double lp = bound(instance).bound;
    for (const auto& [kind, level] : low_rungs) {
      const double expected = plain_value(instance, kind, level);
      inexact += expected > optimum + 1e-3 ? 1 : 0;
      for (const SemidefiniteMethod method : {SemidefiniteMethod::automatic, SemidefiniteMethod::first_order}) {
        SCOPED_TRACE(::testing::Message() << "seed " << seed << ", " << name(kind) << level << ", " << name(method));
        BoundOptions options{kind, level, false, {}, "", method};
        if (seed % 3 == 0) options.without = {"squeeze"};
        options.limits.threads = std::array{1U, 2U, 8U}[seed / 3 % 3];
        options.limits.seconds = 120;
        double last = INFINITY;
        options.on_bound = [&](double proved) {
          EXPECT_TRUE(optimum <= proved && proved <= std::exchange(last, proved));
        };
        const BoundResult result = bound(instance, options);
        EXPECT_NEAR(result.value, expected, 3e-5 * expected);
        EXPECT_TRUE(result.bound == last && last <= lp * (1 + 1e-12) && last <= expected * (1 + 1e-3)) << last;
      }
    }
  }
  EXPECT_GT(inexact, 3);
}

TEST(Semidefinite, TheFirstOrderMethodFindsAGapAndRepeatsOnAnyThreads) {
  std::vector<double> values;
  for (const unsigned threads : {1U, 2U, 8U}) {
    BoundOptions options{RelaxationKind::lasserre, 1, false, {}, "", SemidefiniteMethod::first_order};
    options.limits.threads = threads;
    values.push_back(bound(testing::rainbow_graph(7, true), options).value);
  }
  EXPECT_NEAR(values[0], 3.5, 1e-4);
  EXPECT_EQ(values, std::vector(3, values[0]));
}

TEST(Semidefinite, PiecesKeepTheValue) {
  const Context context;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Instance instance = tied_pair(seed);
    EXPECT_GT(pieces_of(packing_of(instance, context), false, context).size(), 1);
    for (const auto& [kind, level] : low_rungs) {
      const BoundOptions options{kind, level, false, {}, "", SemidefiniteMethod::csdp, 1e-5, {"squeeze"}};
      EXPECT_NEAR(bound(instance, options).value, plain_value(instance, kind, level), 1e-4) << "seed " << seed;
    }
  }
}

TEST(Semidefinite, ThetaOfALongCycleIsSolvedInPieces) {
  constexpr int length = 61;
  const Context context;
  const Instance cycle = testing::rainbow_graph(length);
  EXPECT_GT(pieces_of(packing_of(cycle, context), true, context).size(), 1);
  const double cosine = std::cos(std::acos(-1.0) / length);
  for (const SemidefiniteMethod method : {SemidefiniteMethod::automatic, SemidefiniteMethod::csdp})
    EXPECT_NEAR(bound(cycle, {RelaxationKind::theta, 1, false, {}, "", method}).value, length * cosine / (1 + cosine),
                1e-4);
}

TEST(Semidefinite, AStopAtAnyPollLeavesAProvedBound) {
  const Instance instance = testing::uniform_instance(4, 7, 14, 12, 9);
  const auto optimum = static_cast<double>(testing::brute_force_optimum(instance));
  for (std::uint64_t polls = 0;; polls += 1 + polls / 4) {
    BoundOptions options{RelaxationKind::lasserre, 1, false, {}, "", {}, 1e-5, {"squeeze"}};
    options.limits.polls = polls;
    const BoundResult result = bound(instance, options);
    ASSERT_GE(result.bound, optimum) << polls;
    if (result.status == Status::optimal) break;
  }
}

// A double cannot hold these weights, and the bound must not be rounded below them.
TEST(Semidefinite, TheBoundIsRoundedUp) {
  constexpr Weight weight = (Weight{1} << 58) + 1;
  InstanceBuilder builder;
  for (int i = 0; i < 5; ++i)
    builder.add_edge(std::to_string(i), std::to_string((i + 1) % 5), std::to_string(i), weight);
  const Instance instance = builder.build();
  for (const SemidefiniteMethod method : semidefinite_methods) {
    const double proved = bound(instance, {RelaxationKind::lasserre, 1, false, {}, "", method}).bound;
    EXPECT_TRUE(static_cast<Weight>(proved) >= 2 * weight && proved < 2.001 * weight) << proved;
  }
}

// In a child process, as everything that loads LAPACK is. The number is the least margin over the optimum.
TEST(SafeBound, HoldsForAnyMatricesAtAll) {
  const ChildStep least_margin = [](std::string_view, std::span<double> out) {
    unsigned threads = 1;
    const Lapack lapack(load_with_blas("libsdp.so.0", "libsdp0", threads));
    Team team(2);
    const Context context;
    out[0] = INFINITY;
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
      const Instance instance = testing::uniform_instance(seed, 6, 2 + seed % 7, 5, 9);
      const auto& [kind, level] = low_rungs[seed % low_rungs.size()];
      const MomentProgram program = moment_program(packing_of(instance, context), {kind, level}, context);
      Random random(seed);
      std::vector<double> multipliers(program.entries.size());
      for (double& cell : multipliers) cell = (random.below(200) - 120.0) / std::pow(10, seed % 5);
      out[0] = std::min(out[0], safe_bound(program, multipliers, lapack, team) -
                                    static_cast<double>(testing::brute_force_optimum(instance)));
    }
  };
  const double margin = run_in_child({"the test", least_margin, "", 1, ""}, Context())[0];
  EXPECT_TRUE(margin >= 0 && margin < 1) << margin;
}

}  // namespace
}  // namespace rainbow
